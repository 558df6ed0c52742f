import { folded } from '../../text.ts';
import { HOUR_S } from '../../time.ts';

/** A date's numbers in the order written, before it is known which is the day. */
export interface WrittenDate {
  text: string;
  parts: [number, number, number];
  /** True where a four-digit year at the front, or a month's name, has put the parts in year-month-day order. */
  isOrdered: boolean;
}

/** What stands around a time of day. It seldom changes from row to row, so it is parsed once and shared. */
export interface StampContext {
  date?: WrittenDate;
  half?: 'am' | 'pm';
  offsetS?: number;
  /** From a duration such as "2 days 03:00:00". */
  days?: number;
}

const MONTHS = [
  /^(jan|ene)/,
  /^(feb|fev)/,
  /^(mar|mrz|mrt|maa|mae)/,
  /^(apr|avr|abr)/,
  /^(may|mai|mei)/,
  /^(jun|juin)/,
  /^(jul|juil)/,
  /^(aug|aou|ago)/,
  /^sep/,
  /^(oct|okt)/,
  /^nov/,
  /^(dec|dez|dic)/,
];
const WEEKDAY =
  /^(mon|tue|wed|thu|fri|sat|sun|mo|di|mi|do|fr|sa|so|lun|mar(di|tes)|mer|jeu|ven|sam|dim|ma|wo|vr|za|zo|jue|vie)[a-z]*\.?,? /;
const HALF = /(?<![a-z])(?:(a\.? ?m|dop|vorm)|p\.? ?m|odp|nachm)\.?(?![a-z])/;

const ZONE_HOURS: Record<string, number> = {
  ...{ z: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, mez: 1, cest: 2, mesz: 2, eet: 2, eest: 3 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, akst: -9, akdt: -8, hst: -10 },
  ...{ awst: 8, jst: 9, acst: 9.5, acdt: 10.5, aest: 10, aedt: 11, nzst: 12, nzdt: 13 },
};
const ZONE_NAME = new RegExp(`(?<![a-z])(${Object.keys(ZONE_HOURS).join('|')})(?![a-z])`);
const LONG_ZONE_NAME = /(eastern|central|mountain|pacific|central european) (standard|daylight|summer) time/;
const OFFSET = /(?:^|utc|gmt) ?([+-])(\d{1,2}):?(\d\d)?(?!\d)/;

/** The offset from UTC that a text such as "GMT+02:00", "CEST" or "Pacific Standard Time" names. */
export function parseOffsetS(text: string): number | undefined {
  const plain = folded(text).trim();
  const [, sign, hours, minutes = '0'] = OFFSET.exec(plain) ?? [];
  if (sign) return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR_S + Number(minutes) * 60);
  const [, region, season] = LONG_ZONE_NAME.exec(plain) ?? [];
  const standard = region === 'central european' ? 'cet' : `${region?.[0]}st`;
  if (region) return (ZONE_HOURS[standard] + (season === 'standard' ? 0 : 1)) * HOUR_S;
  const name = ZONE_NAME.exec(plain)?.[1];
  return name === undefined ? undefined : ZONE_HOURS[name] * HOUR_S;
}

export const fullYear = (year: number): number => (year >= 100 ? year : year + (year < 70 ? 2000 : 1900));

/** A leap year, for dates that name none. */
const ANY_YEAR = 2000;

function parseNamedMonth(text: string): WrittenDate['parts'] | undefined {
  const words = text.replace(/(\d)(st|nd|rd|th|er)\b|\bde\b/g, '$1').match(/[a-z]+|\d+/g) ?? [];
  const names = words.filter((word) => /^[a-z]/.test(word));
  const month = names.length === 1 && names[0].length <= 10 ? MONTHS.findIndex((name) => name.test(names[0])) + 1 : 0;
  const numbers = words.filter((word) => /^\d/.test(word)).map(Number);
  if (month === 0 || numbers.length === 0 || numbers.length > 2) return undefined;
  const [day, year = ANY_YEAR] = numbers[0] > 31 ? [numbers[1], numbers[0]] : numbers;
  return day >= 1 && day <= 31 ? [fullYear(year), month, day] : undefined;
}

function parseDate(written: string): WrittenDate | undefined {
  for (const text of [written, written.replace(WEEKDAY, '')]) {
    const digits =
      /^(\d{1,4})([-/.]) ?(\d{1,2})\2 ?(\d{1,4})\.?$/.exec(text) ?? /^((?:19|20)\d\d)()(\d\d)(\d\d)$/.exec(text);
    if (digits) {
      const parts: WrittenDate['parts'] = [Number(digits[1]), Number(digits[3]), Number(digits[4])];
      return digits[1].length === 3 || digits[4].length === 3 ? undefined : { text, parts, isOrdered: parts[0] > 99 };
    }
    const parts = parseNamedMonth(text);
    if (parts) return { text, parts, isOrdered: true };
  }
  return undefined;
}

