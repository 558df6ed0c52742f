import { attributePower } from '../log/attribute-power.ts';
import { type Log, NODE_ROLES, rowAtOrAfter, type SensorSeries } from '../log/log.ts';
import { BASELINE_S } from '../procedure/plans.ts';
import type { Job, Recording } from './job.ts';
import { isGapRow, nodeColumn, type SampleRow, type SampleTable, tankColumn } from './samples.ts';

/** A short gap with the elements off hides nothing that a fit needs, and a new stretch would cost a new start. */
const LONGEST_BRIDGED_GAP_S = 900;
/** Without a flush, the start is checked as soon as every sensor has answered. */
const SHORTEST_FLUSH_S = 120;

type LogContext = Pick<Job, 'tank' | 'simulated' | 'test'> & { recording: Recording };

/** The recorded samples as one log for each stretch between gaps. Names are stable as the file grows. */
export function recordedLogs(table: SampleTable, context: LogContext, name: string = 'Guided test'): Log[] {
  return splitAtGaps(table)
    .map((rows) => withoutFlush(rows, context.test))
    .map((rows, index) => toLog(index === 0 ? name : `${name}, part ${index + 1}`, table, rows, context))
    .filter((log) => log.timeS.length > 1)
    .map((log) => withHindsight(log, context.recording));
}

/** The flush that the test asked for is no fault of the data, so the log begins with the quiet baseline after it. */
function withoutFlush(rows: SampleRow[], test: Job['test']): SampleRow[] {
  const [check, baseline] = test?.phases ?? [];
  if (!baseline?.endS || baseline.startS - check.startS < SHORTEST_FLUSH_S) return rows;
  const quietFromS = baseline.endS - BASELINE_S;
  return rows.filter(([timeS]) => Number(timeS) < check.startS || Number(timeS) > quietFromS);
}

/** What was written as the samples arrived is a first guess, where the power was inferred or assumed. */
function withHindsight(log: Log, { powerSplitInferred, unpowered }: Recording): Log {
  for (const { startS, endS } of unpowered) {
    const [from, to] = [rowAtOrAfter(log.timeS, startS), rowAtOrAfter(log.timeS, endS)];
    log.powerLowerW.fill(0, from, to);
    log.powerUpperW.fill(0, from, to);
  }
  if (!powerSplitInferred) return log;
  const totalW = log.powerLowerW.map((lowerW, row) => lowerW + log.powerUpperW[row]);
  return { ...log, ...attributePower(log, totalW) };
}

function splitAtGaps({ columns, rows }: SampleTable): SampleRow[][] {
  const powerColumns = [columns.indexOf('P_lower_W'), columns.indexOf('P_upper_W')];
  const isUnheated = (row: SampleRow): boolean => powerColumns.every((column) => row[column] === 0);
  const stretches: SampleRow[][] = [];
  let gapRows = 0;
  for (const row of rows) {
    if (isGapRow(row)) {
      gapRows++;
      continue;
    }
    const last = stretches.at(-1)?.at(-1);
    const bridged =
      last && gapRows === 1 && isUnheated(last) && Number(row[0]) - Number(last[0]) <= LONGEST_BRIDGED_GAP_S;
    if (last && (gapRows === 0 || bridged)) stretches[stretches.length - 1].push(row);
    else stretches.push([row]);
    gapRows = 0;
  }
  return stretches;
}

/** A plain loop, because this runs beside the sampling and `Float64Array.from` takes many times as long. */
function columnAt(rows: SampleRow[], index: number): Float64Array {
  const values = new Float64Array(rows.length);
  for (let row = 0; row < rows.length; row++) values[row] = rows[row][index] ?? Number.NaN;
  return values;
}

function toLog(name: string, { columns }: SampleTable, rows: SampleRow[], context: LogContext): Log {
  const { recording, tank, simulated } = context;
  const column = (title: string): Float64Array | undefined => {
    const index = columns.indexOf(title);
    return index < 0 ? undefined : columnAt(rows, index);
  };
  const filled = (value: number): Float64Array => new Float64Array(rows.length).fill(value);
  const sensor = (title: string, about: Omit<SensorSeries, 'temperatureC'>): SensorSeries[] => {
    const temperatureC = column(title);
    return temperatureC ? [{ ...about, temperatureC }] : [];
  };
  const roomC = column('T_ambient_C');
  const roomMeasured = roomC?.some(Number.isFinite) ?? false;
  const statedRoomC = tank.ambientC === undefined ? undefined : filled(tank.ambientC);
  return {
    name,
    timeS: columnAt(rows, 0),
    originEpochMs: recording.originEpochMs,
    sensors: [
      ...NODE_ROLES.flatMap((role) => sensor(nodeColumn(role), { role, name: nodeColumn(role) })),
      ...recording.tankSensors.flatMap((about, index) => sensor(tankColumn(index), { role: 'tank', ...about })),
    ],
    powerLowerW: column('P_lower_W') ?? filled(0),
    powerUpperW: column('P_upper_W') ?? filled(0),
    powerSource: recording.powerSource,
    powerSplitInferred: recording.powerSplitInferred,
    ambientC: roomMeasured ? roomC : statedRoomC,
    ambientSource: roomMeasured ? 'measured' : statedRoomC ? 'assumed' : 'missing',
    inletC: column('T_inlet_C'),
    flowLMin: column('flow_L_min'),
    exclusions: [],
    simulated,
  };
}
