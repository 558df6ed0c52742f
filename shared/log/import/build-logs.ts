import { UserError } from '../../errors.ts';
import { converted } from '../../tank/units.ts';
import {
  type Log,
  NODE_ROLES,
  rowAtOrAfter,
  type SensorRole,
  type SensorSeries,
  SIMULATED_COLUMN,
  sliceLog,
} from '../log.ts';
import { runsOf, typicalValue } from '../statistics.ts';
import type { Role } from './choices.ts';
import type { SourceOptions } from './compressor.ts';
import { repeatDoubts } from './held-guesses.ts';
import type { LogFile } from './log-file.ts';
import { assignMeters, guessFlowUnit } from './meters.ts';
import { baseName, fileStem, listed, Notes, quoted } from './notes.ts';
import type { PlacedLog } from './overlaps.ts';
import { sourcePowers } from './power.ts';
import { filledGrid, isOnChange, rateOfMeter, resampled, unionOfTimes } from './resample.ts';
import { assignSensors } from './sensors.ts';
import { keepOneTank } from './several-tanks.ts';
import { describeSignals, isCounter, isTankRole, leaveOut, type Signal } from './signal.ts';
import { leaveOutStatistics } from './tank-probes.ts';
import { convertTemperatures } from './temperatures.ts';
import { checkTimeUnit, endOfHourlyMeans, hourlyExclusion, reportGaps } from './time-checks.ts';

export interface BuiltGroup {
  logs: PlacedLog[];
  signals: Signal[];
  rows: number;
}

export interface GroupSettings extends SourceOptions {
  ambientC?: number;
  simulated?: boolean;
}

function signalsOf(logFiles: LogFile[], notes: Notes): Signal[] {
  const signals = logFiles.flatMap((logFile) => describeSignals(logFile, logFiles.length > 1));
  const shared = signals.filter((signal) =>
    signals.some(({ name, logFile }) => name === signal.name && logFile !== signal.logFile),
  );
  for (const signal of shared) signal.name = `${fileStem(signal.logFile.label)}: ${signal.name}`;
  for (const role of new Set(signals.map((signal) => signal.role))) {
    const holders = signals.filter((signal) => signal.role === role);
    if (!role || role === 'tank' || holders.length <= (role === 'power' ? 2 : 1)) continue;
    const names = listed(holders.map(({ name }) => name));
    throw new UserError(
      'input',
      `${notes.at()}: ${names} are all given the role ${role}. Give it to one, as FILE:COLUMN if need be.`,
    );
  }
  return signals;
}

/** A meter's or a room's file may run on for weeks; only the hours of the tank's own sensors matter. */
function withinTankHours(times: Float64Array, used: Signal[]): Float64Array {
  const own = used.filter(({ role }) => isTankRole(role)).map(({ logFile }) => logFile);
  if (own.length === 0) return times;
  const [startS, endS] = [Math.min(...own.map(({ startS }) => startS)), Math.max(...own.map(({ endS }) => endS))];
  const [from, to] = [rowAtOrAfter(times, startS), rowAtOrAfter(times, endS) + 1];
  return from === 0 && to >= times.length ? times : times.slice(from, to);
}

/** The times of all signals in use, with rows added where a temperature is written only on change. */
function gridOf(logFiles: LogFile[], used: Signal[], fromS: number): { grid: Float64Array; rows: number } {
  const timesOf = (logFile: LogFile): Float64Array[] =>
    logFile.timeS
      ? [logFile.timeS]
      : logFile.series
          .filter((series) => used.length === 0 || used.some((signal) => signal.series === series))
          .map(({ timeS }) => timeS);
  // A long table's signals all hold until its last row, whichever wrote that.
  const ends = logFiles.filter(({ isLong }) => isLong).map(({ endS }) => Float64Array.of(endS));
  const union = withinTankHours(unionOfTimes([...logFiles.flatMap(timesOf), ...ends]), used);
  const needsFilling = used.some(({ role, series }) => isTankRole(role) && series.isSparse && isOnChange(series));
  return { grid: needsFilling ? filledGrid(union, fromS) : union, rows: union.length };
}

const readingsOf = ({ series, values }: Signal, grid: Float64Array): Float64Array =>
  resampled(series, values ?? series.values, grid, 'reading');

/** A stated temperature beats a column that was only guessed, but not one that the user named. */
function ambientOf(
  room: Signal | undefined,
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
  signal: Signal | undefined,
  signals: Signal[],
  grid: Float64Array,
  notes: Notes,
): Float64Array | undefined {
  if (!signal) return undefined;
  guessFlowUnit(
    signal,
    signals.some(({ role, unit }) => role && unit?.symbol === 'F'),
    notes,
  );
  const { series, unit } = signal;
  signal.values = converted(series.values, unit);
  if (unit?.quantity === 'flow') return resampled(series, signal.values, grid, 'hold');
  signal.values = rateOfMeter(series, signal.values, grid, isCounter(series)).map((perSecond) => perSecond * 60);
  return signal.values;
}

