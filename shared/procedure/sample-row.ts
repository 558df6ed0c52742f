import type { ElementPowers, Reading } from '../heater/heater.ts';
import { nodeColumn, type SampleRow, tankColumn } from '../job/samples.ts';
import { NODE_ROLES } from '../log/log.ts';
import { roundToDecimals } from '../numerics/basics.ts';
import { type GuardConfig, heatingFromW } from '../safety/config.ts';
import { ALL_OFF, type GuardState } from '../safety/guard.ts';
import { heatingW, meteredTotalW } from '../safety/switches.ts';
import { riseKPerS } from './guided/sample.ts';
import type { TestState } from './guided/state.ts';
import type { Rig } from './plans.ts';

/** Behind one relay and one meter, only the water can say which of two elements runs. */
export const isSplitInferred = ({ tank, heater }: Rig): boolean =>
  tank.wiring === 'single-relay' && heater.elements.length > 1 && heater.metering !== 'per-element';

/** The power of each element for the log: measured where it can be, and never what was merely commanded. */
export function loggedPowers(
  config: GuardConfig,
  { switches }: GuardState,
  reading: Reading,
  test: TestState,
  idleW: number,
): ElementPowers {
  const { lower, upper } = reading.powerW;
  if (lower !== null && upper !== null) return { lower, upper };
  const powersW = { ...ALL_OFF };
  const totalW = meteredTotalW(reading);
  const floorW = (watts: number): number => (watts > 0 && totalW !== null ? Math.max(0, watts - idleW) : watts);
  if (switches.length === 1) {
    const element = config.heater.elements.length > 1 && isUpperWarming(test) ? 'upper' : switches[0].element;
    return { ...powersW, [element]: floorW(heatingW(config, switches[0])) };
  }
  if (reading.powerW.total !== null && switches.every(({ commandedW }) => commandedW === 0)) {
    // One meter, and no switch that should be closed: a late reading belongs to the element that ran last.
    const [last] = switches.toSorted((first, second) => second.commandedAtS - first.commandedAtS);
    const { element } = switches.find(({ reportsOn }) => reportsOn) ?? last;
    return { ...powersW, [element]: floorW(heatingW(config, last)) };
  }
  for (const state of switches) powersW[state.element] = floorW(heatingW(config, state));
  return powersW;
}

/** A first guess, since stock thermostats run the upper element first. The job's logs decide it with hindsight. */
function isUpperWarming(test: TestState): boolean {
  const middleRiseK = (test.trail.at(-1)?.temperatures.middle ?? 0) - (test.start?.temperatures.middle ?? 0);
  return middleRiseK < 1 || riseKPerS(test, 'upper') > 2 * riseKPerS(test, 'middle');
}

/** What the meter shows with no element on: a display, a relay's coil. */
export function followIdleW({ tank }: GuardConfig, idleW: number, reading: Reading): number {
  const totalW = meteredTotalW(reading);
  return totalW !== null && totalW >= 0 && totalW < heatingFromW(tank) ? totalW : idleW;
}

const rounded = (value: number | null | undefined, decimals: number): number | null =>
  typeof value === 'number' && Number.isFinite(value) ? roundToDecimals(value, decimals) : null;

/** Temperatures go in as they were read, fault values too: the fit screens them, and raw data stays raw. */
export function sampleRow(columns: string[], timeS: number, reading: Reading, powersW: ElementPowers): SampleRow {
  const values: Record<string, number | null> = {
    time_s: timeS,
    P_lower_W: powersW.lower,
    P_upper_W: powersW.upper,
    T_ambient_C: reading.ambientC,
    T_inlet_C: reading.inletC,
    flow_L_min: reading.flowLMin,
  };
  for (const role of NODE_ROLES) values[nodeColumn(role)] = reading.nodesC[role];
  for (const [index, temperatureC] of reading.tankC.entries()) values[tankColumn(index)] = temperatureC;
  return columns.map((column) => rounded(values[column], column.startsWith('P_') ? 1 : 4));
}
