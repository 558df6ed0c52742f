/** What a DS18B20 gives before its first conversion, as after a power dip. Water can be this hot too. */
export const POWER_ON_READING_C = 85;
/** What it gives over a shorted line. */
const SHORTED_READING_C = 0;

/** True for a value that a digital probe gives in place of a reading. Codes such as -127 lie outside any range for water. */
export const isProbeFaultC = (readingC: number): boolean =>
  Math.abs(readingC - POWER_ON_READING_C) <= 0.01 || Math.abs(readingC - SHORTED_READING_C) <= 0.01;
