import * as z from 'zod';
import { WATER_PER_LABEL_VOLUME } from './water.ts';

export const WIRINGS = ['independent', 'interlocked', 'single-relay'] as const;
export type Wiring = (typeof WIRINGS)[number];

export const DEFAULT_LIMIT_C = 55;
export const HIGHEST_LIMIT_C = 65;
/** Behind a mixing valve the taps no longer get what the tank stores. */
export const HIGHEST_VALVED_LIMIT_C = 80;

const tankFields = z.object({
  volumeL: z.number().min(5).max(5000),
  /** True where `volumeL` is the label's figure and not the water that the tank really holds. */
  volumeIsLabel: z.boolean().default(false),
  /** Each element's nameplate rating. */
  elementW: z.number().min(50).max(50_000),
  ratedVoltageV: z.number().min(90).max(600).optional(),
  supplyVoltageV: z.number().min(90).max(600).optional(),
  /** The installer confirms that the wiring carries both elements at once. */
  simultaneous: z.boolean().default(false),
  wiring: z.enum(WIRINGS).default('independent'),
  /** Stands in for a room probe. */
  ambientC: z.number().min(-40).max(60).optional(),
  inletC: z.number().min(0).max(40).optional(),
  heightM: z.number().min(0.2).max(5).optional(),
  /** A thermostatic mixing valve is fitted at the outlet. */
  mixingValve: z.boolean().optional(),
  limitC: z.number().min(30).max(HIGHEST_VALVED_LIMIT_C).default(DEFAULT_LIMIT_C),
});

/** What the installer states about a tank: the `tank` block of a heater profile and of a job. */
export const tankSpecSchema = tankFields.refine(
  ({ limitC, mixingValve }) => mixingValve || !(limitC > HIGHEST_LIMIT_C),
  {
    path: ['limitC'],
    error: `at most ${HIGHEST_LIMIT_C} °C without a mixing valve`,
    // A form shows this while other fields are still empty.
    when: ({ value }) => typeof value === 'object' && value !== null,
  },
);

export type TankSpec = z.output<typeof tankSpecSchema>;

export function waterVolumeM3({ volumeL, volumeIsLabel }: TankSpec): number {
  return (volumeL / 1000) * (volumeIsLabel ? WATER_PER_LABEL_VOLUME : 1);
}

/** An element's power on this supply: a 240 V element gives 75% of its rating at 208 V. */
export function expectedElementW({ elementW, ratedVoltageV, supplyVoltageV }: TankSpec): number {
  return ratedVoltageV && supplyVoltageV ? elementW * (supplyVoltageV / ratedVoltageV) ** 2 : elementW;
}
