import { Button, NativeSelect, Table, Text } from '@mantine/core';
import { Fragment, type ReactNode, useState } from 'react';
import type { Role } from '../../../shared/log/import/choices.ts';
import { unitsFor } from '../../../shared/log/import/mapping.ts';
import { baseName, fileLabels } from '../../../shared/log/import/notes.ts';
import type { Mapping } from '../../../shared/log/import/options.ts';
import { roleShown, withRole, withUnit } from '../../../shared/log/import/remap.ts';
import type { ChannelReport, ImportResult } from '../../../shared/log/import/result.ts';
import { roundToDigits } from '../../../shared/numerics/basics.ts';
import { type DisplayUnits, formatDuration } from '../../../shared/tank/display.ts';
import { parseUnit } from '../../../shared/tank/units.ts';
import { useUnits } from '../../app/workspace.ts';
import { Panel } from '../../components/screen.tsx';
import { ROLE_LABELS, unitLabel } from './wording.ts';

interface ChannelTableProps {
  reading: Pick<ImportResult, 'channels' | 'files'>;
  map: Mapping[];
  /** Whether files of one name get their folder beside it. That of a job's copy says nothing. */
  showsFolders: boolean;
  /** While the files are read again, the table shows the old roles, on which no further change may build. */
  disabled: boolean;
  onChange(map: Mapping[]): void;
}

const MOST_UNUSED_SHOWN = 12;
const BASIS_LABELS = { given: 'you', name: 'its name', data: 'its readings' };
const ROLE_CHOICES = [
  { value: '', label: 'Not used' },
  ...Object.entries(ROLE_LABELS)
    .slice(1)
    .map(([value, label]) => ({ value, label })),
];

function rangeOf({ role, unit, min, max }: ChannelReport, units: DisplayUnits): string {
  if (min === null || max === null) return '–';
  if (role === 'time') return formatDuration(max - min);
  const quantity = parseUnit(unit ?? '')?.quantity;
  const isWatts = quantity === 'power' || (role?.startsWith('power') && max > 1);
  const shown =
    quantity === 'temperature'
      ? units.temperature
      : isWatts
        ? units.watts
        : quantity === 'flow' || role === 'flow'
          ? units.flow
          : undefined;
  return [min, max].map((value) => shown?.format(value) ?? roundToDigits(value, 5)).join(' to ');
}

function basisOf({ note, role, roleBasis, unitBasis }: ChannelReport): string {
  if (!role || !roleBasis) return note ?? '';
  const ofUnit = unitBasis && unitBasis !== roleBasis ? `; unit from ${BASIS_LABELS[unitBasis]}` : '';
  return `From ${BASIS_LABELS[roleBasis]}${ofUnit}`;
}

function ChannelRow({
  channel,
  reading,
  map,
  disabled,
  onChange,
}: ChannelTableProps & { channel: ChannelReport }): ReactNode {
  const { column, key, unit, count } = channel;
  const role = roleShown(channel);
  const units = useUnits();
  const change = (next: Mapping[]): void => {
    if (!disabled) onChange(next);
  };
  return (
    <Table.Tr>
      <Table.Td style={{ overflowWrap: 'anywhere' }}>{column}</Table.Td>
      <Table.Td>
        {role === 'time' ? (
          ROLE_LABELS.time
        ) : (
          <NativeSelect
            size="xs"
            aria-label={`Role of ${key}`}
            data={ROLE_CHOICES}
            value={role ?? ''}
            onChange={({ target }) => change(withRole(reading, map, channel, (target.value as Role) || null))}
          />
        )}
      </Table.Td>
      <Table.Td>
        {role && (unit || role !== 'time') ? (
          <NativeSelect
            size="xs"
            aria-label={`Unit of ${key}`}
            data={[
              ...(unit ? [] : [{ value: '', label: 'Not known', disabled: true }]),
              ...unitsFor(role).map(({ symbol }) => ({ value: symbol, label: unitLabel(symbol) })),
            ]}
            value={unit ?? ''}
            onChange={({ target }) => change(withUnit(reading, map, channel, target.value))}
          />
        ) : (
          unitLabel(unit ?? '')
        )}
      </Table.Td>
      <Table.Td ta="right">{count.toLocaleString()}</Table.Td>
      <Table.Td style={{ whiteSpace: 'nowrap' }}>{rangeOf(channel, units)}</Table.Td>
      <Table.Td c="dimmed">{basisOf(channel)}</Table.Td>
    </Table.Tr>
  );
}

export function ChannelTable(props: ChannelTableProps): ReactNode {
  const { channels, files } = props.reading;
  const labels = fileLabels(files.map(({ file }) => file));
  const [showsAll, setShowsAll] = useState(false);
  const hidden = new Set(
    showsAll ? [] : channels.filter((channel) => !roleShown(channel) && !channel.roleBasis).slice(MOST_UNUSED_SHOWN),
  );
  return (
    <Panel
      title="Columns"
      intro="The middle sensor sits just above the lower element, and the upper sensor just above the upper one."
    >
      <Table verticalSpacing={4} aria-busy={props.disabled}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Column</Table.Th>
            <Table.Th w={210}>Role</Table.Th>
            <Table.Th w={130}>Unit in the file</Table.Th>
            <Table.Th ta="right">Readings</Table.Th>
            <Table.Th>Range</Table.Th>
            <Table.Th>Why</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {files.map(({ file, format, time, layout, joinedWith }, index) => (
            <Fragment key={file}>
              <Table.Tr bg="var(--mantine-color-default-hover)">
                <Table.Th colSpan={6} scope="rowgroup">
                  {labels[index]}{' '}
                  <Text span size="sm">
                    {props.showsFolders && labels[index] !== baseName(file) && `· in ${file.split(/[\\/]/).at(-2)} `}·{' '}
                    {format} · {time}
                    {layout === 'long' && ' · a row for each reading'}
                    {joinedWith.length > 0 && ' · joined by time'}
                  </Text>
                </Table.Th>
              </Table.Tr>
              {channels
                .filter((channel) => channel.file === file && !hidden.has(channel))
                .map((channel) => (
                  <ChannelRow key={channel.key} channel={channel} {...props} />
                ))}
            </Fragment>
          ))}
        </Table.Tbody>
      </Table>
      {hidden.size > 0 && (
        <Button variant="subtle" size="compact-sm" onClick={() => setShowsAll(true)}>
          Show {hidden.size} more unused columns
        </Button>
      )}
    </Panel>
  );
}
