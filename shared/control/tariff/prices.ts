import { DAY_S, HOUR_S, QUARTER_HOUR_S } from '../../time.ts';
import { localTime, monthAndDayOf, secondOfDay, weekdayOf } from '../local-time.ts';
import type { PriceSlot, SeriesTariff, Tariff, TariffPeriod } from './tariff.ts';

/** A price, and a time up to which it is sure to hold. */
interface Quote {
  pricePerKWh: number;
  untilS: number;
}

function appliesOn({ weekdays, season }: TariffPeriod, day: number): boolean {
  if (weekdays && !weekdays.includes(weekdayOf(day))) return false;
  if (!season) return true;
  const date = monthAndDayOf(day);
  const [from, to] = [season.from, season.to].map((text) => Number(text.replace('-', '')));
  return from <= to ? date >= from && date <= to : date >= from || date <= to;
}

function quoteTimeOfUse(basePricePerKWh: number, periods: TariffPeriod[], zone: string, timeS: number): Quote {
  const { day, secondOfDay: nowS } = localTime(timeS, zone);
  let pricePerKWh: number | undefined;
  // Midnight and clock changes fall on quarter hours.
  let holdsS = QUARTER_HOUR_S - (nowS % QUARTER_HOUR_S);
  for (const period of periods) {
    const startS = secondOfDay(period.start);
    const endS = secondOfDay(period.end);
    if (startS > nowS) holdsS = Math.min(holdsS, startS - nowS);
    if (endS > nowS) holdsS = Math.min(holdsS, endS - nowS);
    const inside = startS < endS ? nowS >= startS && nowS < endS : nowS >= startS || nowS < endS;
    if (inside && appliesOn(period, nowS >= startS ? day : day - 1)) pricePerKWh ??= period.pricePerKWh;
  }
  return { pricePerKWh: pricePerKWh ?? basePricePerKWh, untilS: timeS + holdsS };
}

export const slotEndS = ({ startS, durationS }: PriceSlot): number => startS + durationS;

/** The last slot that starts at or before `timeS`, or else the first. */
function slotIndexAt(slots: PriceSlot[], timeS: number): number {
  let low = 0;
  let high = slots.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (slots[middle].startS <= timeS) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Over a longer gap, the day before is a better guess than the last price. */
const LONGEST_HELD_GAP_S = 6 * HOUR_S;

/** The price at the same wall-clock time in the 24 hours from `dayStartS`. It holds no later than `limitS`. */
function quoteLikeDay(slots: PriceSlot[], dayStartS: number, zone: string, timeS: number, limitS: number): Quote {
  const intoDayS = (localTime(timeS, zone).secondOfDay - localTime(dayStartS, zone).secondOfDay + DAY_S) % DAY_S;
  const likeS = dayStartS + intoDayS;
  const index = slotIndexAt(slots, likeS);
  const holdsS = Math.min(QUARTER_HOUR_S - (timeS % QUARTER_HOUR_S), (slots[index + 1]?.startS ?? Infinity) - likeS);
  return { pricePerKWh: slots[index].pricePerKWh, untilS: Math.min(timeS + holdsS, limitS) };
}

/** Outside the series, and in a long gap, the nearest day repeats. In a short gap, the last price holds. */
function quoteSpot(slots: PriceSlot[], zone: string, timeS: number): Quote {
  const firstS = slots[0].startS;
  if (timeS < firstS) return quoteLikeDay(slots, firstS, zone, timeS, firstS);
  const index = slotIndexAt(slots, timeS);
  const { pricePerKWh } = slots[index];
  const [endS, nextS] = [slotEndS(slots[index]), slots[index + 1]?.startS ?? Infinity];
  if (nextS - endS <= LONGEST_HELD_GAP_S) return { pricePerKWh, untilS: nextS };
  return timeS < endS ? { pricePerKWh, untilS: endS } : quoteLikeDay(slots, endS - DAY_S, zone, timeS, nextS);
}

function quoteSeries({ slots, charges }: SeriesTariff, zone: string, timeS: number): Quote {
  const spot = quoteSpot(slots, zone, timeS);
  if (!charges) return spot;
  const network = quoteTimeOfUse(charges.networkPerKWh, charges.networkPeriods, zone, timeS);
  return {
    pricePerKWh: (spot.pricePerKWh + charges.feePerKWh + network.pricePerKWh) * (1 + charges.vatPercent / 100),
    untilS: Math.min(spot.untilS, network.untilS),
  };
}

const quote = (tariff: Tariff, zone: string, timeS: number): Quote =>
  tariff.kind === 'series'
    ? quoteSeries(tariff, zone, timeS)
    : quoteTimeOfUse(tariff.basePricePerKWh, tariff.periods, zone, timeS);

export const priceAt = (tariff: Tariff, zone: string, timeS: number): number => quote(tariff, zone, timeS).pricePerKWh;

export function meanPrice(tariff: Tariff, zone: string, startS: number, durationS: number): number {
  const endS = startS + durationS;
  let total = 0;
  for (let timeS = startS; timeS < endS; ) {
    const { pricePerKWh, untilS } = quote(tariff, zone, timeS);
    if (timeS === startS && untilS >= endS) return pricePerKWh;
    // Rounding must not stall a time with a fraction just short of a boundary.
    const nextS = Math.min(endS, Math.max(untilS, timeS + 1e-3));
    total += pricePerKWh * (nextS - timeS);
    timeS = nextS;
  }
  return durationS > 0 ? total / durationS : priceAt(tariff, zone, startS);
}

/** The mean price of each of `steps` steps. */
export function stepPrices(tariff: Tariff, zone: string, startS: number, stepS: number, steps: number): number[] {
  return Array.from({ length: steps }, (_, step) => meanPrice(tariff, zone, startS + step * stepS, stepS));
}

/** False where a price series has no price of its own for this time, so that `priceAt` is a guess. */
export function hasPriceAt(tariff: Tariff, timeS: number): boolean {
  if (tariff.kind !== 'series') return true;
  const slot = tariff.slots[slotIndexAt(tariff.slots, timeS)];
  return timeS >= slot.startS && timeS < slotEndS(slot);
}
