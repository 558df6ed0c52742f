import * as z from 'zod';
import { PAPER_LAWS } from '../control/settings.ts';

/** What a user could have instead, and the most that there is to gain. */
export const BASELINES = ['time-switch', 'label-model', 'foresight'] as const;
export const CONTROLLERS = [...PAPER_LAWS, 'planner', ...BASELINES] as const;
export type Controller = (typeof CONTROLLERS)[number];

export const VARIANTS = ['five-sensors', 'doubled-power'] as const;
export type Variant = (typeof VARIANTS)[number];

export const CONTROLLER_NAMES: Record<Controller | Variant, string> = {
  thermostat: 'Thermostat',
  'one-node': 'One-node MPC',
  'three-node': 'Three-node MPC',
  planner: 'Planner',
  'time-switch': 'Time switch',
  'label-model': 'With a label model',
  foresight: 'Perfect foresight',
  'five-sensors': 'One-node, mean of five sensors',
  'doubled-power': 'One-node, doubled power',
};

const numbers = z.array(z.number());

/** The paper's metrics, as daily means over the scored days. A ratio is null where its divisor is zero. */
const metricsSchema = z.object({
  cost: z.number(),
  energyKWh: z.number(),
  /** The heat in the drawn water, above the inlet's temperature. */
  drawnKWh: z.number(),
  /** At the taps. */
  drawnL: z.number(),
  costPerKWh: z.number().nullable(),
  costPerKWhDrawn: z.number().nullable(),
  /** The share of the drawn volume that was cold. */
  coldPercent: z.number(),
  /** Weighted by volume. */
  outletC: z.object({ mean: z.number(), p10: z.number(), p50: z.number(), p90: z.number() }).nullable(),
  /** How often a relay closed. */
  switchings: z.number(),
});
export type Metrics = z.output<typeof metricsSchema>;

/** The last day, in steps. */
const dayTraceSchema = z.object({
  stepS: z.number(),
  powerW: z.array(z.object({ lower: z.number(), upper: z.number() })),
  flowLMin: numbers,
  pricePerKWh: numbers,
  /** At each step's end, bottom to top. */
  layersC: z.array(numbers),
  layerHeights: numbers,
});
export type DayTrace = z.output<typeof dayTraceSchema>;

export const studyRunSchema = metricsSchema.extend({
  gallons: z.number(),
  controller: z.enum(CONTROLLERS),
  /** Against the thermostat, in money a day. */
  saving: z.number(),
  /** Null where a percentage would mislead. */
  savingPercent: z.number().nullable(),
  /** The share of the scored time in which a simpler law stood in. */
  fallbackPercent: z.number(),
  hottestC: z.number(),
  forecastScale: z.number().optional(),
  variant: z.enum(VARIANTS).optional(),
  day: dayTraceSchema.optional(),
});
export type StudyRun = z.output<typeof studyRunSchema>;

export interface Outcome extends Metrics, Pick<StudyRun, 'fallbackPercent' | 'hottestC'> {
  /** The mean of the scored prices, without their signs. */
  usualPrice: number;
  day: DayTrace;
}

export type RunName = Pick<StudyRun, 'gallons' | 'controller' | 'forecastScale' | 'variant'>;

/** A cost under this share of what its energy usually costs is the small difference of large sums. */
const NEAR_ZERO_SHARE = 0.25;

/** Negative prices can bring a cost to nothing or below, and a percentage of that, or of over 100, says nothing. */
function savingPercentOf({ cost }: Outcome, thermostat: Outcome): number | null {
  const nearZero = thermostat.cost <= NEAR_ZERO_SHARE * thermostat.energyKWh * thermostat.usualPrice;
  return nearZero || cost < 0 ? null : 100 * (1 - cost / thermostat.cost);
}

export function runOf(name: RunName, outcome: Outcome, thermostat: Outcome, withDay: boolean): StudyRun {
  const { day, cost, usualPrice: _usualPrice, ...metrics } = outcome;
  return {
    ...name,
    cost,
    saving: thermostat.cost - cost,
    savingPercent: name.controller === 'thermostat' ? 0 : savingPercentOf(outcome, thermostat),
    ...metrics,
    ...(withDay && { day }),
  };
}
