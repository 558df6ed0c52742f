import * as z from 'zod';
import type { TankSpec } from '../tank/tank-spec.ts';
import type { ElementName } from './heater.ts';
import type { DeviceLink } from './link.ts';
import { strictObject } from './strict-object.ts';

export const DEFAULT_FALLBACK_AFTER_S = 600;

/** Links whose device can close a switch by a timer of its own. */
const KINDS_WITH_FALLBACK: DeviceLink['kind'][] = ['shelly', 'tasmota'];

/** The installer's choice that the heater returns to its own thermostats when the controller falls silent. */
export const fallbackSchema = strictObject({
  /** The highest setting of the heater's own thermostats. */
  thermostatsC: z.number().min(20).max(90),
  /** Well over the longest lease, so that the other element is off by then. */
  afterS: z.number().int().min(300).max(21_600).optional(),
});

export type FallbackChoice = z.output<typeof fallbackSchema>;

/** Only one switch ever closes. The lower element heats the whole tank, but an interlock feeds the upper first. */
export function fallbackElement(
  { wiring }: Pick<TankSpec, 'wiring'>,
  switched: ElementName[],
): ElementName | undefined {
  const preferred = wiring === 'interlocked' ? 'upper' : 'lower';
  return switched.includes(preferred) ? preferred : switched.at(0);
}

export const canFallBack = (link: DeviceLink | undefined): boolean =>
  link !== undefined && KINDS_WITH_FALLBACK.includes(link.kind);

/** Without TankFit, only the thermostats or a mixing valve keep the taps under the limit. */
export const isFallbackSafe = ({ thermostatsC }: FallbackChoice, { limitC, mixingValve }: TankSpec): boolean =>
  mixingValve === true || thermostatsC <= limitC;
