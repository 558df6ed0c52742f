import * as z from 'zod';
import { NODE_ROLES } from '../log/log.ts';
import { HIGHEST_LIMIT_C, HIGHEST_VALVED_LIMIT_C, WIRINGS } from '../tank/tank-spec.ts';
import { WATER_DENSITY_KG_M3, WATER_SPECIFIC_HEAT_J_KG_K } from '../tank/water.ts';
import { HOUR_S } from '../time.ts';
import { heatPumpFitSchema, heatPumpParametersSchema } from './heat-pump-schema.ts';

export const MODEL_FORMAT = 'tankfit-model';
export const MODEL_FORMAT_VERSION = 1;

export { MODEL_KEYS, MODEL_NAMES, type ModelKey } from './model-keys.ts';

export const MODEL_UNITS = {
  volume: 'm3',
  conductance: 'W/K',
  temperature: 'degC',
  power: 'W',
  time: 's',
  flow: 'L/min',
} as const;

const LONGEST_TRACE_STEPS = 1000;

const interval = z.tuple([z.number(), z.number()]).describe('A 95% interval: low, high.');
const errorK = z.number().nullable();
const temperatureC = z.number().min(-60).max(110);

const findingSchema = z.object({
  code: z.string(),
  severity: z.enum(['info', 'warn', 'fail']),
  message: z.string(),
  nextStep: z.string(),
});

const share = z.number().min(0).max(1).optional();
const shares = {
  fittedShare: share.describe('The share of the given rows that rmseK covers.'),
  validationShare: share.describe('The share of the held-out rows that validationRmseK covers.'),
};

const runSchema = z.object({
  log: z.int().min(0),
  startS: z.number(),
  endS: z.number(),
  startC: z.array(z.number()),
  inletC: temperatureC.optional(),
  draws: z
    .array(z.object({ startS: z.number(), endS: z.number(), litres: z.number().min(0).max(20_000) }))
    .optional()
    .describe('The estimated draws, where no meter measured them.'),
});

const quality = {
  rmseK: errorK.describe('The free-running error of this very model; null where it runs away or saw no data.'),
  validationRmseK: errorK.optional().describe('The same error on held-out data.'),
  ...shares,
  verdict: z.enum(['pass', 'warn', 'fail']),
  findings: z.array(findingSchema),
};

const zoneVolumes = { V_l: z.number(), V_m: z.number(), V_u: z.number() };

const oneNodeSchema = z.object({
  parameters: z.object({ V: z.number(), U: z.number() }),
  intervals: z.record(z.enum(['V', 'U']), interval),
  ...quality,
});

const threeNodeParameters = z.object({
  ...zoneVolumes,
  U_l: z.number(),
  U_m: z.number(),
  U_u: z.number(),
  K_ml: z.number(),
  K_um: z.number(),
});

const threeNodeSchema = z.object({
  parameters: threeNodeParameters,
  intervals: z.record(z.enum([...threeNodeParameters.keyof().options, 'UA']), interval),
  ...quality,
});

const layeredSchema = z.object({
  parameters: z.object({
    ...zoneVolumes,
    UA: z.number(),
    topCapShare: z.number(),
    bottomCapShare: z.number(),
    axialWPerK: z.number(),
    stirringWPerK: z.number().min(0).optional(),
    stirringDepth: z.number().positive().optional(),
    layerGrading: z.number().gt(-1).lt(1).optional(),
    wallShare: z.number().min(0).optional(),
    wallLagS: z.number().min(0).optional(),
    entrainmentShare: z.number().min(0).optional(),
    plumeLagS: z.number().min(0).optional(),
    inletMixingDepth: z.number().min(0).max(1).optional(),
    drawDispersion: z.number().min(0).max(1).optional(),
    inletC: temperatureC.optional(),
    flowGain: z.number().min(0.5).max(2).optional(),
    heatPump: heatPumpParametersSchema.optional(),
    sensors: z.array(
      z.object({
        role: z.enum([...NODE_ROLES, 'tank']),
        name: z.string(),
        heightFraction: z.number(),
        lagS: z.number(),
        offsetK: z.number(),
        plumeKPerKW: z.number().min(0).optional(),
      }),
    ),
  }),
  rmseK: errorK,
  validationRmseK: errorK.optional(),
  ...shares,
  runs: z
    .array(runSchema)
    .optional()
    .describe('The fitted runs: an index into data.logs, the span, and the start of each layer from the bottom up.'),
});

