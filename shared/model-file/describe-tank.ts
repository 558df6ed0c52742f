import type { FitRequest, Interval } from '../identify/result.ts';
import type { Finding } from '../log/finding.ts';
import type { Log } from '../log/log.ts';
import { ROOM_RANGE_C, USUAL_INLET_C, USUAL_ROOM_C } from '../tank/surroundings.ts';
import { DEFAULT_LIMIT_C, expectedElementW, type TankSpec } from '../tank/tank-spec.ts';
import type { ModelFile, ModelTank } from './schema.ts';

const USUAL_ELEMENT_W = 4500;
const USUAL_COMFORT_C = 40.6;
const USUAL_HEIGHT_PER_DIAMETER = 2.6;

/** Readings outside these are a probe's or a meter's fault. */
const ELEMENT_RANGE_W: Interval = [50, 100_000];
const INLET_RANGE_C: Interval = [0, 70];

type Column = Float64Array | undefined;

/** Measured values come first, then stated ones; whatever is left is a usual value, listed in `assumed`. */
export function describeTank(
  { logs, volumeM3, volumeFromLabel, inletC }: FitRequest,
  spec?: TankSpec,
  fittedInletC?: number,
): ModelTank {
  const assumed: ModelTank['assumed'] = volumeFromLabel ? ['volumeM3'] : [];
  const settle = <Value>(key: ModelTank['assumed'][number], known: Value | undefined, usual: Value): Value => {
    if (known === undefined) assumed.push(key);
    return known ?? usual;
  };
  const metered = logs.filter((log) => log.powerSource === 'measured');
  const statedW = spec && expectedElementW(spec);
  const usualW = runningPowerW(logs.flatMap((log) => [log.powerLowerW, log.powerUpperW])) ?? USUAL_ELEMENT_W;
  const measuredAmbientC = meanOf(
    logs.filter((log) => log.ambientSource === 'measured').map((log) => log.ambientC),
    ROOM_RANGE_C,
  );
  const typedAmbientC =
    meanOf(
      logs.map((log) => log.ambientC),
      ROOM_RANGE_C,
    ) ?? spec?.ambientC;
  const limitC = settle('limitC', spec?.limitC, DEFAULT_LIMIT_C);
  return {
    volumeM3,
    lowerElementW: settle('lowerElementW', runningPowerW(metered.map((log) => log.powerLowerW)) ?? statedW, usualW),
    upperElementW: settle('upperElementW', runningPowerW(metered.map((log) => log.powerUpperW)) ?? statedW, usualW),
    wiring: settle('wiring', spec?.wiring, 'independent'),
    simultaneous: settle('simultaneous', spec?.simultaneous, false),
    heightM: settle('heightM', spec?.heightM, usualHeightM(volumeM3)),
    ambientC: settle('ambientC', measuredAmbientC, typedAmbientC ?? USUAL_ROOM_C),
    inletC: settle(
      'inletC',
      inletC ?? (fittedInletC && hundredths(fittedInletC)) ?? spec?.inletC ?? drawnInletC(logs),
      USUAL_INLET_C,
    ),
    comfortC: settle('comfortC', undefined, Math.min(USUAL_COMFORT_C, limitC - 5)),
    limitC,
    assumed,
  };
}

/** The coldest and hottest water in the readings that were neither excluded nor found faulty. */
export function coveredRange(logs: Log[], findings: Finding[]): ModelFile['validRange'] {
  const faults = findings.flatMap(({ code, marks = [] }) => (code === 'sensor-fault' ? marks : []));
  let minC = Number.POSITIVE_INFINITY;
  let maxC = Number.NEGATIVE_INFINITY;
  for (const { sensors, timeS, exclusions } of logs) {
    for (const { name, temperatureC } of sensors) {
      const skipped = [...exclusions, ...faults.filter(({ sensorName }) => sensorName === name)];
      for (let row = 0; row < temperatureC.length; row++) {
        const valueC = temperatureC[row];
        if (!(valueC < minC || valueC > maxC)) continue;
        if (skipped.some(({ startS, endS }) => timeS[row] >= startS && timeS[row] <= endS)) continue;
        minC = Math.min(minC, valueC);
        maxC = Math.max(maxC, valueC);
      }
    }
  }
  return minC <= maxC ? { minC: hundredths(minC), maxC: hundredths(maxC) } : null;
}

const hundredths = (value: number): number => Math.round(value * 100) / 100;

function usualHeightM(volumeM3: number): number {
  return hundredths(Math.cbrt((4 * volumeM3 * USUAL_HEIGHT_PER_DIAMETER ** 2) / Math.PI));
}

/** The mean of the values within a range, which passes over NaN. */
function meanOf(columns: Column[], [lowest, highest]: Interval): number | undefined {
  let total = 0;
  let count = 0;
  for (const column of columns) {
    for (let row = 0; column && row < column.length; row++) {
      if (!(column[row] >= lowest && column[row] <= highest)) continue;
      total += column[row];
      count++;
    }
  }
  return count > 0 ? hundredths(total / count) : undefined;
}

/** The second pass drops the rows in which the element ran for only part of the time. */
function runningPowerW(columns: Column[]): number | undefined {
  const roughW = meanOf(columns, ELEMENT_RANGE_W);
  return roughW && meanOf(columns, [0.9 * roughW, ELEMENT_RANGE_W[1]]);
}

/** An inlet probe reads the mains only while water flows past it. */
function drawnInletC(logs: Log[]): number | undefined {
  return meanOf(
    logs.map(({ inletC, flowLMin }) => flowLMin && inletC?.filter((_, row) => flowLMin[row] > 0)),
    INLET_RANGE_C,
  );
}
