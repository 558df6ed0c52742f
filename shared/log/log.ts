export const NODE_ROLES = ['lower', 'middle', 'upper'] as const;
export type NodeRole = (typeof NODE_ROLES)[number];
export const NODE_LABELS: Record<NodeRole, string> = { lower: 'Lower', middle: 'Middle', upper: 'Upper' };

/** `tank` is any further sensor on the tank. */
export type SensorRole = NodeRole | 'tank';

export interface SensorSeries {
  role: SensorRole;
  /** The column or channel, as the user knows it. */
  name: string;
  temperatureC: Float64Array;
  /** The share of the tank's water that lies below the sensor, where it is known. */
  heightFraction?: number;
}

export interface TimeSpan {
  startS: number;
  endS: number;
}

/** A span that no fit may use. The samples stay in the log, so an exclusion can be taken back. */
export interface Exclusion extends TimeSpan {
  reason: string;
}

/** What a heater's electricity feeds. */
export const HEATER_KINDS = ['elements', 'heat-pump', 'hybrid'] as const;
export type HeaterKind = (typeof HEATER_KINDS)[number];

export type Provenance = 'measured' | 'assumed' | 'missing';

/**
 * One stretch of one tank: live, simulated or imported. All columns have one length, and NaN means "no reading".
 * Temperatures are readings at `timeS`; power and flow hold until the next row.
 */
export interface Log {
  name: string;
  /** Strictly increasing, with any origin. */
  timeS: Float64Array;
  /** The wall-clock time at which `timeS` is 0, where it is known. */
  originEpochMs?: number;
  /** At most one of each node role, then the `tank` sensors from bottom to top. */
  sensors: SensorSeries[];
  /** The lower element heats the middle node. Zeros where `powerSource` is `missing`. */
  powerLowerW: Float64Array;
  powerUpperW: Float64Array;
  /** A compressor's electricity, `standbyW` included, and 0 while it is off. Absent where none seems to have run. */
  compressorW?: Float64Array;
  /** What a heater with a compressor draws while nothing runs. */
  standbyW?: number;
  /** Present where the user has said so. */
  statedKind?: HeaterKind;
  powerSource: Provenance;
  /** True where one meter's power was given to an element by which zone warmed. */
  powerSplitInferred: boolean;
  /** Absent only where `ambientSource` is `missing`. */
  ambientC?: Float64Array;
  ambientSource: Provenance;
  inletC?: Float64Array;
  flowLMin?: Float64Array;
  exclusions: Exclusion[];
  simulated: boolean;
}

/** A log file that has a column of this name came from a simulator. */
export const SIMULATED_COLUMN = 'simulated_data';

export function sensorWithRole(log: Log, role: NodeRole): SensorSeries | undefined {
  return log.sensors.find((sensor) => sensor.role === role);
}

/** The electricity of all sources in one row. */
export const totalPowerW = ({ powerLowerW, powerUpperW, compressorW }: Log, row: number): number =>
  powerLowerW[row] + powerUpperW[row] + (compressorW ? compressorW[row] : 0);

export function durationS({ timeS }: Log): number {
  return timeS.length === 0 ? 0 : timeS[timeS.length - 1] - timeS[0];
}

/** The first row at or after `atS`; the row count where there is none. */
export function rowAtOrAfter(timeS: ArrayLike<number>, atS: number): number {
  let low = 0;
  let high = timeS.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (timeS[middle] < atS) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A view of rows `from` up to but not including `to`. Times keep their origin, and nothing is copied. */
export function sliceLog(log: Log, from: number, to: number): Log {
  return {
    ...log,
    timeS: log.timeS.subarray(from, to),
    sensors: log.sensors.map((sensor) => ({ ...sensor, temperatureC: sensor.temperatureC.subarray(from, to) })),
    powerLowerW: log.powerLowerW.subarray(from, to),
    powerUpperW: log.powerUpperW.subarray(from, to),
    compressorW: log.compressorW?.subarray(from, to),
    ambientC: log.ambientC?.subarray(from, to),
    inletC: log.inletC?.subarray(from, to),
    flowLMin: log.flowLMin?.subarray(from, to),
  };
}

export function coversLog({ startS, endS }: Pick<Exclusion, 'startS' | 'endS'>, { timeS }: Log): boolean {
  return startS <= timeS[0] && endS >= timeS[timeS.length - 1];
}

/** A job keeps a log that a fit leaves out in its list, without rows. */
export const withRows = (logs: Log[]): Log[] => logs.filter(({ timeS }) => timeS.length > 0);
