import { Table, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { compareValues, describeChange, type ModelValues } from '../../../shared/install/values.ts';
import { MODEL_NAMES } from '../../../shared/model-file/schema.ts';
import { useUnits } from '../../app/workspace.ts';

interface ValuesTableProps {
  titles: [before: string, after: string];
  /** Undefined while it is not known. */
  before: ModelValues | null | undefined;
  after: ModelValues | null;
}

export function ValuesTable({ titles, before, after }: ValuesTableProps): ReactNode {
  const units = useUnits();
  const changes = compareValues(before ?? null, after);
  return (
    <Table verticalSpacing={4} style={{ fontVariantNumeric: 'tabular-nums' }}>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Model</Table.Th>
          <Table.Th>Parameter</Table.Th>
          {[...titles, 'Change'].map((title) => (
            <Table.Th key={title} ta="right" w="18%">
              {title}
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {changes.map((change, row) => (
          <Table.Tr key={change.name}>
            <Table.Td>{change.model !== changes[row - 1]?.model && MODEL_NAMES[change.model]}</Table.Td>
            <Table.Td>
              {change.meaning}{' '}
              <Text span size="sm" c="dimmed">
                {change.name}
              </Text>
            </Table.Td>
            <Table.Td ta="right">
              {before === undefined ? 'not known' : units[change.quantity].format(change.before)}
            </Table.Td>
            <Table.Td ta="right" fw={600}>
              {units[change.quantity].format(change.after)}
            </Table.Td>
            <Table.Td ta="right">{before !== undefined && describeChange(change)}</Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
