import type { Role } from './choices.ts';
import type { Mapping } from './options.ts';
import type { ChannelReport, ImportResult } from './result.ts';

type Reading = Pick<ImportResult, 'channels' | 'files'>;

const mappingOf = ({ key, unit, unitBasis }: ChannelReport, role: Role | null): Mapping => ({
  role: role ?? 'ignore',
  column: key,
  unit: unitBasis === 'given' && unit ? unit : undefined,
});

/** Every role as it stands, so that changing one guess leaves the others alone. */
function pinned({ channels }: Reading, map: Mapping[], changes: Map<ChannelReport, Mapping>): Mapping[] {
  const kept = channels
    .filter(
      (channel) => channel.role !== 'time' && (channel.role || channel.roleBasis === 'given' || changes.has(channel)),
    )
    .map((channel) => changes.get(channel) ?? mappingOf(channel, channel.role));
  return [...map.filter(({ role }) => role === 'time'), ...kept];
}

/** Gives a channel a role. The channel that held the role in the same log takes this one's old role in exchange. */
export function withRole(reading: Reading, map: Mapping[], channel: ChannelReport, role: Role | null): Mapping[] {
  const files = [channel.file, ...(reading.files.find(({ file }) => file === channel.file)?.joinedWith ?? [])];
  const holder = reading.channels.find(
    (other) => role && role !== 'tank' && other.role === role && files.includes(other.file),
  );
  const kindOf = (of: Role | null): string =>
    of === null || of === 'flow' ? String(of) : of.startsWith('power') ? 'power' : 'temperature';
  const isLike = kindOf(role) === kindOf(channel.role);
  const changes = new Map<ChannelReport, Mapping>();
  if (holder) changes.set(holder, mappingOf(holder, isLike ? channel.role : null));
  changes.set(channel, isLike ? mappingOf(channel, role) : { role: role ?? 'ignore', column: channel.key });
  return pinned(reading, map, changes);
}

export function withUnit(reading: Reading, map: Mapping[], channel: ChannelReport, unit: string): Mapping[] {
  const changed = { ...mappingOf(channel, channel.role), unit };
  if (channel.role !== 'time') return pinned(reading, map, new Map([[channel, changed]]));
  return [
    ...map.filter(({ role, column }) => role !== 'time' || ![channel.key, channel.column].includes(column)),
    changed,
  ];
}
