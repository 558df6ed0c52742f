import * as z from 'zod';
import { HIGHEST_LIMIT_C, type TankSpec } from '../tank/tank-spec.ts';
import { fahrenheitToCelsius } from '../tank/units.ts';
import { clockTimeSchema, timeZoneSchema, weekdaySchema } from './local-time.ts';

/** Probes lag the water, so control stops this far short of the limit at which the safety guard trips. */
export const LIMIT_MARGIN_K = 2;
const HIGHEST_TARGET_C = HIGHEST_LIMIT_C - LIMIT_MARGIN_K;
const NARROWEST_BAND_K = 2;

export const bandSchema = z
  .object({ lowC: z.number().min(25).max(HIGHEST_TARGET_C), highC: z.number().min(25).max(HIGHEST_TARGET_C) })
  .refine(({ lowC, highC }) => highC - lowC >= NARROWEST_BAND_K - 1e-9, {
    error: `the top of the band must be at least ${NARROWEST_BAND_K} K above its bottom`,
  });

/** The outlet temperatures that count as comfortable. */
export type Band = z.output<typeof bandSchema>;

export const PAPER_BAND: Band = { lowC: fahrenheitToCelsius(115), highC: fahrenheitToCelsius(125) };

export const CONTROL_LAWS = ['thermostat', 'one-node', 'three-node'] as const;
export type ControlLaw = (typeof CONTROL_LAWS)[number];

/** `auto` takes the best law that the model and the wiring allow. */
const CONTROL_MODES = ['auto', 'one-node', 'thermostat', 'off'] as const;

const hygieneSchema = z.strictObject({
  enabled: z.boolean().default(false),
  weekday: weekdaySchema.default(7),
  startsAt: clockTimeSchema.default('01:00'),
  targetC: z.number().min(55).max(HIGHEST_TARGET_C).default(60),
  holdMinutes: z.number().min(5).max(180).default(30),
  /** Who accepted scalding water at the taps, and when, in Unix seconds. */
  consent: z
    .object({ by: z.string().trim().min(1).max(200), atS: z.number().min(0) })
    .nullable()
    .default(null),
});

/** Strict, because a misspelt key would leave its setting at the default without a word. */
export const controlSettingsSchema = z
  .strictObject({
    version: z.literal(1, 'these settings come from a newer TankFit; update this one').default(1),
    mode: z.enum(CONTROL_MODES).default('auto'),
    band: bandSchema.default(PAPER_BAND),
    /** No element heats water that is this hot, whatever a plan says. Only the hygiene cycle may pass it. */
    capC: z.number().min(27).max(HIGHEST_LIMIT_C).default(55),
    timeZone: timeZoneSchema.default('UTC'),
    /** The installer has recorded a thermostatic mixing valve on the outlet. */
    mixingValve: z.boolean().default(false),
    hygiene: hygieneSchema.prefault({}),
    /** Scales the default draw profile, from which learning starts. */
    dailyUseL: z.number().min(0).max(5000).default(200),
  })
  .refine(({ band, capC }) => capC >= band.highC, {
    path: ['capC'],
    error: 'the cap must not be below the top of the band',
  })
  .refine(({ hygiene, mixingValve }) => !hygiene.enabled || mixingValve || hygiene.consent !== null, {
    path: ['hygiene'],
    error: 'the hygiene cycle sends scalding water to the taps, so it needs a recorded mixing valve or consent',
  });

export type ControlSettings = z.output<typeof controlSettingsSchema>;

export const DEFAULT_CONTROL_SETTINGS: ControlSettings = controlSettingsSchema.parse({});

type TankLimit = Pick<TankSpec, 'limitC'>;

/** The settings' cap and band, lowered where the tank's own limit asks for it. */
export function workingLimits(settings: ControlSettings, { limitC }: TankLimit): { band: Band; capC: number } {
  const capC = Math.min(settings.capC, limitC - LIMIT_MARGIN_K);
  const highC = Math.min(settings.band.highC, capC);
  return { capC, band: { lowC: Math.min(settings.band.lowC, highC - NARROWEST_BAND_K), highC } };
}

/** Why an enabled hygiene cycle cannot run on this tank, or null. The cycle never raises the tank's limit. */
export function hygieneObstacle({ hygiene, mixingValve }: ControlSettings, { limitC }: TankLimit): string | null {
  if (!hygiene.enabled) return null;
  if (!mixingValve && !hygiene.consent) return 'The hygiene cycle needs a recorded mixing valve or consent.';
  const neededC = hygiene.targetC + LIMIT_MARGIN_K;
  if (limitC >= neededC) return null;
  return `The hygiene cycle heats to ${hygiene.targetC} °C, but this tank's limit is ${limitC} °C. Raise "limitC" in the heater profile to ${neededC} °C, or turn the cycle off.`;
}