const tankValues = z.object({
  volumeM3: z.number().min(0.001).max(10).describe('The water that the tank holds.'),
  lowerElementW: z.number().positive().max(1e6),
  upperElementW: z.number().positive().max(1e6),
  wiring: z.enum(WIRINGS),
  simultaneous: z.boolean().describe('Whether the wiring carries both elements at once.'),
  heightM: z.number().min(0.1).max(10),
  ambientC: temperatureC,
  inletC: temperatureC,
  comfortC: z.number().min(10).max(HIGHEST_LIMIT_C).describe('The coldest water that should be delivered.'),
  limitC: z.number().min(30).max(HIGHEST_VALVED_LIMIT_C).describe('The hottest that the tank may be heated to.'),
});

const tankSchema = tankValues.extend({
  assumed: z.array(tankValues.keyof()).describe('The values above that were neither measured nor stated.'),
});

const traceSchema = z.object({
  stepS: z.number().min(1).max(HOUR_S),
  inputs: z
    .array(
      z.object({
        powerLowerW: z.number().min(0),
        powerUpperW: z.number().min(0),
        ambientC: temperatureC,
        inletC: temperatureC,
        flowLMin: z.number().min(0),
      }),
    )
    .max(LONGEST_TRACE_STEPS),
  oneNodeC: z.array(z.number()).nullable().describe('The start, then the temperature after each step.'),
  threeNodeC: z
    .array(z.tuple([z.number(), z.number(), z.number()]))
    .nullable()
    .describe('The same, in node order.'),
});

/** The shape only. Whether the numbers make sense is for the gate, so that a failed fit can still be read. */
export const modelFileSchema = z.object({
  format: z.literal(MODEL_FORMAT),
  formatVersion: z.literal(MODEL_FORMAT_VERSION),
  appVersion: z.string(),
  createdAt: z.iso.datetime({ offset: true }).nullable(),
  name: z.string().describe('What the user calls this tank.'),
  simulated: z.boolean().describe('True where any of the data came from a simulator.'),
  heater: z.object({ id: z.string(), name: z.string() }).nullable().describe('Null for a fit of imported logs.'),
  units: z.object({
    volume: z.literal(MODEL_UNITS.volume),
    conductance: z.literal(MODEL_UNITS.conductance),
    temperature: z.literal(MODEL_UNITS.temperature),
    power: z.literal(MODEL_UNITS.power),
    time: z.literal(MODEL_UNITS.time),
    flow: z.literal(MODEL_UNITS.flow),
  }),
  water: z.object({
    densityKgM3: z.literal(WATER_DENSITY_KG_M3),
    specificHeatJKgK: z.literal(WATER_SPECIFIC_HEAT_J_KG_K),
  }),
  nodeOrder: z.tuple([z.literal('lower'), z.literal('middle'), z.literal('upper')]),
  equations: z.object({ symbols: z.string(), oneNode: z.array(z.string()), threeNode: z.array(z.string()) }),
  integrator: z.object({
    method: z.literal('forward-euler'),
    stepS: z.number().positive(),
    mixing: z.literal('none').describe('Inverted nodes are not mixed.'),
  }),
  validRange: z
    .object({ minC: z.number(), maxC: z.number() })
    .nullable()
    .describe('The water temperatures that the data covered.'),
  method: z.enum(['refined', 'ols', 'label']).describe('A `label` model is a typical tank, and was not measured.'),
  settings: z.object({
    volumeM3: z.number(),
    volumeFromLabel: z.boolean(),
    stepS: z.number().optional(),
    inletC: temperatureC.optional(),
    bounds: z.record(z.string(), interval).optional(),
  }),
  data: z.object({
    hash: z.string().describe('A 64-bit fingerprint of the fitted samples. It detects change, not forgery.'),
    logs: z.array(z.object({ name: z.string(), rows: z.int().min(0), durationS: z.number() })),
  }),
  tank: tankSchema,
  oneNode: oneNodeSchema.nullable(),
  threeNode: threeNodeSchema.nullable(),
  layered: layeredSchema.optional(),
  draws: z
    .object({ dailyL: z.number().min(0), metered: z.boolean() })
    .optional()
    .describe('Litres a day that left the tank in the fitted data.'),
  heatPump: heatPumpFitSchema.optional(),
  findings: z.array(findingSchema),
  trace: traceSchema.describe('Inputs and outputs by which a controller proves that it runs the same model.'),
});

export type ModelFile = z.output<typeof modelFileSchema>;
export type ModelTank = ModelFile['tank'];
export type ModelTrace = ModelFile['trace'];
