import { isPowerRole, type Role } from './choices.ts';
import { fileLabels } from './notes.ts';
import type { ImportOptions, Mapping } from './options.ts';
import type { ChannelReport, ImportResult } from './result.ts';

type Reading = Pick<ImportResult, 'channels' | 'files'>;

const kindOf = (role: Role | null | undefined): string =>
  !role || role === 'flow' ? String(role) : isPowerRole(role) ? 'power' : 'temperature';

/** The role that a column has, or would have if its readings made sense. */
export const roleShown = ({ role, refusedRole }: ChannelReport): Role | null => role ?? refusedRole ?? null;

const mappingOf = ({ key, unit, unitBasis }: ChannelReport, role: Role | null): Mapping => ({
  role: role ?? 'ignore',
  column: key,
  unit: unitBasis === 'given' && unit ? unit : undefined,
});

function sameLog({ channels, files }: Reading, { file }: ChannelReport): ChannelReport[] {
  const joined = [file, ...(files.find((other) => other.file === file)?.joinedWith ?? [])];
  return channels.filter((channel) => joined.includes(channel.file) && channel.role !== 'time');
}

/** The changes, with that log's other roles of their kind held as they stand, so that changing one guess leaves the others alone. */
function pinned(
  reading: Reading,
  map: Mapping[],
  changed: ChannelReport,
  changes: Map<ChannelReport, Mapping>,
): Mapping[] {
  const kinds = [...changes].flatMap(([channel, { role }]) => [
    kindOf(roleShown(channel)),
    kindOf(role === 'ignore' ? null : role),
  ]);
  const own = sameLog(reading, changed).filter(
    (channel) => changes.has(channel) || (roleShown(channel) && kinds.includes(kindOf(roleShown(channel)))),
  );
  const kept = own.flatMap((channel) => {
    const { roleBasis } = channel;
    const guessedFrom = roleBasis === 'given' ? undefined : (roleBasis ?? undefined);
    return changes.get(channel) ?? (roleBasis ? { ...mappingOf(channel, roleShown(channel)), guessedFrom } : []);
  });
  const isReplaced = ({ role, column }: Mapping): boolean =>
    role !== 'time' && own.some((channel) => column === channel.key || column === channel.column);
  return [...map.filter((mapping) => !isReplaced(mapping)), ...kept];
}

/** Gives a channel a role. The channel that held the role in the same log takes this one's old role in exchange. */
export function withRole(reading: Reading, map: Mapping[], channel: ChannelReport, role: Role | null): Mapping[] {
  const holder = sameLog(reading, channel).find((other) => role && role !== 'tank' && roleShown(other) === role);
  const isLike = kindOf(role) === kindOf(roleShown(channel));
  const changes = new Map<ChannelReport, Mapping>();
  if (holder) changes.set(holder, mappingOf(holder, isLike ? channel.role : null));
  changes.set(channel, isLike ? mappingOf(channel, role) : { role: role ?? 'ignore', column: channel.key });
  return pinned(reading, map, channel, changes);
}

export function withUnit(reading: Reading, map: Mapping[], channel: ChannelReport, unit: string): Mapping[] {
  const changed = { ...mappingOf(channel, roleShown(channel)), unit };
  if (channel.role !== 'time') return pinned(reading, map, channel, new Map([[channel, changed]]));
  return [
    ...map.filter(({ role, column }) => role !== 'time' || ![channel.key, channel.column].includes(column)),
    changed,
  ];
}

/** The same choices for the same files, once others follow them. */
export function withMoreFiles(options: ImportOptions, paths: string[], allPaths: string[]): ImportOptions {
  const [before, after] = [paths, allPaths].map(fileLabels);
  const map = options.map?.map((mapping) => {
    const { role, column } = mapping;
    const at = before.findIndex((label) => column.startsWith(`${label}:`));
    if (at >= 0) return { ...mapping, column: after[at] + column.slice(before[at].length) };
    const isOfOnlyFile = paths.length === 1 && allPaths.length > 1 && role !== 'time';
    return isOfOnlyFile ? { ...mapping, column: `${after[0]}:${column}` } : mapping;
  });
  const { ambientC: rooms } = options;
  const ambientC = rooms && rooms.length > 1 ? allPaths.map((_, at) => rooms[at] ?? rooms[0]) : rooms;
  return { ...options, map, ambientC };
}
