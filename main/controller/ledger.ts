import * as z from 'zod';
import type { Configuration, Cost, Usage } from '../../shared/api/controller-views.ts';
import type { DaySummary } from '../../shared/control/daily-history.ts';
import { localMidnightS, localTime } from '../../shared/control/local-time.ts';
import { meanPrice } from '../../shared/control/tariff/prices.ts';
import type { Tariff } from '../../shared/control/tariff/tariff.ts';
import { sum } from '../../shared/numerics/basics.ts';
import { TAP_C } from '../../shared/tank/layers.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import { JOULES_PER_KWH } from '../../shared/tank/units.ts';
import { DAY_S, HOUR_S } from '../../shared/time.ts';
import { ReferenceThermostat } from './reference-thermostat.ts';

/** A year, and the same month of the year before. */
const DAYS_KEPT = 400;
/** Cold water counts as a draw from this much, and as another draw after this long without any. */
const COLD_DRAW = { fromL: 2, apartS: 600 };
/** So that rounding makes no hour of a flat tariff dear. */
const SAME_PRICE_WITHIN = 1e-9;

const usage = { energyKWh: z.number(), cost: z.number() };

/** Release 0.1.0 kept only a day's usage, in the ledger's own currency. */
const daySchema = z.object({
  day: z.int(),
  ...usage,
  currency: z.string().nullable().optional(),
  observedS: z.number().optional(),
  dearKWh: z.number().optional(),
  water: z.object({ usedL: z.number(), coldL: z.number(), coldDraws: z.number() }).optional(),
  thermostat: z.object(usage).optional(),
});
type LedgerDay = z.output<typeof daySchema>;

export const ledgerSchema = z.object({
  currency: z.string().nullable(),
  sinceS: z.number().nullable(),
  total: z.object(usage),
  /** By local calendar day and currency, in the order last used. */
  days: z.array(daySchema),
});
export type Ledger = z.output<typeof ledgerSchema>;

const nothing = (): Usage => ({ energyKWh: 0, cost: 0 });

export const emptyLedger = (): Ledger => ({ currency: null, sinceS: null, total: nothing(), days: [] });

/** What went into the tank and what left it, between two looks. */
export interface Interval {
  startS: number;
  durationS: number;
  powerW: number;
  /** Null where draws are neither metered nor estimated. */
  drawnL: number | null;
  outletC: number | null;
  /** False where a thermostat decides, which saves nothing over itself. */
  isShifting: boolean;
}

function spend(account: Usage, energyKWh: number, pricePerKWh: number): void {
  account.energyKWh += energyKWh;
  account.cost += energyKWh * pricePerKWh;
}

const currencyOf = (day: LedgerDay, ledger: Ledger): string | null =>
  day.currency === undefined ? ledger.currency : day.currency;

/** Books each interval into a ledger, in place: there are thousands a day. */
export class Bookkeeper {
  private readonly thermostat: ReferenceThermostat;
  private coldDraw = { litres: 0, lastS: Number.NEGATIVE_INFINITY };
  private dayMean: { tariff: Tariff; timeZone: string; day: number; pricePerKWh: number } | null = null;

  constructor(tank: TankSpec) {
    this.thermostat = new ReferenceThermostat(tank);
  }

  book(ledger: Ledger, interval: Interval, { tariff, settings }: Configuration): void {
    const { startS, durationS, powerW, drawnL } = interval;
    const today = openDay(ledger, localTime(startS, settings.timeZone).day, tariff?.currency ?? null);
    const price = tariff ? meanPrice(tariff, settings.timeZone, startS, durationS) : 0;
    const energyKWh = (powerW * durationS) / JOULES_PER_KWH;
    ledger.sinceS ??= startS;
    spend(ledger.total, energyKWh, price);
    spend(today, energyKWh, price);
    if (today.observedS !== undefined) today.observedS += durationS;
    if (tariff && today.dearKWh !== undefined && energyKWh > 0) {
      if (price > this.meanOfDay(tariff, settings.timeZone, startS) + SAME_PRICE_WITHIN) today.dearKWh += energyKWh;
    }
    if (drawnL === null) return;
    this.bookWater(today, drawnL, interval);
    today.thermostat ??= nothing();
    const referenceKWh = this.thermostat.stepJ(durationS, drawnL, settings.band) / JOULES_PER_KWH;
    spend(today.thermostat, interval.isShifting ? referenceKWh : energyKWh, price);
  }

