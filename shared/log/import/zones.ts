import { DAY_S, HOUR_S, QUARTER_HOUR_S } from '../../time.ts';
import { typicalStep } from '../statistics.ts';
import type { Notes } from './notes.ts';
import { ImportQuestion } from './result.ts';
import { parseOffsetS } from './stamps.ts';

/** March, April, September, October and November, counted from 0. */
const CLOCK_CHANGE_MONTHS = [2, 3, 8, 9, 10];

type OffsetAt = (epochS: number) => number;

function offsetFormat(timeZone: string): Intl.DateTimeFormat | undefined {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
}

export function zoneNamed(name: string): OffsetAt {
  // Abbreviations go by our own table: to Intl, BST is Bangladesh. "CET" alone also names a zone with summer time.
  const fixedS = /\/|^[CEW]ET$/i.test(name) ? undefined : parseOffsetS(name);
  if (fixedS !== undefined) return () => fixedS;
  const format = offsetFormat(name);
  if (!format) {
    throw new ImportQuestion(
      'timeZone',
      `"${name}" is not a time zone. Give one such as Europe/Berlin or UTC-5 (--time-zone).`,
    );
  }
  const known = new Map<number, number>();
  const offsetAt = (epochS: number): number => {
    if (!known.has(epochS)) known.set(epochS, parseOffsetS(format.format(epochS * 1000)) ?? 0);
    return known.get(epochS) ?? 0;
  };
  // Looking an offset up is slow, so only a day on which it changes is looked at closely.
  return (epochS) => {
    const dayS = Math.floor(epochS / DAY_S) * DAY_S;
    const isSteady = offsetAt(dayS) === offsetAt(dayS + DAY_S);
    return offsetAt(isSteady ? dayS : Math.floor(epochS / QUARTER_HOUR_S) * QUARTER_HOUR_S);
  };
}

/** Turns wall-clock times, oldest first, into UTC in place. The hour that comes twice is told apart by the rows' order. */
export function applyZone(times: Float64Array, offsetAt: OffsetAt): void {
  const isHourly = typicalStep(times) >= HOUR_S;
  let previous = Number.NEGATIVE_INFINITY;
  for (let row = 0; row < times.length; row++) {
    const wallS = times[row];
    if (Number.isNaN(wallS)) continue;
    const [before, after] = [offsetAt(wallS - DAY_S), offsetAt(wallS + DAY_S)];
    const [early, late] = [wallS - before, wallS - after];
    const hasPassed = (early < previous || (isHourly && early === previous)) && late >= previous;
    times[row] =
      before !== after && offsetAt(late) === after && (offsetAt(early) !== before || hasPassed) ? late : early;
    previous = times[row];
  }
}

function isClockChangeNight(wallS: number): boolean {
  const date = new Date(wallS * 1000);
  return date.getUTCDay() === 0 && date.getUTCHours() <= 3 && CLOCK_CHANGE_MONTHS.includes(date.getUTCMonth());
}

/** Without a zone, a leap of one hour, on the hour, in the small hours of a spring or autumn Sunday, is taken out. */
export function undoClockChanges(times: Float64Array, lineOf: (row: number) => number, notes: Notes): void {
  const stepS = typicalStep(times);
  if (!(stepS <= HOUR_S / 2)) return;
  let shiftS = 0;
  let previous = Number.NaN;
  for (let row = 0; row < times.length; row++) {
    const wallS = times[row];
    if (Number.isNaN(wallS)) continue;
    const leapS = wallS - previous - stepS;
    previous = wallS;
    const isAnHour = Math.abs(Math.abs(leapS) - HOUR_S) <= Math.max(2, stepS / 2) && wallS % HOUR_S <= 1.5 * stepS;
    if (isAnHour && isClockChangeNight(wallS)) {
      shiftS -= Math.sign(leapS) * HOUR_S;
      const text = `the clock goes ${leapS > 0 ? 'forward' : 'back'} by one hour. This is taken for a daylight-saving change, and undone.`;
      notes.add('warn', 'clock-change', text, "To be sure, name the logger's time zone (--time-zone).", lineOf(row));
    }
    times[row] = wallS + shiftS;
  }
}
