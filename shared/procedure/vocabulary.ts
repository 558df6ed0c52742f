import * as z from 'zod';
import { ELEMENTS } from '../heater/heater.ts';

export const PLANS = ['quick', 'overnight', 'full', 'published', 'published-one-node'] as const;
export type PlanName = (typeof PLANS)[number];
export const DEFAULT_PLAN: PlanName = 'overnight';

/** `PLANS` take the heater from the household. The live-in test is a part of a controller's everyday control. */
export const TEST_PLANS = ['live-in', ...PLANS] as const;
export type TestPlan = (typeof TEST_PLANS)[number];

/** `heat` is one switch whose element TankFit does not choose: a single relay, or a heater with one element. */
export const PHASES = ['start-check', 'baseline', 'heat-upper', 'heat-lower', 'heat-both', 'heat', 'rest'] as const;
export type Phase = (typeof PHASES)[number];

export const isHeatingPhase = (phase: Phase): boolean => phase.startsWith('heat');

/** `planned` rests for the plan's whole time; the others end the rest once the loss is known that well. */
export const ACCURACIES = ['planned', 'rough', 'good', 'best'] as const;
export type Accuracy = (typeof ACCURACIES)[number];

export const CHECKLIST_IDS = [
  'tank-full',
  'relief-valve',
  'thermostats-in-series',
  'scalding',
  'plain-tank',
  'no-draws',
  'both-elements',
  'attended',
] as const;
export type ChecklistId = (typeof CHECKLIST_IDS)[number];

export const ALARM_CODES = [
  'over-temperature',
  'link-lost',
  'sensor-missing',
  'sensor-invalid',
  'sensor-detached',
  'sensor-stuck',
  'no-rise',
  'no-power',
  'rise-when-off',
  'power-when-off',
  'both-elements-on',
  'off-unconfirmed',
  'switch-protection',
  'sensors-swapped',
  'relays-swapped',
  'cannot-record',
  'interrupted',
  'hand-back-failed',
] as const;
export type AlarmCode = (typeof ALARM_CODES)[number];

/** `describeAlarm` words it in the user's units. */
export const alarmSchema = z.object({
  code: z.enum(ALARM_CODES),
  sensor: z.string().optional(),
  element: z.enum(ELEMENTS).optional(),
  temperatureC: z.number().optional(),
  powerW: z.number().optional(),
  /** What the link or the disk said. */
  detail: z.string().optional(),
});
export type Alarm = z.output<typeof alarmSchema>;

/** What a wiring check is about: each role's channel, the kind of wiring and the elements' power. */
export const checkedSetupSchema = z.record(z.string(), z.string());
export type CheckedSetup = z.output<typeof checkedSetupSchema>;

export const wiringCheckSchema = z.object({
  at: z.iso.datetime(),
  setup: checkedSetupSchema.optional(),
  passed: z.boolean(),
  durationS: z.number(),
  /** Whether the device's timers renewed and ended a lease. Absent where that was not seen either way. */
  leasesHold: z.boolean().optional(),
  items: z.array(
    z.object({
      /** Such as "Upper sensor" or "Lower element". */
      subject: z.string(),
      outcome: z.enum(['pass', 'warn', 'fail', 'skipped']),
      /** Its entry in Help, unless it passed. */
      code: z.string().optional(),
      message: z.string(),
      temperatureC: z.number().optional(),
      powerW: z.number().optional(),
    }),
  ),
});
export type WiringCheck = z.output<typeof wiringCheckSchema>;
export type WiringCheckItem = WiringCheck['items'][number];
