import { clamp, mean } from '../../numerics/basics.ts';
import type { NodeTriple } from '../../tank/node-models.ts';
import { type ThreeNodeParameters, totalVolumeM3 } from '../../tank/parameters.ts';
import { JOULES_PER_KWH } from '../../tank/units.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import type { HourForecast } from '../draws/forecast.ts';
import { isThreeNode } from './dynamics.ts';
import type { MpcProblem, Reserve } from './mpc.ts';

export const TUNINGS = ['comfort', 'published'] as const;
export type Tuning = (typeof TUNINGS)[number];

/** Everything about a plan that no tuning chooses. */
export type Situation = Pick<
  MpcProblem,
  'model' | 'stepS' | 'maxPowerW' | 'ambientC' | 'inletC' | 'startC' | 'pricePerKWh' | 'band' | 'sharedDuty'
> & { capC: number; draws: HourForecast[] };

/** The paper gives no weights. These reproduce its savings, with prices in dollars. */
const PUBLISHED_LAMBDA = { oneNode: 3e-4, threeNode: 3e-3 };

/**
 * The comfort weights, per K² and step, as multiples of what it costs to warm the heated water by 1 K at the mean price.
 * In that unit they hold for any currency and tank size.
 */
const COMFORT_WEIGHTS = { oneNode: 0.02, threeNode: 0.1, reserve: 0.005, ordering: 20 };
const COMFORT_BETA = 3;
/** The reserve covers a busy day's hour: the mean and this many standard deviations. */
const RESERVE_DEVIATIONS = 2;
const RESERVE_AHEAD_S = 1800;
/** As shares of the heated water: about one unannounced shower, and the most that a tank can deliver hot. */
const RESERVE_RANGE = [1 / 3, 0.7] as const;
/** A rising front smears as if the tank were this many mixed layers. */
const SMEAR_LAYERS = 20;

/** Mixes inverted nodes as buoyancy would, keeping their heat. */
export function orderNodes({ V_l, V_m, V_u }: ThreeNodeParameters, [lowerC, middleC, upperC]: number[]): NodeTriple {
  const bottomC = (V_l * lowerC + V_m * middleC) / (V_l + V_m);
  const topC = (V_m * middleC + V_u * upperC) / (V_m + V_u);
  const allC = (V_l * lowerC + (V_m + V_u) * topC) / (V_l + V_m + V_u);
  return [
    Math.min(lowerC, bottomC, allC),
    Math.max(Math.min(middleC, topC), Math.min(bottomC, allC)),
    Math.max(upperC, topC, allC),
  ];
}

function publishedProblem({ draws, capC: _uncapped, ...situation }: Situation): MpcProblem {
  const { model, startC } = situation;
  return {
    ...situation,
    startC: isThreeNode(model) ? orderNodes(model, startC) : startC,
    flowLMin: draws.map(({ meanL }) => meanL / 60),
    substeps: 'auto',
    lambda: isThreeNode(model) ? PUBLISHED_LAMBDA.threeNode : PUBLISHED_LAMBDA.oneNode,
    beta: 1,
    orderingWeight: Infinity,
  };
}

/** The logistic curve that is closest to the normal distribution's. */
const normalShareBelow = (deviations: number): number => 1 / (1 + Math.exp(-1.702 * deviations));

/** After `burstM3` has left at once, the outlet gives the water that lay that far down, smeared as it rose. */
function reserveFor(model: ThreeNodeParameters, burstM3: number, { band, inletC }: Situation, weight: number): Reserve {
  const smearM3 = Math.sqrt((burstM3 * totalVolumeM3(model)) / SMEAR_LAYERS);
  const [upper, heated, whole] = [model.V_u, model.V_u + model.V_m, totalVolumeM3(model)].map((depthM3) =>
    normalShareBelow((depthM3 - burstM3) / smearM3),
  );
  return { shares: [whole - heated, heated - upper, upper], leastC: band.lowC - (1 - whole) * inletC, weight };
}

/** An hourly mean is a trickle that the elements keep up with, but people take it in minutes. The reserve is for that. */
function reservesFor(model: ThreeNodeParameters, situation: Situation, weight: number): Reserve[] {
  const [leastM3, mostM3] = RESERVE_RANGE.map((share) => share * (model.V_m + model.V_u));
  const busyM3 = situation.draws.map(({ meanL, spreadL }) => (meanL + RESERVE_DEVIATIONS * spreadL) / 1000);
  const stepsAhead = Math.ceil(RESERVE_AHEAD_S / situation.stepS);
  return busyM3.map((_, step) => {
    const burstM3 = clamp(Math.max(...busyM3.slice(step, step + stepsAhead)), leastM3, mostM3);
    return reserveFor(model, burstM3, situation, weight);
  });
}

function comfortProblem(situation: Situation): MpcProblem {
  const { model, pricePerKWh, capC } = situation;
  const heatedM3 = isThreeNode(model) ? model.V_m + model.V_u : model.V;
  const usualPrice = mean(pricePerKWh.map(Math.abs)) || 1;
  const kelvinCost = (usualPrice * heatedM3 * WATER_HEAT_CAPACITY_J_M3_K) / JOULES_PER_KWH;
  return {
    ...publishedProblem(situation),
    lambda: kelvinCost * (isThreeNode(model) ? COMFORT_WEIGHTS.threeNode : COMFORT_WEIGHTS.oneNode),
    beta: COMFORT_BETA,
    orderingWeight: kelvinCost * COMFORT_WEIGHTS.ordering,
    capC,
    reserves: isThreeNode(model) ? reservesFor(model, situation, kelvinCost * COMFORT_WEIGHTS.reserve) : undefined,
  };
}

export const tunedProblem = (tuning: Tuning, situation: Situation): MpcProblem =>
  tuning === 'published' ? publishedProblem(situation) : comfortProblem(situation);
