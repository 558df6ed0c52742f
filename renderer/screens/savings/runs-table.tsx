import { Group, Table } from '@mantine/core';
import type { ReactNode } from 'react';
import { CONTROLLER_NAMES, type StudyRun } from '../../../shared/study/runs.ts';
import { MOST_COLD_PERCENT } from '../../../shared/study/verdict.ts';
import { useUnits } from '../../app/workspace.ts';
import { StatusIcon } from '../../components/badges.tsx';

const fixed = (value: number | null | undefined, decimals: number): string => value?.toFixed(decimals) ?? '–';

export function RunsTable({ runs, currency }: { runs: StudyRun[]; currency: string }): ReactNode {
  const { temperature } = useUnits();
  const outlet = ({ outletC }: StudyRun): string =>
    outletC
      ? [outletC.p10, outletC.p50, outletC.p90].map((valueC) => temperature.show(valueC).toFixed(1)).join(' / ')
      : '–';
  const cold = ({ coldPercent }: StudyRun): ReactNode => (
    <Group gap={4} justify="flex-end" wrap="nowrap">
      {coldPercent > MOST_COLD_PERCENT && <StatusIcon status="warn" size={16} />}
      {coldPercent.toFixed(1)}%
    </Group>
  );
  const columns: [string, (run: StudyRun) => ReactNode][] = [
    [`${currency} a day`, (run) => fixed(run.cost, 2)],
    [
      'Saving',
      ({ controller, saving, savingPercent }) => {
        if (controller === 'thermostat') return '–';
        return savingPercent === null ? `${saving.toFixed(2)} ${currency}` : `${savingPercent.toFixed(1)}%`;
      },
    ],
    ['Cold water', cold],
    ['Relay closures', (run) => fixed(run.switchings, 0)],
    ['kWh used', (run) => fixed(run.energyKWh, 2)],
    ['kWh drawn', (run) => fixed(run.drawnKWh, 2)],
    [`${currency}/kWh`, (run) => fixed(run.costPerKWh, 3)],
    [`${currency}/kWh drawn`, (run) => fixed(run.costPerKWhDrawn, 3)],
    [`Outlet ${temperature.symbol}, 10 / 50 / 90%`, outlet],
  ];
  return (
    <Table>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>Controller</Table.Th>
          {columns.map(([heading]) => (
            <Table.Th key={heading} ta="right">
              {heading}
            </Table.Th>
          ))}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {runs.map((run) => (
          <Table.Tr key={run.variant ?? run.controller}>
            <Table.Th scope="row" fw={500}>
              {CONTROLLER_NAMES[run.variant ?? run.controller]}
            </Table.Th>
            {columns.map(([heading, cell]) => (
              <Table.Td key={heading} ta="right" style={{ fontVariantNumeric: 'tabular-nums' }}>
                {cell(run)}
              </Table.Td>
            ))}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
