// What a logger would record of a house in everyday use.
import type { Log } from '../../../shared/log/log.ts';
import { House } from './house.ts';
import { DAY_S } from './household.ts';
import type { ElementName, HouseSpec } from './random-house.ts';

export type Law = (house: House) => Record<ElementName, number>;

/**
 * Thermostats of 46.1 to 51.7 °C, the upper one first, that feel the water at the middle and upper probes' heights.
 * The lower element runs only while `mayHeat`, and fills the tank while `topsUp`.
 */
export function thermostats({ mayHeat = (_timeS: number) => true, topsUp = (_timeS: number) => false } = {}): Law {
  const calls = { lower: false, upper: false };
  return ({ spec, water, timeS }) => {
    for (const element of spec.elements) {
      const feltC = water.temperatureAtC(spec.probes[element === 'lower' ? 'middle' : 'upper'].heightFraction);
      const onC = element === 'lower' && topsUp(timeS) ? 50.5 : 46.1;
      calls[element] = feltC < (calls[element] ? 51.7 : onC);
    }
    const lower = calls.lower && !calls.upper && mayHeat(timeS);
    return { lower: lower ? spec.elementW : 0, upper: calls.upper ? spec.elementW : 0 };
  };
}

/** The lower element runs from midnight to 07:00, and tops up in the last 90 minutes. */
export const nightRateSwitch = (): Law =>
  thermostats({ mayHeat: (timeS) => timeS % DAY_S < 7 * 3600, topsUp: (timeS) => timeS % DAY_S >= 5.5 * 3600 });

interface LogOptions {
  days?: number;
  rowS?: number;
  /** Days that pass before the log begins. */
  settleDays?: number;
  law?: Law;
  /** Called before each logged step, to break something or to note the truth. */
  onRow?: (house: House, row: number) => void;
}

/** `dailyL` is what truly left the tank. The house can be stepped, or logged, further. */
export function everydayLog(
  from: HouseSpec | House,
  { days = 7, rowS = 30, settleDays = 1, law = nightRateSwitch(), onRow }: LogOptions = {},
): { log: Log; house: House; dailyL: number } {
  const house = from instanceof House ? from : new House(from);
  const { spec } = house;
  for (let doneS = 0; doneS < settleDays * DAY_S; doneS += rowS) house.step(law(house), rowS);
  const rows = Math.round((days * DAY_S) / rowS);
  const column = () => new Float64Array(rows);
  const log: Log = {
    name: `house ${spec.seed}`,
    timeS: column().map((_, row) => row * rowS),
    originEpochMs: house.timeS * 1000,
    sensors: spec.fitted.map((role) => ({ role, name: role, temperatureC: column() })),
    powerLowerW: column(),
    powerUpperW: column(),
    powerSource: spec.meters.power ? 'measured' : 'assumed',
    powerSplitInferred: false,
    ambientSource: spec.meters.room ? 'measured' : 'missing',
    ...(spec.meters.room && { ambientC: column() }),
    ...(spec.meters.inlet && { inletC: column() }),
    ...(spec.meters.flow && { flowLMin: column() }),
    exclusions: [],
    simulated: true,
  };
  const drawnBeforeL = house.totals.drawnL;
  let readings = house.read();
  for (let row = 0; row < rows; row++) {
    onRow?.(house, row);
    for (const { role, temperatureC } of log.sensors) temperatureC[row] = readings.temperaturesC[role];
    if (log.ambientC) log.ambientC[row] = readings.ambientC;
    if (log.inletC) log.inletC[row] = readings.inletC;
    const relayW = law(house);
    readings = house.step(relayW, rowS);
    log.powerLowerW[row] = (readings.powerW ?? relayW).lower;
    log.powerUpperW[row] = (readings.powerW ?? relayW).upper;
    if (log.flowLMin) log.flowLMin[row] = readings.flowLMin;
  }
  return { log, house, dailyL: (house.totals.drawnL - drawnBeforeL) / days };
}