  private bookWater(today: LedgerDay, drawnL: number, { startS, outletC }: Interval): void {
    today.water ??= { usedL: 0, coldL: 0, coldDraws: 0 };
    today.water.usedL += drawnL;
    if (drawnL <= 0 || outletC === null || outletC >= TAP_C) return;
    const beforeL = Math.abs(startS - this.coldDraw.lastS) < COLD_DRAW.apartS ? this.coldDraw.litres : 0;
    this.coldDraw = { litres: beforeL + drawnL, lastS: startS };
    today.water.coldL += drawnL;
    if (beforeL < COLD_DRAW.fromL && this.coldDraw.litres >= COLD_DRAW.fromL) today.water.coldDraws++;
  }

  private meanOfDay(tariff: Tariff, timeZone: string, timeS: number): number {
    const { day } = localTime(timeS, timeZone);
    const known = this.dayMean;
    if (known?.tariff === tariff && known.timeZone === timeZone && known.day === day) return known.pricePerKWh;
    const [startS, endS] = [localMidnightS(timeS, timeZone), localMidnightS(timeS, timeZone, 1)];
    this.dayMean = { tariff, timeZone, day, pricePerKWh: meanPrice(tariff, timeZone, startS, endS - startS) };
    return this.dayMean.pricePerKWh;
  }
}

/** A total must be in one currency, so a first tariff or a new currency starts it afresh. Past days keep their own. */
function openDay(ledger: Ledger, day: number, currency: string | null): LedgerDay {
  if (ledger.currency !== currency) {
    for (const entry of ledger.days) entry.currency = currencyOf(entry, ledger);
    Object.assign(ledger, { currency, sinceS: null, total: nothing() });
  }
  const isIt = (entry: LedgerDay): boolean => entry.day === day && currencyOf(entry, ledger) === currency;
  const last = ledger.days.at(-1);
  if (last && isIt(last)) return last;
  const entry = ledger.days.find(isIt) ?? { day, currency, ...nothing(), observedS: 0, dearKWh: 0 };
  ledger.days = [...ledger.days.filter((other) => other !== entry), entry].slice(-DAYS_KEPT);
  return entry;
}

export function costSoFar(ledger: Ledger, nowS: number, configuration: Configuration): Omit<Cost, 'powerAssumed'> {
  const currency = configuration.tariff?.currency ?? null;
  const { sinceS, total } = ledger.currency === currency ? ledger : emptyLedger();
  const today = localTime(nowS, configuration.settings.timeZone).day;
  const days = ledger.days.filter((entry) => currencyOf(entry, ledger) === currency);
  const overLast = (count: number): Usage => {
    const within = days.filter(({ day }) => day <= today && day > today - count);
    return { energyKWh: sum(within.map(({ energyKWh }) => energyKWh)), cost: sum(within.map(({ cost }) => cost)) };
  };
  return { currency, sinceS, total: { ...total }, today: overLast(1), last30Days: overLast(30) };
}

/** The day's own energy at the thermostat's prices. No saving is claimed on more than the thermostat would have used. */
function costByThermostat({ energyKWh, cost }: Usage, thermostat: Usage): number {
  const movedKWh = Math.min(energyKWh, thermostat.energyKWh);
  return movedKWh > 0 ? cost + movedKWh * (thermostat.cost / thermostat.energyKWh - cost / energyKWh) : cost;
}

function summarise(entry: LedgerDay, currency: string | null): DaySummary {
  const { day, energyKWh, cost, observedS, dearKWh, water, thermostat } = entry;
  const isPriced = currency !== null;
  return {
    date: new Date(day * DAY_S * 1000).toISOString().slice(0, 10),
    observedHours: observedS === undefined ? null : observedS / HOUR_S,
    energyKWh,
    currency,
    cost: isPriced ? cost : null,
    thermostatCost: isPriced && thermostat ? costByThermostat(entry, thermostat) : null,
    dearShare: isPriced && dearKWh !== undefined && energyKWh > 0 ? dearKWh / energyKWh : null,
    usedL: water?.usedL ?? null,
    coldDraws: water?.coldDraws ?? null,
    coldL: water?.coldL ?? null,
  };
}

/** Oldest first, up to today: a later day was booked while the clock was wrong. */
export function daySummaries(ledger: Ledger, nowS: number, timeZone: string): DaySummary[] {
  const today = localTime(nowS, timeZone).day;
  return ledger.days
    .filter(({ day }) => day <= today)
    .sort((first, second) => first.day - second.day)
    .map((entry) => summarise(entry, currencyOf(entry, ledger)));
}
