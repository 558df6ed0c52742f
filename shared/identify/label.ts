import { THREE_NODE_NAMES } from '../tank/parameters.ts';
import { labelParameters } from '../tank/typical-tank.ts';
import { finding } from './findings/catalogue.ts';
import type { Quantity } from './refined/doubt.ts';
import { intervalAround } from './refined/intervals.ts';
import { reduceToOneNode, reduceToThreeNodes } from './refined/reduce.ts';
import { LOSS_PRIOR_SPREAD } from './refined/tank-unknowns.ts';
import type { FitResult, Interval, LayeredFit } from './result.ts';

/** How much each quantity varies among tanks of one size: the standard deviation of its logarithm. */
const SPREAD_AMONG_TANKS: Record<Quantity, number> = {
  V: 0.1,
  V_l: 0.5,
  V_m: 0.25,
  V_u: 0.3,
  U: LOSS_PRIOR_SPREAD,
  UA: LOSS_PRIOR_SPREAD,
  U_l: 0.55,
  U_m: 0.55,
  U_u: 0.55,
  K_ml: 0.9,
  K_um: 0.9,
};

const NOT_MEASURED = finding(
  'not-measured',
  "This model was not measured. It is a typical tank of the label's size, and may be far from this one.",
  [],
);

/** What can be said of a tank from its size alone. It has seen no data, so it has no error. */
export function labelEstimates(volumeM3: number): FitResult & { layered: LayeredFit } {
  const parameters = labelParameters(volumeM3);
  const [oneNode, threeNode] = [reduceToOneNode(parameters), reduceToThreeNodes(parameters)];
  const values = { ...oneNode, ...threeNode, UA: parameters.UA };
  const interval = (name: Quantity): Interval => {
    const [low, high] = intervalAround(values[name], [[SPREAD_AMONG_TANKS[name], SPREAD_AMONG_TANKS[name]]]);
    return [low, name.startsWith('V') ? Math.min(high, volumeM3) : high];
  };
  const intervals = <Name extends Quantity>(names: Name[]): Record<Name, Interval> =>
    Object.fromEntries(names.map((name) => [name, interval(name)])) as Record<Name, Interval>;
  const quality = { rmseK: null, verdict: 'warn' as const, findings: [NOT_MEASURED] };
  return {
    method: 'label',
    oneNode: { parameters: oneNode, intervals: intervals(['V', 'U']), ...quality },
    threeNode: { parameters: threeNode, intervals: intervals([...THREE_NODE_NAMES, 'UA']), ...quality },
    layered: { parameters, rmseK: null, lossInterval: interval('UA') },
    findings: [NOT_MEASURED],
  };
}