function parseContext(before: string, after: string): StampContext | undefined {
  const days = /^(\d{1,4}) ?d(ays?)?,? ?$/.exec(before)?.[1];
  if (days !== undefined && after === '') return { days: Number(days) };
  let tail = folded(after).replace(/\(.*\)|\[.+\]|\]|\b(uhr|uur|h)\b/g, '');
  const half = HALF.exec(tail);
  tail = tail.replace(HALF, '').trim();
  const offsetS = /^[+-]\d+[-/.]/.test(tail) ? undefined : parseOffsetS(tail);
  if (offsetS !== undefined) tail = tail.replace(OFFSET, '').replace(LONG_ZONE_NAME, '').replace(ZONE_NAME, '');
  const head = folded(before).replace(/(?<=\d)[t_]$| (at|um|a|om) $/, '');
  const dateText = `${head} ${tail}`.replace(/\s+/g, ' ').replace(/^[ ,'[-]+|[ ,-]+$/g, '');
  const date = dateText === '' ? undefined : parseDate(dateText);
  if (dateText !== '' && !date) return undefined;
  return { date, half: half ? (half[1] ? 'am' : 'pm') : undefined, offsetS };
}

const CLOCK = /(\d{1,5}):(\d\d?)(?::(\d\d?))?([.,]\d+|(?<=:\d\d:\d\d):\d{3})?/;
const OTHER_CLOCKS = [
  /(?<=\d{8}[T_ -])(\d\d)(\d\d)(\d\d)?([.,]\d+)?/,
  /(?<=\d[-/.]\d+[T_ ])(\d\d?)[.h-](\d\d)(?:[.-](\d\d))?([.,]\d+)?/,
  /^(\d\d?)h(\d\d)$/,
];
const LONGEST_STAMP = 80;

/** NaN where the span holds anything but digits. */
function digitsAt(text: string, from: number, to: number): number {
  let value = 0;
  for (let at = from; at < to; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** Reads dates and times cell by cell. After `read` succeeds, the fields describe that cell. */
export class StampReader {
  readonly contexts: StampContext[] = [];
  contextIndex = 0;
  /** NaN for a date alone. */
  secondsOfDay = Number.NaN;
  hasSeconds = false;
  /** True for a time such as 12:30.5, which must be minutes and seconds. */
  hasFractionalMinutes = false;
  private readonly known = new Map<string, number>();
  private before: string | undefined;
  private after = '';

  read(cell: string): boolean {
    if (this.readLikeLast(cell)) return true;
    if (cell.length > LONGEST_STAMP) return false;
    let clock = CLOCK.exec(cell);
    for (let index = 0; !clock && index < OTHER_CLOCKS.length; index++) clock = OTHER_CLOCKS[index].exec(cell);
    const before = clock ? cell.slice(0, clock.index) : cell;
    const after = clock ? cell.slice(clock.index + clock[0].length) : '';
    if (before !== this.before || after !== this.after) this.lookUp(before, after);
    if (this.contextIndex < 0) return false;
    const { date, half, days = 0 } = this.contexts[this.contextIndex];
    this.secondsOfDay = Number.NaN;
    if (!clock) return date !== undefined;
    const [written, minutes, seconds] = [Number(clock[1]), Number(clock[2]), Number(clock[3] ?? 0)];
    if (minutes > 59 || seconds > 60 || (date && written > 24)) return false;
    const hours = half && written <= 12 ? (written % 12) + (half === 'pm' ? 12 : 0) : written;
    const fraction = clock[4] ? Number(`.${clock[4].slice(1)}`) : 0;
    if (clock[3]) this.hasSeconds = true;
    else if (clock[4]) this.hasFractionalMinutes = true;
    this.secondsOfDay = (24 * days + hours) * HOUR_S + minutes * 60 + seconds + (clock[3] ? fraction : fraction * 60);
    return true;
  }

  /** Most cells differ from the last only in the digits of a 24-hour hh:mm:ss, which need no pattern to read. */
  private readLikeLast(cell: string): boolean {
    const { before, after } = this;
    if (before === undefined || this.contextIndex < 0 || !this.hasSeconds || this.contexts[this.contextIndex].half)
      return false;
    const at = before.length;
    const end = cell.length - after.length;
    if (end < at + 8 || cell[at + 2] !== ':' || cell[at + 5] !== ':' || (end > at + 8 && cell[at + 8] !== '.'))
      return false;
    if (cell.slice(0, at) !== before || !cell.endsWith(after)) return false;
    const hours = digitsAt(cell, at, at + 2);
    const minutes = digitsAt(cell, at + 3, at + 5);
    const seconds = digitsAt(cell, at + 6, at + 8);
    const fraction = end > at + 9 ? digitsAt(cell, at + 9, end) / 10 ** (end - at - 9) : 0;
    this.secondsOfDay =
      (24 * (this.contexts[this.contextIndex].days ?? 0) + hours) * HOUR_S + minutes * 60 + seconds + fraction;
    return hours < 24 && minutes < 60 && seconds < 60 && fraction < 1;
  }

  private lookUp(before: string, after: string): void {
    [this.before, this.after] = [before, after];
    const key = `${before}\n${after}`;
    const index = this.known.get(key);
    const context = index === undefined ? parseContext(before, after) : undefined;
    if (context) this.known.set(key, this.contexts.push(context) - 1);
    this.contextIndex = index ?? (context ? this.contexts.length - 1 : -1);
  }
}
