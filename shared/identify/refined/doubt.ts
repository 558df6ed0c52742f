import { mean } from '../../numerics/basics.ts';
import {
  type LayeredParameters,
  type OneNodeParameters,
  type ThreeNodeParameters,
  totalVolumeM3,
} from '../../tank/parameters.ts';
import { measuredLoss } from './heat-pump-unknowns.ts';
import type { LayeredProblem } from './layered-problem.ts';
import type { Piece } from './pieces.ts';
import { isHeating } from './time-grid.ts';

export type Quantity = keyof OneNodeParameters | keyof ThreeNodeParameters | 'UA';

/** Standard deviations of a logarithm: how far the truth may lie below an estimate, and how far above. */
export type Doubt = [below: number, above: number];

/**
 * What remains when the covariance is small: physics that the readings do not reveal. Stirring below an element, and
 * a wall that follows the water closely, both pass for more water, so a heated volume's truth tends to lie below its
 * estimate. Set from `npm run bench -- accuracy --calibrate`; see docs/method.md.
 */
const MODEL_ERROR: Record<Quantity, Doubt> = {
  V: [0.05, 0.02],
  V_l: [0.06, 0.3],
  V_m: [0.045, 0.03],
  V_u: [0.1, 0.02],
  U: [0.07, 0.07],
  UA: [0.07, 0.07],
  U_l: [0.2, 0.2],
  U_m: [0.15, 0.15],
  U_u: [0.12, 0.12],
  K_ml: [0.2, 0.35],
  K_um: [0.2, 0.35],
};

/** The water between two sensors that start apart is a guess, and its settling can pass for loss or volume. */
const STRATIFIED_START = { volume: 0.02, other: 0.06 };
/** Where no heating began on an even tank, the volumes rest on that guess alone. */
const NO_EVEN_START = { volume: 0.1, other: 0.12 };
/** Days of use forget their start, but no model follows the mixing at the inlet exactly. */
const EVERYDAY_USE = { volume: 0.04, other: 0.09 };
/** With fewer than three probes and no meter, a draw that is misjudged passes for volume or loss. */
const FEW_PROBES = { volume: 0.06, other: 0.06 };
/** On laboratory days, a loss that no rest holds in place makes up for the water round the condenser. */
const LOSS_BESIDE_CONDENSER = 0.25;
const EVEN_WITHIN_K = 4;
/** How much the upper zone's volume varies among tanks, as a share of the whole. */
const UPPER_SHARE_SPREAD = 0.07;
const WARMED_K = 2;

/** A 240 V element gives 75% of its rating at 208 V, and seldom more than 110% on any supply. */
const ASSUMED_POWER: Doubt = [0.15, 0.05];
const INFERRED_SPLIT: Doubt = [0.03, 0.03];
const LABEL_VOLUME_SPREAD = 0.045;
const ASSUMED_AMBIENT_K = 2.5;

const wasHeated = ({ grid }: Piece): boolean => grid.ambientC.some((_, step) => isHeating(grid, step));

function startsEven({ channels }: Piece): boolean {
  const startsC = channels.map(({ firstC }) => firstC);
  return Math.max(...startsC) - Math.min(...startsC) < EVEN_WITHIN_K;
}

/** What the layered model's own simplifications add. */
export function modelDoubt(name: Quantity, tank: LayeredParameters, problem: LayeredProblem): Doubt[] {
  const spreads: number[] = [];
  const kind = name.startsWith('V') ? 'volume' : 'other';
  const heated = problem.data.pieces.filter(wasHeated);
  if (heated.some(({ isEveryday }) => isEveryday)) {
    spreads.push(EVERYDAY_USE[kind]);
    if (problem.data.sensors.length < 3 && heated.some(({ suspects }) => suspects.length > 0))
      spreads.push(FEW_PROBES[kind]);
  } else if (heated.length > 0 && !heated.some(startsEven)) spreads.push(NO_EVEN_START[kind]);
  else if (problem.thermoclines.length > 0) spreads.push(STRATIFIED_START[kind]);
  if ((name === 'V' || name === 'U') && !topWasWarmed(tank, problem.data.pieces)) {
    spreads.push((UPPER_SHARE_SPREAD * totalVolumeM3(tank)) / (tank.V_m + tank.V_u));
  }
  if (name.startsWith('U') && tank.heatPump && !measuredLoss(problem.data, problem.settings.volumeM3)) {
    spreads.push(LOSS_BESIDE_CONDENSER);
  }
  return [MODEL_ERROR[name], ...spreads.map((spread): Doubt => [spread, spread])];
}

/** Water that was already hot and stayed so has shown nothing of its volume. */
function topWasWarmed({ sensors }: LayeredParameters, pieces: Piece[]): boolean {
  const heights = sensors.map(({ heightFraction }) => heightFraction);
  const top = heights.indexOf(Math.max(...heights));
  return pieces.some(({ channels }) =>
    channels.some(({ sensor, firstC, meanC }) => sensor === top && Math.max(...meanC) > firstC + WARMED_K),
  );
}

/** Temperatures fix only power and loss over capacity, so a wrong input scales the answer and leaves no misfit. */
export function assumedDoubt(name: Quantity, tank: LayeredParameters, { data, settings }: LayeredProblem): Doubt[] {
  const heated = data.pieces.filter(wasHeated).map(({ log }) => log);
  const isLoss = name.startsWith('U');
  const heatedPerLower = (tank.V_m + tank.V_u) / tank.V_l;
  const doubts: Doubt[] = [];
  if (heated.some(({ powerSource }) => powerSource === 'assumed')) {
    const [below, above] = ASSUMED_POWER;
    // V_l is what the heated zones leave over, so it moves the other way, and further.
    const leftOver: Doubt = [above * heatedPerLower, Math.log1p(2 * below * heatedPerLower) / 2];
    doubts.push(name === 'V_l' || name === 'U_l' ? leftOver : ASSUMED_POWER);
  }
  if (heated.some(({ powerSplitInferred }) => powerSplitInferred) && (name === 'V_m' || name === 'V_u')) {
    doubts.push(INFERRED_SPLIT);
  }
  if (settings.volumeFromLabel && !['V', 'V_m', 'V_u'].includes(name)) {
    const spread = LABEL_VOLUME_SPREAD * (name === 'V_l' || name === 'U_l' ? totalVolumeM3(tank) / tank.V_l : 1);
    doubts.push([spread, spread]);
  }
  if (isLoss && data.pieces.some(({ log }) => log.ambientSource !== 'measured')) {
    const spread = ASSUMED_AMBIENT_K / Math.max(1, meanExcessK(data.pieces));
    doubts.push([spread, spread]);
  }
  return doubts;
}

/** How far the tank stood from the room's temperature, on average over time and sensors. */
function meanExcessK(pieces: Piece[]): number {
  let totalKS = 0;
  let totalS = 0;
  for (const { grid, channels } of pieces) {
    const lastsS = grid.edgesS[grid.edgesS.length - 1];
    const roomC = mean(grid.ambientC);
    totalKS += lastsS * mean(channels.map(({ meanC }) => Math.abs(mean(meanC) - roomC)));
    totalS += lastsS;
  }
  return totalKS / totalS;
}
