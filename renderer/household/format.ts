import { DAY_S } from '../../shared/time.ts';

/** The words are English, so the names of days must be too. */
const LOCALE = navigator.language.startsWith('en') ? navigator.language : 'en-GB';

const formatTime = (atS: number, options: Intl.DateTimeFormatOptions): string =>
  new Date(atS * 1000).toLocaleString(LOCALE, options);

/** What the heater's wall clock reads, such as 2026-01-05T16:00:00. The phone may be in another zone. */
const wallClock = (atS: number, timeZone: string): string =>
  new Date(atS * 1000).toLocaleString('sv-SE', { timeZone }).replace(' ', 'T');

const wallS = (text: string): number => Date.parse(`${text}Z`) / 1000;

/** Such as 2026-01-05. */
export function dateAt(atS: number, timeZone: string, daysLater = 0): string {
  return new Date((wallS(wallClock(atS, timeZone)) + daysLater * DAY_S) * 1000).toISOString().slice(0, 10);
}

/** The Unix time at which the heater's wall clock reads this. A second pass settles it across a clock change. */
export function instantOf(date: string, time: string, timeZone: string): number {
  const wantedS = wallS(`${date}T${time}`);
  const corrected = (guessS: number): number => guessS + wantedS - wallS(wallClock(guessS, timeZone));
  return corrected(corrected(wantedS));
}

export const formatClock = (atS: number, timeZone: string): string =>
  formatTime(atS, { timeZone, hour: 'numeric', minute: '2-digit' });

/** Such as "tomorrow at 2:10". */
export function formatMoment(atS: number, nowS: number, timeZone: string): string {
  const date = dateAt(atS, timeZone);
  const near = ['today', 'tomorrow'].find((_, daysLater) => date === dateAt(nowS, timeZone, daysLater));
  const day = near ?? formatTime(atS, { timeZone, weekday: 'long', day: 'numeric', month: 'long' });
  return `${day} at ${formatClock(atS, timeZone)}`;
}

export const formatDate = (date: string): string =>
  formatTime(wallS(`${date}T00:00`), { timeZone: 'UTC', day: 'numeric', month: 'short' });

export function formatMoney(amount: number, currency: string): string {
  if (/^[A-Z]{3}$/.test(currency)) {
    return amount.toLocaleString(LOCALE, { style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
  }
  const gap = /\p{Sc}$/u.test(currency) ? '' : ' ';
  return `${amount < 0 ? '-' : ''}${currency}${gap}${Math.abs(amount).toFixed(2)}`;
}

export const formatEnergy = (energyKWh: number): string => `${energyKWh.toFixed(1)} kWh`;
