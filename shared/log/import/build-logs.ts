import { UserError } from '../../errors.ts';
import {
  type Log,
  NODE_ROLES,
  rowAtOrAfter,
  type SensorRole,
  type SensorSeries,
  SIMULATED_COLUMN,
  sliceLog,
} from '../log.ts';
import { type Channel, describeChannels, isCounter, isTankRole, leaveOut } from './channel.ts';
import type { Role } from './choices.ts';

import { assignMeters, guessFlowUnit } from './meters.ts';
import { baseName, fileStem, listed, type Notes, quoted } from './notes.ts';
import { elementPowers } from './power.ts';
import { filledGrid, isOnChange, rateOfMeter, resampled, unionOfTimes } from './resample.ts';
import { assignSensors, leaveOutStatistics } from './sensors.ts';
import type { Source } from './source.ts';
import { convertTemperatures } from './temperatures.ts';
import { checkTimeUnit, endOfHourlyMeans, hourlyExclusion, reportGaps } from './time-checks.ts';
import { converted } from './units.ts';

export interface BuiltGroup {
  logs: Log[];
  channels: Channel[];
  rows: number;
}

export interface GroupSettings {
  ambientC?: number;
  elementPowerW?: number;
  simulated?: boolean;
}

function channelsOf(sources: Source[], notes: Notes): Channel[] {
  const channels = sources.flatMap((source) => describeChannels(source, sources.length > 1));
  const shared = channels.filter((channel) =>
    channels.some(({ name, source }) => name === channel.name && source !== channel.source),
  );
  for (const channel of shared) channel.name = `${fileStem(channel.source.table.file)}: ${channel.name}`;
  for (const role of new Set(channels.map((channel) => channel.role))) {
    const holders = channels.filter((channel) => channel.role === role);
    if (!role || role === 'tank' || holders.length <= (role === 'power' ? 2 : 1)) continue;
    const names = listed(holders.map(({ name }) => name));
    throw new UserError(
      'input',
      `${notes.at()}: ${names} are all given the role ${role}. Give it to one, as FILE:COLUMN if need be.`,
    );
  }
  return channels;
}

/** A meter's or a room's file may run on for weeks; only the hours of the tank's own sensors matter. */
function withinTankHours(times: Float64Array, used: Channel[]): Float64Array {
  const own = used.filter(({ role }) => isTankRole(role)).map(({ source }) => source);
  if (own.length === 0) return times;
  const [startS, endS] = [Math.min(...own.map(({ startS }) => startS)), Math.max(...own.map(({ endS }) => endS))];
  const [from, to] = [rowAtOrAfter(times, startS), rowAtOrAfter(times, endS) + 1];
  return from === 0 && to >= times.length ? times : times.slice(from, to);
}

/** The times of all channels in use, with rows added where a temperature is written only on change. */
function gridOf(sources: Source[], used: Channel[], fromS: number): { grid: Float64Array; rows: number } {
  const timesOf = (source: Source): Float64Array[] =>
    source.timeS
      ? [source.timeS]
      : source.series
          .filter((series) => used.length === 0 || used.some((channel) => channel.series === series))
          .map(({ timeS }) => timeS);
  // A long table's channels all hold until its last row, whichever wrote that.
  const ends = sources.filter(({ isLong }) => isLong).map(({ endS }) => Float64Array.of(endS));
  const union = withinTankHours(unionOfTimes([...sources.flatMap(timesOf), ...ends]), used);
  const needsFilling = used.some(({ role, series }) => isTankRole(role) && series.isSparse && isOnChange(series));
  return { grid: needsFilling ? filledGrid(union, fromS) : union, rows: union.length };
}

const readingsOf = ({ series, values }: Channel, grid: Float64Array): Float64Array =>
  resampled(series, values ?? series.values, grid, 'reading');

/** A stated temperature beats a column that was only guessed, but not one that the user named. */
function ambientOf(
  room: Channel | undefined,
  statedC: number | undefined,
  grid: Float64Array,
  notes: Notes,
): Pick<Log, 'ambientC' | 'ambientSource'> {
  if (room && (statedC === undefined || room.roleBasis === 'given'))
    return { ambientC: readingsOf(room, grid), ambientSource: 'measured' };
  if (statedC === undefined) return { ambientSource: 'missing' };
  if (room) {
    leaveOut(room, 'The stated room temperature takes its place.');
    const text = `the stated room temperature is used in place of ${quoted(room.name)}.`;
    notes.add(
      'info',
      'ambient-replaced',
      text,
      'To use the readings, state none, or give that column the role ambient.',
    );
  }
  return { ambientC: new Float64Array(grid.length).fill(statedC), ambientSource: 'assumed' };
}

