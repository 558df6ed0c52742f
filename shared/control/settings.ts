import * as z from 'zod';
import { roundToDecimals } from '../numerics/basics.ts';
import { TAP_C } from '../tank/layers.ts';
import { HIGHEST_LIMIT_C, HIGHEST_VALVED_LIMIT_C, type TankSpec } from '../tank/tank-spec.ts';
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

/** The laws of Buechler, Goldin and Rajagopal. */
export const PAPER_LAWS = ['thermostat', 'one-node', 'three-node'] as const;
export type PaperLaw = (typeof PAPER_LAWS)[number];

export const CONTROL_LAWS = [...PAPER_LAWS, 'schedule', 'planner'] as const;
export type ControlLaw = (typeof CONTROL_LAWS)[number];

/** `auto` takes the best law that the model and the wiring allow. */
const CONTROL_MODES = ['auto', 'three-node', 'one-node', 'schedule', 'thermostat', 'off'] as const;

/** How the household weighs the bill against the risk of running out. */
export const RESERVES = ['small', 'usual', 'large'] as const;
export type Reserve = (typeof RESERVES)[number];

export const RESERVE_NAMES: Record<Reserve, string> = {
  small: 'Lowest bill: we may run out now and then',
  usual: 'Balanced: we seldom run out',
  large: 'Plenty: enough for surprises too',
};

const hygieneSchema = z.strictObject({
  enabled: z.boolean().default(false),
  /** With neither, the cycle runs in the week's cheapest hours. */
  weekday: weekdaySchema.nullable().default(null),
  startsAt: clockTimeSchema.nullable().default(null),
  targetC: z.number().min(55).max(HIGHEST_TARGET_C).default(60),
  holdMinutes: z.number().min(5).max(180).default(30),
  /** Who accepted scalding water at the taps, and when, in Unix seconds. */
  consent: z
    .object({ by: z.string().trim().min(1).max(200), atS: z.number().min(0) })
    .nullable()
    .default(null),
});

/** Strict, because a misspelt key would leave its setting at the default without a word. */
const settingsFields = z
  .strictObject({
    version: z.literal(1, 'these settings come from a newer TankFit; update this one').default(1),
    mode: z.enum(CONTROL_MODES).default('auto'),
    band: bandSchema.default(PAPER_BAND),
    /** No element heats water that is this hot, whatever a plan says. Only the hygiene cycle may pass it. */
    capC: z.number().min(27).max(HIGHEST_VALVED_LIMIT_C).default(55),
    /** Water under this is of no use at the taps. Where null, it follows the band. */
    tapC: z.number().min(25).max(HIGHEST_TARGET_C).nullable().default(null),
    reserve: z.enum(RESERVES).default('usual'),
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
  .refine(({ capC, mixingValve }) => mixingValve || capC <= HIGHEST_LIMIT_C, {
    path: ['capC'],
    error: `at most ${HIGHEST_LIMIT_C} °C without a mixing valve`,
  })
  .refine(({ band, tapC }) => tapC === null || tapC <= band.lowC, {
    path: ['tapC'],
    error: 'the taps must not need hotter water than the bottom of the band',
  })
  .refine(({ hygiene, mixingValve }) => !hygiene.enabled || mixingValve || hygiene.consent !== null, {
    path: ['hygiene'],
    error: 'the hygiene cycle sends scalding water to the taps, so it needs a recorded mixing valve or consent',
  });

/** With a mixing valve and no cap of its own, only the tank's limit holds. */
function withValvedCap(given: unknown): unknown {
  const valved = typeof given === 'object' && given !== null && 'mixingValve' in given && given.mixingValve === true;
  return valved ? { capC: HIGHEST_VALVED_LIMIT_C, ...given } : given;
}

export const controlSettingsSchema = z.preprocess(withValvedCap, settingsFields);

export type ControlSettings = z.output<typeof controlSettingsSchema>;

export const DEFAULT_CONTROL_SETTINGS: ControlSettings = controlSettingsSchema.parse({});

type TankLimit = Pick<TankSpec, 'limitC'>;

/** The settings' cap and band, lowered where the tank's own limit asks for it. */
export function workingLimits(settings: ControlSettings, { limitC }: TankLimit): { band: Band; capC: number } {
  const capC = Math.min(settings.capC, limitC - LIMIT_MARGIN_K);
  const highC = Math.min(settings.band.highC, capC);
  return { capC, band: { lowC: Math.min(settings.band.lowC, highC - NARROWEST_BAND_K), highC } };
}

/** The default band serves taps of 40 °C. A higher one asks for as much more. */
export const usualTapC = ({ lowC }: Band): number => Math.min(lowC, TAP_C + Math.max(0, lowC - PAPER_BAND.lowC));

export function tapTemperatureC(settings: ControlSettings, tank: TankLimit): number {
  const { band } = workingLimits(settings, tank);
  return Math.min(band.lowC, settings.tapC ?? usualTapC(band));
}

/** Why this tank can never hold its water in the band, or null. */
export function bandObstacle({ lowC, highC }: Band, { limitC }: TankLimit): string | null {
  const capC = limitC - LIMIT_MARGIN_K;
  if (lowC <= capC - NARROWEST_BAND_K / 2) return null;
  const [low, high, limit, cap, needed] = [lowC, highC, limitC, capC, highC + LIMIT_MARGIN_K].map(
    (valueC) => `${roundToDecimals(valueC, 1)} °C`,
  );
  return `The band of ${low} to ${high} cannot be reached: this tank's temperature limit is ${limit}, so heating stops at ${cap}. Lower the band, or raise the limit to ${needed}.`;
}

/** When the hygiene cycle was told to start, or null where it finds the cheapest hours itself. */
export function fixedHygieneTime({
  weekday,
  startsAt,
}: ControlSettings['hygiene']): { weekday: number; startsAt: string } | null {
  return weekday === null && startsAt === null ? null : { weekday: weekday ?? 7, startsAt: startsAt ?? '01:00' };
}

/** Why an enabled hygiene cycle cannot run on this tank, or null. The cycle never raises the tank's limit. */
export function hygieneObstacle({ hygiene, mixingValve }: ControlSettings, { limitC }: TankLimit): string | null {
  if (!hygiene.enabled) return null;
  if (!mixingValve && !hygiene.consent) return 'The hygiene cycle needs a recorded mixing valve or consent.';
  const neededC = hygiene.targetC + LIMIT_MARGIN_K;
  if (limitC >= neededC) return null;
  return `The hygiene cycle heats to ${hygiene.targetC} °C, but this tank's limit is ${limitC} °C. Raise the temperature limit in the heater profile to ${neededC} °C, or turn the cycle off.`;
}

/** Why new settings are refused, or null. A band that stays as it was is lowered to the limit, and blocks no other change. */
export function settingsObstacle(next: ControlSettings, { band }: ControlSettings, tank: TankLimit): string | null {
  return (next.band.lowC === band.lowC ? null : bandObstacle(next.band, tank)) ?? hygieneObstacle(next, tank);
}
