import * as z from 'zod';
import type { Configuration, Cost, Usage } from '../../shared/api/controller-views.ts';
import { localTime } from '../../shared/control/local-time.ts';
import { meanPrice } from '../../shared/control/tariff/prices.ts';
import { sum } from '../../shared/numerics/basics.ts';
import { JOULES_PER_KWH } from '../../shared/tank/units.ts';

const DAYS_KEPT = 62;
const NOTHING: Usage = { energyKWh: 0, cost: 0 };

const usage = { energyKWh: z.number(), cost: z.number() };

export const ledgerSchema = z.object({
  currency: z.string().nullable(),
  sinceS: z.number().nullable(),
  total: z.object(usage),
  /** By local calendar day, in the order last used. */
  days: z.array(z.object({ day: z.int(), ...usage })),
});
export type Ledger = z.output<typeof ledgerSchema>;

export const EMPTY_LEDGER: Ledger = { currency: null, sinceS: null, total: NOTHING, days: [] };

export interface PowerSpan {
  startS: number;
  durationS: number;
  powerW: number;
}

const plus = (first: Usage, second: Usage): Usage => ({
  energyKWh: first.energyKWh + second.energyKWh,
  cost: first.cost + second.cost,
});

/** Energy and cost must cover the same time in one currency, so a first tariff or a new currency starts afresh. */
const inCurrency = (ledger: Ledger, { tariff }: Configuration): Ledger =>
  ledger.currency === (tariff?.currency ?? null) ? ledger : { ...EMPTY_LEDGER, currency: tariff?.currency ?? null };

export function book(before: Ledger, { startS, durationS, powerW }: PowerSpan, configuration: Configuration): Ledger {
  const ledger = inCurrency(before, configuration);
  if (powerW === 0 && ledger.sinceS !== null) return ledger;
  const { tariff, settings } = configuration;
  const energyKWh = (powerW * durationS) / JOULES_PER_KWH;
  const spent = { energyKWh, cost: tariff ? energyKWh * meanPrice(tariff, settings.timeZone, startS, durationS) : 0 };
  const { day } = localTime(startS, settings.timeZone);
  const soFar = ledger.days.find((entry) => entry.day === day) ?? NOTHING;
  const days = [...ledger.days.filter((entry) => entry.day !== day), { day, ...plus(soFar, spent) }];
  return { ...ledger, sinceS: ledger.sinceS ?? startS, total: plus(ledger.total, spent), days: days.slice(-DAYS_KEPT) };
}

export function costSoFar(stored: Ledger, nowS: number, configuration: Configuration): Omit<Cost, 'powerAssumed'> {
  const { currency, sinceS, total, days } = inCurrency(stored, configuration);
  const today = localTime(nowS, configuration.settings.timeZone).day;
  const overLast = (count: number): Usage => {
    const within = days.filter(({ day }) => day <= today && day > today - count);
    return { energyKWh: sum(within.map(({ energyKWh }) => energyKWh)), cost: sum(within.map(({ cost }) => cost)) };
  };
  return { currency, sinceS, total, today: overLast(1), last30Days: overLast(30) };
}
