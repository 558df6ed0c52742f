import { MultiSelect, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import { quoted } from '../../../shared/log/import/notes.ts';
import type { RowFilter } from '../../../shared/log/import/options.ts';
import type { ImportPreview } from '../../../shared/log/import/preview.ts';
import { Panel } from '../../components/screen.tsx';

interface RowChoiceProps {
  preview: ImportPreview;
  where: RowFilter[];
  onChange(where: RowFilter[] | undefined): void;
}

const MOST_COLUMNS = 8;

/** A list for each column that sorts the rows into heaters, tests or the like. */
export function RowChoice({ preview: { headers, reading }, where, onChange }: RowChoiceProps): ReactNode {
  const groups = [
    ...headers.flatMap((header) => header.groups),
    ...where.map(({ column, value }) => ({ column, values: [value] })),
  ];
  const isAsked = (column: string): boolean =>
    reading?.findings.some(
      ({ code, message }) => code === 'several-heaters' && message.includes(`: ${quoted(column)} `),
    ) ?? false;
  const columns = [...new Set(groups.map(({ column }) => column))].filter(
    (column, index) => index < MOST_COLUMNS || isAsked(column) || where.some((filter) => filter.column === column),
  );
  if (columns.length === 0) return null;
  const choose = (column: string, values: string[]): void => {
    const next = [...where.filter((filter) => filter.column !== column), ...values.map((value) => ({ column, value }))];
    onChange(next.length > 0 ? next : undefined);
  };
  return (
    <Panel title="Rows to read">
      <SimpleGrid cols={4} verticalSpacing="xs">
        {columns.map((column) => {
          const chosen = where.filter((filter) => filter.column === column).map(({ value }) => value);
          return (
            <MultiSelect
              key={column}
              label={`Where ${column} is`}
              placeholder={chosen.length === 0 ? 'Anything' : undefined}
              data={[...new Set(groups.flatMap((group) => (group.column === column ? group.values : [])))]}
              value={chosen}
              searchable
              limit={100}
              error={isAsked(column) ? 'This settles it.' : undefined}
              onChange={(values) => choose(column, values)}
            />
          );
        })}
      </SimpleGrid>
    </Panel>
  );
}
