import { mean } from '../../numerics/basics.ts';

/** Of several evenly spaced series taken as one, never across their ends. Null where a lag has no pair. */
export function autocorrelation(series: Float64Array[], lags: number[]): (number | null)[] {
  const centre = mean(series.flatMap((values) => [...values.filter(Number.isFinite)]));
  const productsAt = (lag: number): number | null => {
    let total: number | null = null;
    for (const values of series) {
      for (let row = lag; row < values.length; row++) {
        const product = (values[row] - centre) * (values[row - lag] - centre);
        if (Number.isFinite(product)) total = (total ?? 0) + product;
      }
    }
    return total;
  };
  const squares = productsAt(0);
  return lags.map(productsAt).map((products) => (squares && products !== null ? products / squares : null));
}
