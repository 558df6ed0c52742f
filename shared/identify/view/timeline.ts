import { durationS, type Log, NODE_LABELS, type SensorRole, type SensorSeries, type TimeSpan } from '../../log/log.ts';
import { sum } from '../../numerics/basics.ts';
import { thinnedRows } from '../../numerics/thin.ts';
import { HOUR_S } from '../../time.ts';

/** Where a log lies when a job's logs are laid end to end on one axis of hours. */
export interface LogPlace extends TimeSpan {
  name: string;
  fromH: number;
}

/** A thinned series over that axis, with NaN between its parts. */
export interface Line {
  hours: Float64Array;
  values: Float64Array;
}

export interface LinePart {
  place: LogPlace;
  timeS: Float64Array;
  values: Float64Array;
}

export interface SensorLabel {
  role: SensorRole;
  label: string;
}

const SPACING_SHARE = 0.015;
/** Enough to zoom in tenfold on a wide screen before the thinning shows. */
const BUCKETS = 8000;

/** Node sensors go by their role, since each log may have its own name for them. */
export const labelOf = ({ role, name }: Pick<SensorSeries, 'role' | 'name'>): string =>
  role === 'tank' ? name : NODE_LABELS[role];

/** Each sensor once: the upper, middle and lower ones, then the others. */
export function sensorLabels(logs: Log[]): SensorLabel[] {
  const all = ['upper', 'middle', 'lower', 'tank'].flatMap((role) =>
    logs.flatMap(({ sensors }) => sensors.filter((sensor) => sensor.role === role)),
  );
  return [...new Map(all.map((sensor) => [labelOf(sensor), { role: sensor.role, label: labelOf(sensor) }])).values()];
}

export function placeLogs(logs: Log[]): LogPlace[] {
  const spacingS = SPACING_SHARE * sum(logs.map(durationS));
  let atS = 0;
  return logs.map((log) => {
    const startS = log.timeS.at(0) ?? 0;
    const place = { name: log.name, startS, endS: startS + durationS(log), fromH: atS / HOUR_S };
    atS += durationS(log) + spacingS;
    return place;
  });
}

export const hoursAt = ({ fromH, startS }: LogPlace, atS: number): number => fromH + (atS - startS) / HOUR_S;
export const secondsAt = ({ fromH, startS }: LogPlace, hours: number): number => startS + (hours - fromH) * HOUR_S;

/** The part of each log that lies between two points of the axis. */
export function spansBetween(places: LogPlace[], [fromH, toH]: [number, number]): (TimeSpan & { logName: string })[] {
  return places
    .map((place) => ({
      logName: place.name,
      startS: Math.max(place.startS, secondsAt(place, fromH)),
      endS: Math.min(place.endS, secondsAt(place, toH)),
    }))
    .filter(({ startS, endS }) => startS < endS);
}

export function joinLine(parts: LinePart[]): Line {
  const rowCount = sum(parts.map(({ timeS }) => timeS.length));
  const hours: number[] = [];
  const values: number[] = [];
  for (const part of parts.filter(({ timeS }) => timeS.length > 0)) {
    for (const row of thinnedRows(part.timeS, [part.values], Math.ceil((BUCKETS * part.timeS.length) / rowCount))) {
      hours.push(hoursAt(part.place, part.timeS[row]));
      values.push(Number.isFinite(part.values[row]) ? part.values[row] : Number.NaN);
    }
    hours.push(hours[hours.length - 1]);
    values.push(Number.NaN);
  }
  return { hours: Float64Array.from(hours), values: Float64Array.from(values) };
}
