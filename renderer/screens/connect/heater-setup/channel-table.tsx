import { Table, Text, TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { ChannelKind } from '../../../../shared/heater/channel.ts';
import type { Assignment } from '../../../../shared/heater/profile.ts';
import { useUnits } from '../../../app/workspace.ts';
import { Panel } from '../../../components/screen.tsx';
import { type FoundChannel, liveValue } from './found-channels.ts';
import { ROLE_LABELS, samePlace } from './setup-draft.ts';

const MOST_ROWS = 30;
const KIND_LABELS: Record<ChannelKind, string> = {
  temperature: 'Temperature',
  switch: 'Switch',
  power: 'Power',
  flow: 'Flow',
};

export function ChannelTable({ found, assignments }: { found: FoundChannel[]; assignments: Assignment[] }): ReactNode {
  const units = useUnits();
  const [filter, setFilter] = useState('');
  const matching = found.filter(({ title, id }) =>
    `${title} ${id}`.toLowerCase().includes(filter.trim().toLowerCase()),
  );
  const search = (found.length > MOST_ROWS || filter !== '') && (
    <TextInput
      size="xs"
      aria-label="Search the channels"
      placeholder="Search"
      value={filter}
      onChange={({ target }) => setFilter(target.value)}
    />
  );
  const roleOf = (channel: FoundChannel): string => {
    const role = assignments.find((assignment) => samePlace(assignment, channel))?.role;
    return role ? ROLE_LABELS[role] : '';
  };
  return (
    <Panel
      title="Channels found"
      intro="To tell the probes apart, warm one in your hand and see which reading rises."
      actions={search}
    >
      <Table aria-label="Channels" layout="fixed" verticalSpacing={4} style={{ overflowWrap: 'anywhere' }}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Channel</Table.Th>
            <Table.Th>Name in the profile</Table.Th>
            <Table.Th w={130}>Kind</Table.Th>
            <Table.Th w={120} ta="right">
              Now
            </Table.Th>
            <Table.Th pl="xl">Assigned as</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {matching.slice(0, MOST_ROWS).map((channel) => (
            <Table.Tr key={`${channel.device} ${channel.id}`}>
              <Table.Td>{channel.title}</Table.Td>
              <Table.Td c="dimmed">{channel.id}</Table.Td>
              <Table.Td>{KIND_LABELS[channel.kind]}</Table.Td>
              <Table.Td ta="right" fw={600}>
                {liveValue(channel, units)}
              </Table.Td>
              <Table.Td pl="xl">{roleOf(channel)}</Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
      {matching.length > MOST_ROWS && (
        <Text size="sm" c="dimmed">
          {matching.length - MOST_ROWS} more. Search to see them.
        </Text>
      )}
    </Panel>
  );
}
