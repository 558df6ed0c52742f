import * as z from 'zod';
import { layeredOf } from '../model-file/layered-of.ts';
import { checkLayered } from '../model-file/model-checks.ts';
import { hotWaterL } from '../tank/layers.ts';
import { totalVolumeM3 } from '../tank/parameters.ts';
import { Plant } from '../tank/plant.ts';
import { HIGHEST_FLOW_L_MIN } from '../tank/surroundings.ts';
import { DAY_S } from '../time.ts';
import { checked, checkedModel } from './checks.ts';
import { TankFitError } from './error.ts';
import type { SimulateOptions, Simulation } from './types.ts';

const MOST_STEPS = 200_000;
const LONGEST_RUN_S = 400 * DAY_S;

const temperatureC = z.number().min(-40).max(100);
const watts = z.number().min(0).max(100_000).default(0);

const stepSchema = z.strictObject({
  durationS: z.number().positive(),
  powerW: z.strictObject({ lower: watts, upper: watts }).prefault({}),
  flowLMin: z.number().min(0).max(HIGHEST_FLOW_L_MIN).default(0),
  ambientC: temperatureC.optional(),
  inletC: temperatureC.optional(),
});

const simulateSchema = z.strictObject({
  model: z.unknown(),
  startC: z.union([temperatureC.transform((waterC) => [waterC]), z.array(temperatureC).min(1).max(1000)]),
  steps: z
    .array(z.unknown())
    .max(MOST_STEPS)
    .pipe(z.array(stepSchema))
    .refine(
      (steps) => steps.reduce((total, { durationS }) => total + durationS, 0) <= LONGEST_RUN_S,
      'at most 400 days in all',
    ),
});

/** Runs the layered model free on given power and draws. The room and the inlet are the model's unless given. */
export function simulate(options: SimulateOptions): Simulation {
  const { model, startC, steps } = checked(simulateSchema, options);
  const file = checkedModel(model);
  const tank = layeredOf(file);
  const [damage] = checkLayered(tank, file.tank.volumeM3);
  if (damage) throw new TankFitError('refused', 'model.layered', damage.message);
  const plant = new Plant(tank, (height) => startC[Math.floor(height * startC.length)], 'fitted');
  let timeS = 0;
  return {
    layerHeights: plant.layerHeights,
    steps: steps.map(({ durationS, powerW, flowLMin, ambientC = file.tank.ambientC, inletC = file.tank.inletC }) => {
      plant.advance({ powerLowerW: powerW.lower, powerUpperW: powerW.upper, flowLMin, ambientC, inletC }, durationS);
      timeS += durationS;
      return {
        timeS,
        layersC: [...plant.layersC],
        probesC: Object.fromEntries(
          tank.sensors.map(({ name, heightFraction }) => [name, plant.temperatureAtC(heightFraction)]),
        ),
        outletC: plant.outletC,
        hotWaterL: hotWaterL(plant.layersC, plant.edges, totalVolumeM3(tank), inletC),
      };
    }),
  };
}
