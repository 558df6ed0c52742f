import { clamp } from '../../numerics/basics.ts';
import { HOUR_S } from '../../time.ts';
import { sampleSteps, shareOf, typicalStep } from '../statistics.ts';
import type { Series } from './series.ts';

/** A channel that has said nothing for this long is taken to be off line. */
const LONGEST_SILENCE_S = 6 * HOUR_S;
const FILL_STEP_RANGE_S = [10, 60];
const MOST_FILLED_ROWS = 1e6;
/** A temperature that comes back from a silence further off than this did not stand still in it. */
const QUIET_CHANGE = 2;

/** True where a row is written only when the value changes, and not at a steady rate. */
export function isOnChange({ timeS, values, isSparse, isSwitch }: Series): boolean {
  if (!isSparse && !isSwitch && timeS.length > 2 && typicalStep(timeS, 0.9) <= 1.5 * typicalStep(timeS, 0.1))
    return false;
  const repeats = shareOf(sampleSteps(values), (step) => step === 0);
  return repeats < 0.05 || (isSparse && typicalStep(timeS, 0.9) > 1.5 * typicalStep(timeS));
}

export function unionOfTimes(lists: Float64Array[]): Float64Array {
  const distinct = [...new Set(lists)];
  if (distinct.length === 1) return distinct[0];
  const all = new Float64Array(distinct.reduce((total, { length }) => total + length, 0));
  distinct.reduce((offset, list) => {
    all.set(list, offset);
    return offset + list.length;
  }, 0);
  return all.sort().filter((time, index) => time !== all[index - 1]);
}

/** Adds rows where nothing changed, which would otherwise look like gaps. */
export function filledGrid(union: Float64Array, fromS: number): Float64Array {
  const spanS = union[union.length - 1] - union[0];
  const stepS = Math.max(
    clamp(typicalStep(union, 0.1) || 60, FILL_STEP_RANGE_S[0], FILL_STEP_RANGE_S[1]),
    spanS / MOST_FILLED_ROWS,
  );
  const grid: number[] = [];
  for (let row = 0; row < union.length; row++) {
    grid.push(union[row]);
    const silenceS = union[row + 1] - union[row];
    if (union[row] < fromS || !(silenceS <= 4 * LONGEST_SILENCE_S)) continue;
    for (let step = 1; (step + 0.5) * stepS < silenceS; step++) grid.push(union[row] + step * stepS);
  }
  return Float64Array.from(grid);
}

/**
 * Puts a series on other times. `hold` keeps each value until the next row. `reading` interpolates, but where rows come
 * only on change, the value stands until one sampling period before the next row.
 */
export function resampled(
  series: Series,
  values: Float64Array,
  grid: Float64Array,
  kind: 'hold' | 'reading' | 'counter',
): Float64Array {
  const { timeS } = series;
  if (timeS === grid) return values;
  const onChange = isOnChange(series);
  const usualS = typicalStep(timeS) || 0;
  const periodS = onChange ? typicalStep(timeS, 0.05) || 0 : Number.POSITIVE_INFINITY;
  // One step of a probe's resolution happens at the row that reports it; a larger change took the whole period.
  const suddenChange = onChange ? 2.5 * (typicalStep(values, 0) || 0) : 0;
  const longestS = !onChange
    ? 5 * usualS
    : kind !== 'reading' || series.values.length < 3
      ? Number.POSITIVE_INFINITY
      : 4 * LONGEST_SILENCE_S;
  let row = -1;
  return grid.map((time) => {
    while (timeS[row + 1] <= time) row++;
    if (row < 0) return Number.NaN;
    if (time === timeS[row]) return values[row];
    if (row === timeS.length - 1) return time - timeS[row] <= (onChange ? longestS : usualS) ? values[row] : Number.NaN;
    const stepS = timeS[row + 1] - timeS[row];
    const change = values[row + 1] - values[row];
    const wasSilent =
      kind === 'reading' && onChange && stepS > Math.max(900, 10 * usualS) && Math.abs(change) > QUIET_CHANGE;
    if (stepS > longestS || (wasSilent && !(Math.abs(values[row + 2] - values[row + 1]) > QUIET_CHANGE / 2)))
      return Number.NaN;
    const share = 1 - (timeS[row + 1] - time) / Math.min(periodS, stepS);
    const stands =
      kind === 'hold' ||
      !(share > 0) ||
      !(Math.abs(change) > (kind === 'reading' && stepS > 1.5 * periodS ? suddenChange : 0));
    return stands ? values[row] : values[row] + share * change;
  });
}

/**
 * The rate per second of a running total. A coarse counter ticks only now and then, so each tick is spread back to the
 * one before; the first tick after a standstill is spread only as far as the rate that follows it allows.
 */
function rateOfCounter(timeS: Float64Array, total: Float64Array): Float64Array {
  const rates = new Float64Array(total.length);
  const ticks: { from: number; to: number; amount: number }[] = [];
  let smallest = Number.POSITIVE_INFINITY;
  for (let row = 1, from = 0; row < total.length; row++) {
    const amount = total[row] - total[row - 1];
    if (amount === 0) continue;
    if (amount > 0) {
      ticks.push({ from, to: row, amount });
      smallest = Math.min(smallest, amount);
    } else rates[row - 1] = Number.NaN;
    from = row;
  }
  const rateOf = ({ from, to, amount }: (typeof ticks)[number]): number => amount / (timeS[to] - timeS[from]);
  ticks.forEach((tick, index) => {
    const next = ticks.at(index + 1);
    const startsRun = next !== undefined && rateOf(tick) < rateOf(next) / 2;
    const longestS =
      tick.amount > 2.5 * smallest ? 0 : startsRun ? tick.amount / rateOf(next) : Number.POSITIVE_INFINITY;
    let from = tick.to - 1;
    while (from > tick.from && timeS[tick.to] - timeS[from - 1] <= longestS) from--;
    rates.fill(rateOf({ ...tick, from }), from, tick.to);
  });
  return rates;
}

/** The rate per second of an energy or water meter on other times. It may give a running total, or each row's own amount. */
export function rateOfMeter(series: Series, amounts: Float64Array, grid: Float64Array, isTotal: boolean): Float64Array {
  if (isTotal) return rateOfCounter(grid, resampled(series, amounts, grid, 'counter'));
  const { timeS } = series;
  const longestS = 1.5 * typicalStep(timeS);
  const rates = amounts.map(
    (amount, row) => amount / (timeS[row + 1] - timeS[row] < longestS ? timeS[row + 1] - timeS[row] : longestS / 1.5),
  );
  return resampled(series, rates, grid, 'hold');
}
