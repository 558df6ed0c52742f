import * as z from 'zod';
import { sum } from '../../numerics/basics.ts';
import { DAY_S, HOUR_S, QUARTER_HOUR_S } from '../../time.ts';
import { localTime, weekdayOf } from '../local-time.ts';

/** From a basin to two baths, in litres at 40 °C. A draw between two sizes counts partly as each. */
export const DRAW_SIZES_L = [6, 22, 45, 72, 105, 160];

const SLOT_S = HOUR_S / 2;
const SLOTS = DAY_S / SLOT_S;

const slotSchema = z.object({ days: z.number(), draws: z.array(z.number()).length(DRAW_SIZES_L.length) });
const daySchema = z.array(slotSchema).length(SLOTS);

export const habitsSchema = z.object({
  /** For each local half hour: the days seen, and the draws of each size that began in it. Older days count for less. */
  weekday: daySchema,
  weekend: daySchema,
  /** The half hour that was last counted, since 1970. */
  countedSlot: z.number().nullable(),
  /** All that is drawn within a quarter of an hour is one draw, since no element can make it good in between. */
  open: z.object({ startS: z.number(), litres: z.number() }).nullable(),
});

export type Habits = z.output<typeof habitsSchema>;
type DayKind = 'weekday' | 'weekend';
type Slot = z.output<typeof slotSchema>;

const MEMORY_DAYS = 25;
const KEPT_PER_DAY = 1 - 1 / MEMORY_DAYS;

export function noHabits(): Habits {
  const day = (): Slot[] => Array.from({ length: SLOTS }, () => ({ days: 0, draws: DRAW_SIZES_L.map(() => 0) }));
  return { weekday: day(), weekend: day(), countedSlot: null, open: null };
}

function placeOf(timeS: number, zone: string): { kind: DayKind; slot: number } {
  const { day, secondOfDay } = localTime(timeS, zone);
  return { kind: weekdayOf(day) > 5 ? 'weekend' : 'weekday', slot: Math.floor(secondOfDay / SLOT_S) };
}

function changeSlot(habits: Habits, timeS: number, zone: string, change: (slot: Slot) => Slot): Habits {
  const { kind, slot } = placeOf(timeS, zone);
  return { ...habits, [kind]: habits[kind].with(slot, change(habits[kind][slot])) };
}

/** How much a draw counts as each size, so that its volume is kept. */
function sizeShares(litres: number): number[] {
  return DRAW_SIZES_L.map((sizeL, at) => {
    const [belowL, aboveL] = [DRAW_SIZES_L[at - 1] ?? 0, DRAW_SIZES_L.at(at + 1)];
    if (litres <= sizeL) return Math.max(0, (litres - belowL) / (sizeL - belowL));
    return aboveL === undefined ? litres / sizeL : Math.max(0, (aboveL - litres) / (aboveL - sizeL));
  });
}

/** Takes in the litres at 40 °C that were drawn since the last call. Time without a call teaches nothing. */
export function learnHabits(known: Habits, timeS: number, litres: number, zone: string): Habits {
  let habits = known;
  const countedSlot = Math.floor(timeS / SLOT_S);
  if (countedSlot !== habits.countedSlot) {
    habits = changeSlot({ ...habits, countedSlot }, timeS, zone, ({ days, draws }) => ({
      days: days * KEPT_PER_DAY + 1,
      draws: draws.map((count) => count * KEPT_PER_DAY),
    }));
  }
  if (habits.open && Math.abs(timeS - habits.open.startS) >= QUARTER_HOUR_S) {
    const shares = sizeShares(habits.open.litres);
    habits = changeSlot({ ...habits, open: null }, habits.open.startS, zone, ({ days, draws }) => ({
      days,
      draws: draws.map((count, size) => count + shares[size]),
    }));
  }
  if (!(litres > 0)) return habits;
  return { ...habits, open: { startS: habits.open?.startS ?? timeS, litres: (habits.open?.litres ?? 0) + litres } };
}

export const daysSeen = ({ weekday, weekend }: Habits): number => weekday[0].days + weekend[0].days;

const hoursApart = (first: number, second: number): number => 12 - Math.abs(12 - Math.abs(first - second));
const bell = (hours: number, widthH: number): number => Math.exp(-0.5 * (hours / widthH) ** 2) / widthH;
const slotHour = (slot: number): number => (slot * SLOT_S) / HOUR_S;

function overTheDay(weight: (hour: number) => number): number[] {
  const weights = Array.from({ length: SLOTS }, (_, slot) => weight(slotHour(slot)));
  return weights.map((part) => part / sum(weights));
}

/** A habit wanders by half an hour, and now and then by hours. */
const WANDERING = overTheDay((hour) => 0.8 * bell(hoursApart(hour, 0), 0.5) + 0.2 * bell(hoursApart(hour, 0), 1.5));

/** An invented household, from which learning starts: when it draws, and what share of its water in each size. */
const USUAL_TIMES = overTheDay(
  (hour) =>
    0.005 +
    0.35 * bell(hoursApart(hour, 7.25), 1.2) +
    0.25 * bell(hoursApart(hour, 13), 3.5) +
    0.4 * bell(hoursApart(hour, 19.5), 1.8),
);
const USUAL_VOLUME_SHARES = [0.2, 0.1, 0.35, 0.2, 0.12, 0.03];
const USUAL_COUNTS_AS_DAYS = 1.5;
/** What a weekday tells about a weekend day, and the reverse. */
const OTHER_KIND_WEIGHT = 0.1;

function dayChances(own: Slot[], other: Slot[], usualDailyL: number): number[][] {
  return own.map((_, slot) => {
    const draws = DRAW_SIZES_L.map(
      (sizeL, size) => (USUAL_COUNTS_AS_DAYS * USUAL_TIMES[slot] * usualDailyL * USUAL_VOLUME_SHARES[size]) / sizeL,
    );
    let days = USUAL_COUNTS_AS_DAYS;
    for (let near = 0; near < SLOTS; near++) {
      const weight = WANDERING[Math.abs(near - slot)];
      if (weight < 1e-4) continue;
      days += weight * (own[near].days + OTHER_KIND_WEIGHT * other[near].days);
      for (let size = 0; size < draws.length; size++) {
        draws[size] += weight * (own[near].draws[size] + OTHER_KIND_WEIGHT * other[near].draws[size]);
      }
    }
    const quarters = Math.max((days * SLOT_S) / QUARTER_HOUR_S, sum(draws));
    return draws.map((count) => count / quarters);
  });
}

/** For any quarter hour, the chance of a draw of each of `DRAW_SIZES_L`. They add up to one at most. */
export function drawChances(habits: Habits, usualDailyL: number, zone: string): (timeS: number) => number[] {
  const days = {
    weekday: dayChances(habits.weekday, habits.weekend, usualDailyL),
    weekend: dayChances(habits.weekend, habits.weekday, usualDailyL),
  };
  return (timeS) => {
    const { kind, slot } = placeOf(timeS, zone);
    return days[kind][slot];
  };
}
