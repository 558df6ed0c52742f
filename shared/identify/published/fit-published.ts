import type { Log } from '../../log/log.ts';
import { totalLossWPerK } from '../../tank/parameters.ts';
import type { FitSettings, Interval, OneNodeEstimate, ThreeNodeEstimate } from '../result.ts';
import { oneNodeEquations, THREE_NODE_UNKNOWNS, threeNodeEquations } from './equations.ts';
import { regress } from './regression.ts';

export const PUBLISHED_STEP_S = 300;

/** Errors that leave no residual, as shares of a value (95%). */
const ASSUMED_POWER_DOUBT = 0.15;
const LABEL_VOLUME_DOUBT = 0.08;
const AMBIENT_DOUBT: Record<Log['ambientSource'], number> = { measured: 0, assumed: 0.12, missing: 0.3 };

/** Multiples of the regression's bias bound that cover the truth; see test/bench/findings.bench.ts. */
const VOLUME_BOUNDS = 1.5;
const CONDUCTANCE_BOUNDS = 0.75;
const ONE_NODE_BOUNDS = 1.5;

interface Doubts {
  volume: number;
  conductance: number;
}

function doubtsOf(grids: Log[]): Doubts {
  const power = grids.some(({ powerSource }) => powerSource === 'assumed') ? ASSUMED_POWER_DOUBT : 0;
  const ambient = grids.reduce((most, { ambientSource }) => Math.max(most, AMBIENT_DOUBT[ambientSource]), 0);
  return { volume: power, conductance: Math.hypot(power, ambient) };
}

/** The truth is positive, so a positive estimate's interval ends at zero. A negative one keeps its whole width. */
function around(value: number, ...halfWidths: number[]): Interval {
  const halfWidth = Math.hypot(...halfWidths);
  return [value < 0 ? value - halfWidth : Math.max(0, value - halfWidth), value + halfWidth];
}

export function fitPublishedOneNode(grids: Log[], stepS: number): OneNodeEstimate | null {
  const regression = regress(oneNodeEquations(grids, stepS), 2);
  if (!regression) return null;
  const [V, U] = regression.weights;
  const doubts = doubtsOf(grids);
  return {
    parameters: { V, U },
    intervals: {
      V: around(V, ONE_NODE_BOUNDS * regression.biasBound([1, 0]), doubts.volume * V),
      U: around(U, ONE_NODE_BOUNDS * regression.biasBound([0, 1]), doubts.conductance * U),
    },
  };
}

export function fitPublishedThreeNode(grids: Log[], stepS: number, settings: FitSettings): ThreeNodeEstimate | null {
  const { volumeM3, volumeFromLabel } = settings;
  const regression = regress(threeNodeEquations(grids, stepS, volumeM3), THREE_NODE_UNKNOWNS.length);
  if (!regression) return null;
  const [U_l, U_m, U_u, K_ml, K_um, V_m, V_u] = regression.weights;
  const parameters = { V_l: volumeM3 - V_m - V_u, V_m, V_u, U_l, U_m, U_u, K_ml, K_um };
  const doubts = doubtsOf(grids);
  const labelDoubt = volumeFromLabel ? LABEL_VOLUME_DOUBT : 0;
  const boundOfSum = (names: string[]): number =>
    regression.biasBound(THREE_NODE_UNKNOWNS.map((name) => (names.includes(name) ? 1 : 0)));
  const volume = (name: 'V_m' | 'V_u'): Interval =>
    around(parameters[name], VOLUME_BOUNDS * boundOfSum([name]), doubts.volume * parameters[name]);
  const conductance = (value: number, ...names: string[]): Interval =>
    around(value, CONDUCTANCE_BOUNDS * boundOfSum(names), doubts.conductance * value, labelDoubt * value);
  return {
    parameters,
    intervals: {
      V_l: around(
        parameters.V_l,
        VOLUME_BOUNDS * boundOfSum(['V_m', 'V_u']),
        doubts.volume * (V_m + V_u),
        labelDoubt * volumeM3,
      ),
      V_m: volume('V_m'),
      V_u: volume('V_u'),
      U_l: conductance(U_l, 'U_l'),
      U_m: conductance(U_m, 'U_m'),
      U_u: conductance(U_u, 'U_u'),
      K_ml: conductance(K_ml, 'K_ml'),
      K_um: conductance(K_um, 'K_um'),
      UA: conductance(totalLossWPerK(parameters), 'U_l', 'U_m', 'U_u'),
    },
  };
}
