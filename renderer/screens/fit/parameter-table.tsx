import { Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';

interface ParameterTableProps {
  /** `name` is the parameter's key in a model file, where it has one. */
  rows: readonly { label: string; name?: string; value: string; interval: string }[];
}

export function ParameterTable({ rows }: ParameterTableProps): ReactNode {
  return (
    <Table verticalSpacing={3} tabularNums>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Parameter</Table.Th>
          <Table.Th ta="right">Value</Table.Th>
          <Table.Th ta="right">95% interval</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {rows.map(({ label, name, value, interval }) => (
          <Table.Tr key={name ?? label}>
            <Table.Th scope="row" fw={400}>
              {label}
              {name && (
                <>
                  {' '}
                  <Text span size="xs" c="dimmed">
                    {name}
                  </Text>
                </>
              )}
            </Table.Th>
            <Table.Td ta="right" fw={600}>
              {value}
            </Table.Td>
            <Table.Td ta="right">{interval}</Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
