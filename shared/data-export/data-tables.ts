import { type CsvValue, csvRow } from '../csv.ts';
import { type StretchTraces, TRACED_MODELS, type TracedModel } from '../identify/traces.ts';
import { nodeColumn, tankColumn } from '../job/samples.ts';
import { type Log, NODE_ROLES, SIMULATED_COLUMN, sensorWithRole } from '../log/log.ts';
import { HOUR_S } from '../time.ts';

export const DATA_TABLES = ['cleaned', 'residuals'] as const;
export type DataTable = (typeof DATA_TABLES)[number];

type Rows = Iterable<CsvValue[]>;

const CHUNK_CHARACTERS = 2 ** 18;
/** What separates two logs whose own times overlap. */
const PAUSE_S = HOUR_S;

const MODEL_COLUMNS: Record<TracedModel, string> = { layered: 'layered', threeNode: 'three_node', oneNode: 'one_node' };

/** Drops the digits that a unit conversion leaves behind. */
const millionths = (value: number | undefined): number => Math.round((value ?? Number.NaN) * 1e6) / 1e6;

/** A million rows are written piece by piece, never held as one text. */
export async function* csvChunks(rows: Rows): AsyncGenerator<string> {
  let chunk = '';
  for (const row of rows) {
    chunk += csvRow(row);
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}

function logColumns(stretches: Log[]): [name: string, values: (log: Log) => Float64Array | undefined][] {
  const roles = NODE_ROLES.filter((role) => stretches.some((log) => sensorWithRole(log, role)));
  const further = stretches.flatMap(({ sensors }) =>
    sensors.filter(({ role }) => role === 'tank').map(({ name }) => name),
  );
  const columns: ReturnType<typeof logColumns> = [];
  for (const role of roles) columns.push([nodeColumn(role), (log) => sensorWithRole(log, role)?.temperatureC]);
  columns.push(['P_lower_W', (log) => log.powerLowerW], ['P_upper_W', (log) => log.powerUpperW]);
  columns.push(['T_ambient_C', (log) => log.ambientC]);
  if (stretches.some(({ compressorW }) => compressorW)) {
    columns.push(['P_compressor_W', (log) => log.compressorW]);
    if (stretches.some(({ flowLMin }) => flowLMin)) columns.push(['flow_L_min', (log) => log.flowLMin]);
    if (stretches.some(({ inletC }) => inletC)) columns.push(['T_inlet_C', (log) => log.inletC]);
  }
  for (const [index, name] of [...new Set(further)].entries()) {
    columns.push([tankColumn(index), (log) => log.sensors.find((sensor) => sensor.name === name)?.temperatureC]);
  }
  return columns;
}

/** The stretches as one log in TankFit's own format. A row that holds only its time lies between two stretches. */
export function* cleanedRows(stretches: Log[]): Rows {
  const columns = logColumns(stretches);
  const mark = stretches.some(({ simulated }) => simulated) ? ['simulated'] : [];
  yield ['time_s', ...columns.map(([name]) => name), 'log', ...mark.map(() => SIMULATED_COLUMN)];
  let shiftS = 0;
  let lastS: number | undefined;
  for (const stretch of stretches) {
    const { timeS, name } = stretch;
    if (lastS !== undefined) {
      if (timeS[0] + shiftS <= lastS) shiftS = lastS + PAUSE_S - timeS[0];
      yield [millionths((lastS + timeS[0] + shiftS) / 2), ...columns.map(() => null), null, ...mark];
    }
    const values = columns.map(([, valuesOf]) => valuesOf(stretch));
    for (let row = 0; row < timeS.length; row++) {
      yield [millionths(timeS[row] + shiftS), ...values.map((column) => millionths(column?.[row])), name, ...mark];
    }
    lastS = timeS[timeS.length - 1] + shiftS;
  }
}

/** A row for each reading, on its own log's time. A residual is the measured less the simulated temperature. */
export function* residualRows(stretches: StretchTraces[]): Rows {
  const models = TRACED_MODELS.filter((model) =>
    stretches.some(({ sensors }) => sensors.some(({ simulatedC }) => simulatedC[model])),
  );
  const modelColumns = models.flatMap((model) => [`${MODEL_COLUMNS[model]}_C`, `${MODEL_COLUMNS[model]}_residual_K`]);
  yield ['log', 'stretch', 'time_s', 'sensor', 'role', 'P_lower_W', 'P_upper_W', 'measured_C', ...modelColumns];
  for (const [index, { name: logName, timeS, powerLowerW, powerUpperW, sensors }] of stretches.entries()) {
    for (let row = 0; row < timeS.length; row++) {
      for (const { name, role, temperatureC, simulatedC } of sensors) {
        const measuredC = temperatureC[row];
        if (Number.isNaN(measuredC)) continue;
        const values = [powerLowerW[row], powerUpperW[row], measuredC];
        for (const model of models) {
          const valueC = simulatedC[model]?.[row] ?? Number.NaN;
          values.push(valueC, measuredC - valueC);
        }
        yield [logName, index + 1, millionths(timeS[row]), name, role, ...values.map(millionths)];
      }
    }
  }
}