function reportSparse(used: Signal[], notes: Notes): void {
  const names = used.filter(({ series, logFile }) => series.isSparse && !logFile.isLong).map(({ name }) => name);
  if (names.length === 0) return;
  const text = `many cells of ${listed(names)} are blank. Each value is carried on to the next.`;
  notes.add('info', 'sparse-columns', text, 'If a blank means zero, fill the blanks in.');
}

/** Dated logs count from their first row, which keeps the seconds small and exact. */
function fromFirstRow(log: Log, { clock }: LogFile): Log {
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

/** The signals with their temperatures converted and placed, and the further tank sensors from bottom to top. */
function placeProbes(logFiles: LogFile[], notes: Notes): { signals: Signal[]; further: Signal[] } {
  const signals = signalsOf(logFiles, notes);
  leaveOutStatistics(signals);
  convertTemperatures(signals, notes);
  keepOneTank(signals, notes);
  return { signals, further: assignSensors(signals, notes) };
}

function repeatFirstDoubts(logFiles: LogFile[], signals: Signal[], notes: Notes): void {
  if (!logFiles.some(({ used }) => used.some(({ guessedFrom }) => guessedFrom))) return;
  const first = new Notes(
    logFiles.map(({ label }) => label),
    [],
  );
  const unmapped = logFiles.map((logFile) => ({ ...logFile, matches: [] }));
  const guessed = placeProbes(unmapped, first).signals;
  // The scale is guessed again in any case.
  repeatDoubts(
    guessed,
    first.findings.filter(({ code }) => code !== 'assumed-unit'),
    signals,
    notes,
  );
}

function reportCompressor({ compressorW, statedKind }: Log, unmeteredRuns: number, notes: Notes): void {
  const times = (count: number): string => (count === 1 ? 'once' : `${count} times`);
  if (unmeteredRuns > 0) {
    const text = `a compressor ran ${times(unmeteredRuns)}. Its watts are not logged, so those stretches are left out of the fit.`;
    notes.add('info', 'compressor', text, "To fit the heat pump, log its power or the whole heater's.");
  } else if (compressorW && !statedKind) {
    const runs = runsOf(compressorW.length, (row) => compressorW[row] > 0);
    const text = `a compressor seems to have run ${times(runs.length)}, at about ${Math.round(typicalValue(compressorW.filter(Boolean)))} W.`;
    notes.add('info', 'compressor', text, 'If those watts are a small element, say so (--source elements).');
  }
}

/** Makes one log of files that share their hours, or several where a logger's clock started again. */
export function buildLogs(logFiles: LogFile[], settings: GroupSettings, notes: Notes): BuiltGroup {
  const { signals, further } = placeProbes(logFiles, notes);
  assignMeters(signals, notes);
  const used = signals.filter(({ role }) => role);
  const withRole = (role: Role): Signal | undefined => used.find((signal) => signal.role === role);
  const readingsFromS = endOfHourlyMeans(used);
  const { grid, rows } = gridOf(logFiles, used, readingsFromS);
  const sensors = [...NODE_ROLES.flatMap((role) => withRole(role) ?? []), ...further].map(
    (signal): SensorSeries => ({
      role: signal.role as SensorRole,
      name: signal.name,
      temperatureC: readingsOf(signal, grid),
    }),
  );
  const flowLMin = flowOf(withRole('flow'), signals, grid, notes);
  const powers = sourcePowers({ timeS: grid, sensors, flowLMin }, signals, settings, notes);
  const inlet = withRole('inlet');
  const log: Log = {
    name: logFiles.map(({ table }) => baseName(table.file)).join(' + '),
    timeS: grid,
    sensors,
    ...powers,
    statedKind: settings.source,
    ...ambientOf(withRole('ambient'), settings.ambientC, grid, notes),
    inletC: inlet && readingsOf(inlet, grid),
    flowLMin,
    exclusions: [...hourlyExclusion(grid[0], readingsFromS, notes), ...powers.exclusions],
    simulated:
      settings.simulated ||
      logFiles.some(({ table }) => table.columns.some(({ heading }) => heading.name === SIMULATED_COLUMN)),
  };
  reportCompressor(log, powers.exclusions.length, notes);
  if (
    sensors.length === 0 &&
    !signals.some(({ quantity, note, meaning }) => quantity === 'temperature' && note && !meaning.statistic)
  ) {
    notes.add(
      'fail',
      'no-tank-sensor',
      'no column is recognised as a temperature of the tank.',
      'Name the sensors (--map middle=COLUMN:C). If they are in another file, check that it covers the same hours.',
    );
  }
  repeatFirstDoubts(logFiles, signals, notes);
  reportSparse(used, notes);
  reportGaps(log, readingsFromS, notes);
  for (const logFile of logFiles) checkTimeUnit(log, logFile, notes);
  const { clock, restarts } = logFiles[0];
  const isDated = clock === 'utc' || clock === 'local';
  return {
    logs: splitAtRestarts(log, restarts).map((part) => ({
      log: fromFirstRow(part, logFiles[0]),
      originS: isDated && restarts.length === 0 ? part.timeS[0] : undefined,
    })),
    signals,
    rows,
  };
}
