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

export const K = {
  w: 1,
  rw: 1,
  floor: 0.15,
  f: 1,
  sd: 2,
  most: 0.7,
  margin: 0,
  flow: 1,
  ahead: 3,
  beta: 1,
  disp: 20,
  w1: 1,
  back: 0,
};

/** The paper gives no weights. These reproduce its savings, with prices in dollars. */
const PUBLISHED_LAMBDA = { oneNode: 3e-4, threeNode: 3e-3 };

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
  const smearM3 = Math.sqrt((burstM3 * totalVolumeM3(model)) / K.disp);
  const [upper, heated, whole] = [model.V_u, model.V_u + model.V_m, totalVolumeM3(model)].map((depthM3) =>
    normalShareBelow((depthM3 - burstM3) / smearM3),
  );
  return {
    shares: [whole - heated, heated - upper, upper],
    leastC: band.lowC + K.margin - (1 - whole) * inletC,
    weight,
  };
}

function reservesFor(model: ThreeNodeParameters, situation: Situation, weight: number): Reserve[] {
  const { draws } = situation;
  const heatedM3 = model.V_m + model.V_u;
  const stepsAhead = K.ahead;
  return draws.map((_, step) => {
    const likelyL = Math.max(
      ...draws.slice(step, step + stepsAhead).map(({ meanL, spreadL }) => K.f * meanL + K.sd * spreadL),
    );
    return reserveFor(model, clamp(likelyL / 1000, K.floor * heatedM3, K.most * heatedM3), situation, weight);
  });
}

function comfortProblem(situation: Situation): MpcProblem {
  const { model, pricePerKWh } = situation;
  const published = publishedProblem(situation);
  const heatedM3 = isThreeNode(model) ? model.V_m + model.V_u : model.V;
  const kelvinCost = ((mean(pricePerKWh.map(Math.abs)) || 1) * heatedM3 * WATER_HEAT_CAPACITY_J_M3_K) / JOULES_PER_KWH;
  const lambda = kelvinCost * (isThreeNode(model) ? K.w : K.w1);
  return {
    ...published,
    flowLMin: published.flowLMin.map((flow) => flow * K.flow),
    lambda,
    beta: K.beta,
    orderingWeight: 20 * kelvinCost,
    capC: situation.capC,
    reserves: isThreeNode(model) ? reservesFor(model, situation, kelvinCost * K.rw) : undefined,
  };
}

export const tunedProblem = (tuning: Tuning, situation: Situation): MpcProblem =>
  tuning === 'published' ? publishedProblem(situation) : comfortProblem(situation);
