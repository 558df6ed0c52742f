import { isPowered } from '../../estimate/observation.ts';
import { ELEMENTS } from '../../heater/heater.ts';
import type { OneNodeParameters } from '../../tank/parameters.ts';
import { JOULES_PER_KWH } from '../../tank/units.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { type ControlSetup, fullPowerW } from '../setup.ts';
import type { LawInput } from './input.ts';
import type { Comparison, DriftState, Tally } from './state.ts';

// A control model's prediction error is large even when it is right, because its sensors sit in thermal boundaries.
// So the tank is compared with it only while the water above the lower element is one mixed body.

export const DRIFT_TALLY_S = 1200;
const MIXED_WITHIN_K = 1;
/** At rest the middle sensor sinks into the cold boundary below it, while the body above stays mixed. */
const RESTING_WITHIN_K = 8;
const LARGEST_DRAW_L = 1;
/** Without a flow meter, a draw shows as a fall at the bottom sensor. */
const DRAW_FALL_K = 0.25;
const LEAST_WARMING_K = 1;
/** A meter's idle reading is not heat. */
const LARGEST_IDLE_W = 10;

interface Check {
  /** How much expected change makes a verdict, and how much is remembered. */
  needed: number;
  remembered: number;
  /** The ratios of observed to expected that count as unchanged. */
  range: [number, number];
}

const COOLING: Check = { needed: 2, remembered: 8, range: [0.6, 1.5] };
const WARMING: Check = { needed: 8, remembered: 30, range: [0.7, 1.3] };
const POWER: Check = { needed: 2, remembered: 10, range: [0.85, 1.15] };

function add(sums: Comparison, observed: number, expected: number, { remembered }: Check): Comparison {
  const kept = Math.exp(-Math.abs(expected) / remembered);
  return { observed: sums.observed * kept + observed, expected: sums.expected * kept + expected };
}

export function compareTally(drift: DriftState, tally: Tally, endC: number[], { V, U }: OneNodeParameters): DriftState {
  const { startC, heatJ, drawnL, excessKS } = tally;
  const gapK = (nodesC: number[]): number => Math.abs(nodesC[2] - nodesC[1]);
  const drew = drawnL === null ? startC[0] - endC[0] > DRAW_FALL_K : drawnL > LARGEST_DRAW_L;
  const heated = heatJ > LARGEST_IDLE_W * DRIFT_TALLY_S;
  const expectedK = (heatJ - U * excessKS[2]) / (V * WATER_HEAT_CAPACITY_J_M3_K);
  const observedK = endC[2] - startC[2];
  const mixedAtStart = gapK(startC) < MIXED_WITHIN_K;
  if (heated) {
    // Even a draw too small for the bottom sensor would pass for slow warming, so this needs the flow meter.
    const telling =
      mixedAtStart && gapK(endC) < MIXED_WITHIN_K && drawnL !== null && !drew && expectedK > LEAST_WARMING_K;
    return {
      ...drift,
      resting: false,
      warmingK: telling ? add(drift.warmingK, observedK, expectedK, WARMING) : drift.warmingK,
    };
  }
  // The first quiet tally lets the probes settle, and only the later ones count.
  const resting = (drift.resting || mixedAtStart) && !drew && gapK(endC) < RESTING_WITHIN_K;
  const telling = resting && drift.resting && expectedK < 0;
  return {
    ...drift,
    resting,
    coolingK: telling ? add(drift.coolingK, -observedK, -expectedK, COOLING) : drift.coolingK,
  };
}

/** Counts an element only while it is fully on and drawing power; one that draws none is reported elsewhere. */
export function comparePower(
  drift: DriftState,
  { stepS, commandedW, meteredW }: LawInput,
  setup: ControlSetup,
): DriftState {
  let { energyKWh } = drift;
  const kWhPerW = stepS / JOULES_PER_KWH;
  for (const element of ELEMENTS) {
    const askedW = commandedW[element];
    const meterW = meteredW[element] ?? 0;
    if (askedW < fullPowerW(setup)[element] || !isPowered(meterW, askedW)) continue;
    energyKWh = { ...energyKWh, [element]: add(energyKWh[element], meterW * kWhPerW, askedW * kWhPerW, POWER) };
  }
  return { ...drift, energyKWh };
}

export interface DriftReport {
  /** `watching` until there is enough evidence about the tank itself. */
  status: 'watching' | 'matches' | 'drifted';
  /** Observed over expected; null without enough evidence. */
  ratios: Record<'cooling' | 'warming' | 'lowerPower' | 'upperPower', number | null>;
  /** One for each thing that has drifted, with what to do about it. */
  messages: string[];
}

export function driftReport({ coolingK, warmingK, energyKWh }: DriftState): DriftReport {
  const messages: string[] = [];
  const judge = (
    { observed, expected }: Comparison,
    { needed, range }: Check,
    subject: string,
    advice: string,
  ): number | null => {
    if (expected < needed) return null;
    const ratio = observed / expected;
    if (ratio < range[0] || ratio > range[1])
      messages.push(`${subject} ${Math.round(100 * ratio)}% of what is expected. ${advice}`);
    return ratio;
  };
  const checkElement = 'Check the supply voltage, the element and its rating in the heater profile.';
  const ratios = {
    cooling: judge(
      coolingK,
      COOLING,
      'The resting tank cools at',
      'Look for a leak, a circulating loop or changed insulation, then test the tank again.',
    ),
    warming: judge(
      warmingK,
      WARMING,
      'The heated tank warms at',
      'Look for sediment or a moved probe, then test the tank again.',
    ),
    lowerPower: judge(energyKWh.lower, POWER, 'The lower element draws', checkElement),
    upperPower: judge(energyKWh.upper, POWER, 'The upper element draws', checkElement),
  };
  const judged = ratios.cooling !== null || ratios.warming !== null;
  return { status: messages.length > 0 ? 'drifted' : judged ? 'matches' : 'watching', ratios, messages };
}
