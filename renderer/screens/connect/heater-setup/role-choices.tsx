import { Checkbox, Group, MultiSelect, Select, SimpleGrid, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ChannelKind } from '../../../../shared/heater/channel.ts';
import type { ElementName, Reading } from '../../../../shared/heater/heater.ts';
import type { Layout } from '../../../../shared/heater/layout.ts';
import { type Assignment, type ChannelPlace, type ChannelRole, ROLE_KINDS } from '../../../../shared/heater/profile.ts';
import { NODE_LABELS, NODE_ROLES } from '../../../../shared/log/log.ts';
import { useJob, useUnits } from '../../../app/workspace.ts';
import { NODE_HEIGHTS, type PictureElement, TankPicture } from '../../../components/tank-picture.tsx';
import { type FoundChannel, liveValue } from './found-channels.ts';
import { ROLE_LABELS, type SetupDraft, samePlace, withRole } from './setup-draft.ts';

const ON_THE_TANK: ChannelRole[] = ['upper', 'upperElement', 'middle', 'lowerElement', 'lower'];
const BESIDE_THE_TANK: ChannelRole[] = ['power', 'ambient', 'upperPower', 'inlet', 'lowerPower', 'flow'];
const MOST_OPTIONS_SHOWN = 100;

const keyOf = ({ device, channel }: ChannelPlace): string => `${device} ${channel}`;
const placeFrom = (key: string): ChannelPlace => ({
  device: key.slice(0, key.indexOf(' ')),
  channel: key.slice(key.indexOf(' ') + 1),
});

interface RoleChoicesProps {
  draft: SetupDraft;
  found: FoundChannel[];
  reading: Reading;
  meters: Layout['meters'];
  onChange(draft: SetupDraft): void;
}

/** The tank, with a choice of channel beside each probe and element. */
export function RoleChoices({ draft, found, reading, meters, onChange }: RoleChoicesProps): ReactNode {
  const units = useUnits();
  const oneRelay = useJob().job.tank.wiring === 'single-relay';
  const chosen = (role: Assignment['role']): Assignment[] =>
    draft.assignments.filter((assignment) => assignment.role === role);

  const optionsFor = (role: Assignment['role'], kind: ChannelKind): { value: string; label: string }[] => {
    const fitting = found.filter((channel) => channel.kind === kind);
    const lost = chosen(role).filter((place) => !fitting.some((channel) => samePlace(channel, place)));
    return [
      ...fitting.map((channel) => ({ value: keyOf(channel), label: channel.title })),
      ...lost.map((place) => ({ value: keyOf(place), label: `${place.channel} (not found)` })),
    ];
  };

  const builtInMeters: Partial<Record<ChannelRole, ChannelPlace>> = {
    power: meters.total,
    lowerPower: meters.lower,
    upperPower: meters.upper,
  };

  const withLiveValue = ({ option }: { option: { value: string; label: string } }): ReactNode => {
    const channel = found.find((other) => keyOf(other) === option.value);
    return (
      <Group justify="space-between" wrap="nowrap" w="100%" gap="xs">
        {option.label}{' '}
        <Text span size="xs" c="dimmed" miw="max-content">
          {channel && liveValue(channel, units)}
        </Text>
      </Group>
    );
  };

  const choice = (role: ChannelRole): ReactNode => {
    const label = oneRelay && role === 'lowerElement' ? 'Relay for both elements' : ROLE_LABELS[role];
    const data = optionsFor(role, ROLE_KINDS[role]);
    const none = data.length > 0 ? 'None' : 'None found';
    return (
      <Select
        key={role}
        label={label}
        data={data}
        value={chosen(role).map(keyOf).at(0) ?? null}
        placeholder={builtInMeters[role] ? "The relay's own" : none}
        renderOption={withLiveValue}
        disabled={data.length === 0}
        searchable
        clearable
        limit={MOST_OPTIONS_SHOWN}
        nothingFoundMessage="No such channel"
        clearButtonProps={{ 'aria-label': `Clear: ${label}` }}
        onChange={(key) => onChange(withRole(draft, role, key === null ? [] : [placeFrom(key)]))}
      />
    );
  };

  const element = (name: ElementName): PictureElement => ({
    on: reading.switchedOn[name],
    powerW: reading.powerW[name],
  });
  const sensors = NODE_ROLES.map((role) => ({
    label: NODE_LABELS[role],
    heightFraction: NODE_HEIGHTS[role],
    temperatureC: reading.nodesC[role],
  }));
  return (
    <Group align="flex-start" gap="lg">
      <TankPicture sensors={sensors} elements={{ lower: element('lower'), upper: element('upper') }} />
      <Stack gap={6} w={250}>
        {ON_THE_TANK.filter((role) => !(oneRelay && role === 'upperElement')).map(choice)}
      </Stack>
      <Stack gap={6} flex={1} miw={420}>
        <SimpleGrid cols={2} verticalSpacing={6}>
          {BESIDE_THE_TANK.map(choice)}
        </SimpleGrid>
        <MultiSelect
          label="Further tank probes, from the bottom up"
          data={optionsFor('tank', 'temperature')}
          value={chosen('tank').map(keyOf)}
          placeholder={chosen('tank').length === 0 ? 'None' : undefined}
          searchable
          limit={MOST_OPTIONS_SHOWN}
          onChange={(keys) => onChange(withRole(draft, 'tank', keys.map(placeFrom)))}
        />
        <Checkbox
          mt="sm"
          label="The relays drive contactors"
          description="A relay's own meter then sees only the coil, and is not used. Otherwise it is used unless you choose another."
          checked={draft.contactors}
          onChange={({ target }) => onChange({ ...draft, contactors: target.checked })}
        />
      </Stack>
    </Group>
  );
}
