import { addDraw, DRAW_STEP_S, type DrawProfile, STEPS_PER_DAY } from '../control/draws/draw-profile.ts';
import { type Random, seededRandom } from '../numerics/random.ts';
import { HOUR_S } from '../time.ts';

export const USUAL_PEOPLE = 3;
export const MOST_PEOPLE = 12;
export const MOST_SEED = 2 ** 31 - 1;

/** One person's shower. */
interface Habit {
  hour: number;
  litres: number;
  flowLMin: number;
}

const SHOWER_CHANCE = 0.8;
const WANDER_H = 0.5;
const WEEKEND_LATER_H = { morning: 1.5, evening: 0.5 };
const TAPS_PER_PERSON = 5;
const BATH_CHANCE_PER_PERSON = 0.04;
const DISHES_CHANCE = 0.7;

function habitOf({ uniform }: Random): Habit {
  const hour = uniform() < 0.6 ? uniform(6, 8.25) : uniform(18, 22);
  return { hour, litres: uniform(35, 60), flowLMin: uniform(6.5, 9) };
}

/**
 * An invented household's flow at the taps, after mixing, over days of which no two are alike. The same seed gives
 * the same days, and more days only add to them. `firstWeekday` is 1 for a Monday.
 */
export function generateDraws(seed: number, people: number, days: number, firstWeekday: number): DrawProfile {
  const random = seededRandom(seed);
  const { uniform, normal } = random;
  const habits = Array.from({ length: people }, () => habitOf(random));
  // A spare day takes what runs past the last midnight.
  const profile = new Float64Array((days + 1) * STEPS_PER_DAY);
  for (let day = 0; day < days; day++) {
    const weekend = (firstWeekday - 1 + day) % 7 >= 5;
    let bathroomFreeAt = 0;
    const stepAt = (hour: number): number => day * STEPS_PER_DAY + (hour * HOUR_S) / DRAW_STEP_S;
    const draw = (start: number, litres: number, flowLMin: number): number => {
      const end = start + (60 * litres) / flowLMin / DRAW_STEP_S;
      addDraw(profile, start, end, flowLMin);
      return end;
    };
    const washes = habits.flatMap(({ hour, litres, flowLMin }) => {
      const laterH = weekend ? WEEKEND_LATER_H[hour < 12 ? 'morning' : 'evening'] : 0;
      const shower = { hour: hour + laterH + WANDER_H * normal(), litres: litres * uniform(0.75, 1.25), flowLMin };
      if (uniform() < BATH_CHANCE_PER_PERSON) return { hour: uniform(18.5, 21.5), litres: 95, flowLMin: 12 };
      return uniform() < SHOWER_CHANCE ? shower : [];
    });
    for (const { hour, litres, flowLMin } of washes.toSorted((first, second) => first.hour - second.hour)) {
      bathroomFreeAt = draw(Math.max(stepAt(hour), bathroomFreeAt), litres, flowLMin) + 300 / DRAW_STEP_S;
    }
    for (let tap = 0; tap < TAPS_PER_PERSON * people; tap++) draw(stepAt(uniform(6.5, 23)), uniform(0.5, 4), 4);
    if (uniform() < DISHES_CHANCE) draw(stepAt(19.25 + normal()), uniform(8, 16), 5);
  }
  return profile.slice(0, days * STEPS_PER_DAY);
}
