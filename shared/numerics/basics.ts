export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

export const roundToDecimals = (value: number, decimals: number): number => Number(value.toFixed(decimals));

export const roundToDigits = (value: number, digits: number): number => Number(value.toPrecision(digits));

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

/** Interpolates between ranks and passes over NaN. NaN where there is no value. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const sorted = Float64Array.from(values)
    .filter((value) => !Number.isNaN(value))
    .sort();
  if (sorted.length === 0) return Number.NaN;
  const rank = fraction * (sorted.length - 1);
  const below = Math.floor(rank);
  return rank === below ? sorted[below] : sorted[below] + (rank - below) * (sorted[below + 1] - sorted[below]);
}

export const median = (values: ArrayLike<number>): number => quantile(values, 0.5);
