import { ActionIcon, Box, Button, Group, Table, Text, VisuallyHidden } from '@mantine/core';
import { IconPlus, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { FieldInput } from './field-input.tsx';
import { cellPath, NAME_COLUMN, newRow, type Problems, type Row, type Value } from './link-draft.ts';
import type { Field, RowsForm } from './link-forms.ts';

interface RowsEditorProps {
  form: RowsForm;
  rows: Row[];
  problems: Problems;
  onChange(rows: Row[]): void;
}

/** A register map, or a list of topics. */
export function RowsEditor({ form, rows, problems, onChange }: RowsEditorProps): ReactNode {
  const columns: Field[] = [{ path: NAME_COLUMN, label: form.nameLabel }, ...form.columns];
  const change = (row: Row, path: string, value: Value): void => {
    const changed =
      path === NAME_COLUMN ? { ...row, name: String(value) } : { ...row, values: { ...row.values, [path]: value } };
    onChange(rows.map((other) => (other === row ? changed : other)));
  };
  return (
    <Box>
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm" fw={600}>
          {form.title}{' '}
          <Text span size="sm" c="dimmed" fw={400}>
            {form.description}
          </Text>
        </Text>
        <Button
          variant="default"
          size="compact-sm"
          miw="max-content"
          leftSection={<IconPlus size={14} aria-hidden />}
          onClick={() => onChange([...rows, newRow('', { ...form.newRow })])}
        >
          Add a {form.noun}
        </Button>
      </Group>
      {rows.length > 0 && (
        <Table
          aria-label={form.title}
          horizontalSpacing={3}
          verticalSpacing={2}
          withRowBorders={false}
          layout="fixed"
          fz="xs"
        >
          <Table.Thead>
            <Table.Tr>
              {columns.map(({ path, label, width }) => (
                <Table.Th key={path} w={width}>
                  {label}
                </Table.Th>
              ))}
              <Table.Th w={36}>
                <VisuallyHidden>Remove</VisuallyHidden>
              </Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {rows.map((row, index) => (
              <Table.Tr key={row.key} style={{ verticalAlign: 'top' }}>
                {columns.map((field) => (
                  <Table.Td key={field.path}>
                    <FieldInput
                      field={field}
                      cellLabel={`${field.label} of ${form.noun} ${index + 1}`}
                      value={field.path === NAME_COLUMN ? row.name : row.values[field.path]}
                      problem={problems[cellPath(form.path, row, field.path)]}
                      onChange={(value) => change(row, field.path, value)}
                    />
                  </Table.Td>
                ))}
                <Table.Td>
                  <ActionIcon
                    variant="subtle"
                    color="gray"
                    aria-label={`Remove ${form.noun} ${index + 1}`}
                    onClick={() => onChange(rows.filter((other) => other !== row))}
                  >
                    <IconTrash size={16} aria-hidden />
                  </ActionIcon>
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      )}
    </Box>
  );
}
