import * as z from 'zod';
import { fingerprint } from '../../fingerprint.ts';
import { hasInterlock } from '../../tank/installation.ts';
import { DAY_S, QUARTER_HOUR_S } from '../../time.ts';
import type { Band } from '../settings.ts';
import type { ControlSetup } from '../setup.ts';
import { cheapQuarters } from '../tariff/cheap-hours.ts';
import type { Tariff } from '../tariff/tariff.ts';
import { type LawInput, topOfTankC } from './input.ts';

export const scheduleSchema = z.object({
  /** The present quarter hour, and the tariff, from which the next two were worked out. */
  hours: z.object({ key: z.string(), cheapFromS: z.number(), cheapUntilS: z.number() }),
  filling: z.boolean(),
  keepingTop: z.boolean(),
});
export type Schedule = z.output<typeof scheduleSchema>;

/** The end of the cheap hours tops the tank up, from this far under the top of the band. */
const TOP_UP_S = 6 * QUARTER_HOUR_S;
const TOP_UP_FROM_K = 1.2;
/** Dear heat warms the top no further than this into a wide band. */
const TOP_BAND_K = 6;
/** A stock heater would feed its lower element as soon as the top is satisfied, so there the top waits, and stops early. */
const STOCK_TOP_K = { under: 2, over: 1.5 };

/** The present or next cheap stretch. Every day has one. */
function cheapHours(before: Schedule | null, timeS: number, tariff: Tariff, zone: string): Schedule['hours'] {
  const startS = timeS - (timeS % QUARTER_HOUR_S);
  const key = `${startS} ${zone} ${fingerprint(tariff)}`;
  if (before?.hours.key === key) return before.hours;
  const cheap = cheapQuarters(tariff, zone, startS, DAY_S / QUARTER_HOUR_S);
  const firstOf = (wanted: boolean, from: number): number =>
    cheap.includes(wanted, from) ? cheap.indexOf(wanted, from) : cheap.length;
  const from = firstOf(true, 0);
  return {
    key,
    cheapFromS: startS + from * QUARTER_HOUR_S,
    cheapUntilS: startS + firstOf(false, from) * QUARTER_HOUR_S,
  };
}

function topBand({ lowC, highC }: Band, { installation }: ControlSetup): Band {
  return hasInterlock(installation)
    ? { lowC: lowC - STOCK_TOP_K.under, highC: lowC + STOCK_TOP_K.over }
    : { lowC, highC: Math.min(highC, lowC + TOP_BAND_K) };
}

/** A time switch, which needs no model: the whole tank is heated in the cheap hours only, and its top when that cools. */
export function stepSchedule(
  before: Schedule | null,
  input: LawInput,
  setup: ControlSetup,
  tariff: Tariff,
  band: Band,
): Schedule {
  const { timeS, nodesC, holds } = input;
  const hours = cheapHours(before, timeS, tariff, setup.settings.timeZone);
  const upperC = topOfTankC(input);
  const startUnderC = hours.cheapUntilS - timeS <= TOP_UP_S ? band.highC - TOP_UP_FROM_K : band.lowC;
  const fillUnderC = before?.filling && holds.lower !== 'capped' ? band.highC : startUnderC;
  const top = topBand(band, setup);
  return {
    hours,
    filling: timeS >= hours.cheapFromS && (nodesC.middle ?? upperC) < fillUnderC,
    keepingTop: upperC < (before?.keepingTop && holds.upper === null ? top.highC : top.lowC),
  };
}
