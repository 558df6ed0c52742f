import { roundToDigits } from '../numerics/basics.ts';
import {
  type LayeredParameters,
  type OneNodeParameters,
  type ThreeNodeParameters,
  totalLossWPerK,
  totalVolumeM3,
} from '../tank/parameters.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../tank/water.ts';
import { HOUR_S } from '../time.ts';

export interface GateProblem {
  code:
    | 'missing'
    | 'heat-pump'
    | 'not-finite'
    | 'unphysical-parameter'
    | 'volume-mismatch'
    | 'unstable'
    | 'failed-fit'
    | 'misfit'
    | 'trace';
  /** A clause without a full stop, such as "U_u is negative (-0.53 W/K)". */
  message: string;
}

/** A node model that is no further than this from its data is never said to miss it. */
export const LEAST_MISFIT_K = 5;

const VOLUME_TOLERANCE = 0.01;
/** One node is fitted freely, so an error in the element's power shows in its volume. */
const LARGEST_ONE_NODE_SHARE = 1.35;
/** Even a bare steel tank cools more slowly than this. */
const SHORTEST_TIME_CONSTANT_S = HOUR_S;

const rounded = (value: number, digits = 3): number => roundToDigits(value, digits);
const litres = (volumeM3: number): string =>
  Math.abs(volumeM3) < 10 ? `${rounded(volumeM3 * 1000, 4)} L` : `${volumeM3 < 0 ? 'under -' : 'over '}10000 L`;
const unphysical = (message: string): GateProblem => ({ code: 'unphysical-parameter', message });

export function checkOneNode(model: OneNodeParameters, tankM3: number, stepS: number): GateProblem[] {
  const problems = checkSigns(model);
  if (problems.length > 0) return problems;
  if (model.V > LARGEST_ONE_NODE_SHARE * tankM3) {
    problems.push({ code: 'volume-mismatch', message: `V is ${litres(model.V)} in a tank of ${litres(tankM3)}` });
  }
  return [...problems, ...checkLoss(model.U, model.V), ...checkStep('the node', model.V, model.U, stepS)];
}

export function checkThreeNode(model: ThreeNodeParameters, tankM3: number, stepS: number): GateProblem[] {
  const problems = checkSigns(model);
  if (problems.length > 0) return problems;
  return [
    ...checkVolumeSum(totalVolumeM3(model), tankM3),
    ...checkLoss(totalLossWPerK(model), totalVolumeM3(model)),
    ...checkStep('the lower node', model.V_l, model.U_l + model.K_ml, stepS),
    ...checkStep('the middle node', model.V_m, model.U_m + model.K_ml + model.K_um, stepS),
    ...checkStep('the upper node', model.V_u, model.U_u + model.K_um, stepS),
  ];
}

export function checkLayered(layered: LayeredParameters, tankM3: number): GateProblem[] {
  const { V_l, V_m, V_u, UA, axialWPerK, topCapShare, bottomCapShare } = layered;
  const problems = checkSigns({ V_l, V_m, V_u, UA, axialWPerK });
  if (problems.length > 0) return problems;
  if (![topCapShare, bottomCapShare].every((share) => share >= 0 && share <= 1)) {
    problems.push(unphysical("a cap's share of the loss is not between 0 and 1"));
  }
  if (layered.heatPump && !(layered.heatPump.span[0] < layered.heatPump.span[1])) {
    problems.push(unphysical("the condenser's top is not above its bottom"));
  }
  return [...problems, ...checkVolumeSum(totalVolumeM3(layered), tankM3)];
}

/** An error larger than the whole range of the readings. An older fit did not count it in its verdict. */
export function checkMisfit(rmseK: number | null, range: { minC: number; maxC: number } | null): GateProblem[] {
  if (rmseK === null || !range || rmseK <= Math.max(LEAST_MISFIT_K, range.maxC - range.minC)) return [];
  return [{ code: 'misfit', message: `it misses its own data by ${rounded(rmseK)} K` }];
}

function checkSigns(parameters: Record<string, number>): GateProblem[] {
  return Object.entries(parameters).flatMap(([name, value]): GateProblem[] => {
    if (!Number.isFinite(value)) return [{ code: 'not-finite', message: `${name} is not a finite number` }];
    if (name.startsWith('V')) return value > 0 ? [] : [unphysical(`${name} is not positive (${litres(value)})`)];
    return value >= 0 ? [] : [unphysical(`${name} is negative (${rounded(value)} W/K)`)];
  });
}

function checkVolumeSum(sumM3: number, tankM3: number): GateProblem[] {
  if (Math.abs(sumM3 - tankM3) <= VOLUME_TOLERANCE * tankM3) return [];
  return [
    { code: 'volume-mismatch', message: `the volumes add up to ${litres(sumM3)} in a tank of ${litres(tankM3)}` },
  ];
}

function checkLoss(lossWPerK: number, volumeM3: number): GateProblem[] {
  if (lossWPerK === 0) return [unphysical('the tank loses no heat at all')];
  if ((volumeM3 * WATER_HEAT_CAPACITY_J_M3_K) / lossWPerK >= SHORTEST_TIME_CONSTANT_S) return [];
  const loss = Number.isFinite(lossWPerK) ? `a loss of ${rounded(lossWPerK)} W/K` : 'its loss';
  return [unphysical(`${loss} would cool ${litres(volumeM3)} within an hour`)];
}

/** While no node gives up more than its whole excess in one step, Euler steps neither grow nor overshoot. */
function checkStep(node: string, volumeM3: number, conductanceWPerK: number, stepS: number): GateProblem[] {
  const longestS = (volumeM3 * WATER_HEAT_CAPACITY_J_M3_K) / conductanceWPerK;
  if (stepS <= longestS) return [];
  return [{ code: 'unstable', message: `${node} is unstable at a ${stepS} s step (limit ${rounded(longestS)} s)` }];
}