function flowOf(
  channel: Channel | undefined,
  channels: Channel[],
  grid: Float64Array,
  notes: Notes,
): Float64Array | undefined {
  if (!channel) return undefined;
  guessFlowUnit(
    channel,
    channels.some(({ role, unit }) => role && unit?.symbol === 'F'),
    notes,
  );
  const { series, unit } = channel;
  channel.values = converted(series.values, unit);
  if (unit?.quantity === 'flow') return resampled(series, channel.values, grid, 'hold');
  channel.values = rateOfMeter(series, channel.values, grid, isCounter(series)).map((perSecond) => perSecond * 60);
  return channel.values;
}

function reportSparse(used: Channel[], notes: Notes): void {
  const names = used.filter(({ series, source }) => series.isSparse && !source.isLong).map(({ name }) => name);
  if (names.length === 0) return;
  const text = `many cells of ${listed(names)} are blank. Each value is carried on to the next.`;
  notes.add('info', 'sparse-columns', text, 'If a blank means zero, fill the blanks in.');
}

/** Dated logs count from their first row, which keeps the seconds small and exact. */
function fromFirstRow(log: Log, { clock }: Source): Log {
  if (clock === 'elapsed') return log;
  const originS = log.timeS[0];
  const since = (timeS: number): number => Math.round((timeS - originS) * 1000) / 1000;
  const rounded = log.timeS.map(since);
  const isDistinct = rounded.every((time, row) => time !== rounded[row - 1]);
  return {
    ...log,
    timeS: isDistinct ? rounded : log.timeS.map((timeS) => timeS - originS),
    originEpochMs: clock === 'utc' ? Math.round(originS * 1000) : undefined,
    exclusions: log.exclusions.map((span) => ({ ...span, startS: since(span.startS), endS: since(span.endS) })),
  };
}

function splitAtRestarts(log: Log, restarts: number[]): Log[] {
  if (restarts.length === 0) return [log];
  const edges = [0, ...restarts.map((timeS) => rowAtOrAfter(log.timeS, timeS)), log.timeS.length];
  return edges
    .slice(1)
    .map((to, part) => ({ ...sliceLog(log, edges[part], to), name: `${log.name}, part ${part + 1}` }));
}

/** Makes one log of files that share their hours, or several where a logger's clock started again. */
export function buildLogs(sources: Source[], settings: GroupSettings, notes: Notes): BuiltGroup {
  const channels = channelsOf(sources, notes);
  leaveOutStatistics(channels);
  convertTemperatures(channels, notes);
  const further = assignSensors(channels, notes);
  assignMeters(channels, notes);
  const used = channels.filter(({ role }) => role);
  const withRole = (role: Role): Channel | undefined => used.find((channel) => channel.role === role);
  const readingsFromS = endOfHourlyMeans(used);
  const { grid, rows } = gridOf(sources, used, readingsFromS);
  const sensors = [...NODE_ROLES.flatMap((role) => withRole(role) ?? []), ...further].map(
    (channel): SensorSeries => ({
      role: channel.role as SensorRole,
      name: channel.name,
      temperatureC: readingsOf(channel, grid),
    }),
  );
  const flowLMin = flowOf(withRole('flow'), channels, grid, notes);
  const powers = elementPowers({ timeS: grid, sensors, flowLMin }, channels, settings.elementPowerW, notes);
  const inlet = withRole('inlet');
  const log: Log = {
    name: sources.map(({ table }) => baseName(table.file)).join(' + '),
    timeS: grid,
    sensors,
    ...powers,
    ...ambientOf(withRole('ambient'), settings.ambientC, grid, notes),
    inletC: inlet && readingsOf(inlet, grid),
    flowLMin,
    exclusions: [...hourlyExclusion(grid[0], readingsFromS, notes), ...powers.exclusions],
    simulated:
      settings.simulated ||
      sources.some(({ table }) => table.columns.some(({ heading }) => heading.name === SIMULATED_COLUMN)),
  };
  if (powers.exclusions.length > 0) {
    const text = `a compressor ran ${powers.exclusions.length === 1 ? 'once' : `${powers.exclusions.length} times`}. Its heat is not metered, so those stretches are left out of the fit.`;
    notes.add(
      'info',
      'compressor',
      text,
      'If those few hundred watts are a small element, give its rating (--element-power).',
    );
  }
  if (
    sensors.length === 0 &&
    !channels.some(({ quantity, note, meaning }) => quantity === 'temperature' && note && !meaning.statistic)
  ) {
    notes.add(
      'fail',
      'no-tank-sensor',
      'no column is recognised as a temperature of the tank.',
      'Name the sensors (--map middle=COLUMN:C). If they are in another file, check that it covers the same hours.',
    );
  }
  reportSparse(used, notes);
  reportGaps(log, readingsFromS, notes);
  for (const source of sources) checkTimeUnit(log, source, notes);
  return {
    logs: splitAtRestarts(log, sources[0].restarts).map((part) => fromFirstRow(part, sources[0])),
    channels,
    rows,
  };
}
