import { roundToDigits } from '../../numerics/basics.ts';
import { DAY_S } from '../../time.ts';
import { meanPrice } from './prices.ts';
import type { Charges, SeriesTariff } from './tariff.ts';

/** One sentence by which a user sees whether the unit and the dates were read as meant. */
export function describeSeries(tariff: SeriesTariff, timeZone: string): string {
  const { name, slots, currency, charges } = tariff;
  const date = (timeS: number): string =>
    new Date(1000 * timeS).toLocaleDateString('en', { dateStyle: 'medium', timeZone });
  const range = (prices: number[]): string => {
    const sorted = Float64Array.from(prices).sort();
    return `from ${roundToDigits(sorted[0], 4)} to ${roundToDigits(sorted[sorted.length - 1], 4)}`;
  };
  const span = `${date(slots[0].startS)} to ${date(slots[slots.length - 1].startS)}`;
  const spot = `${name ?? 'A price series'}: ${slots.length} prices, ${span}, ${range(slots.map(({ pricePerKWh }) => pricePerKWh))} ${currency} per kWh.`;
  if (!charges) return spot;
  // A year of quarter hours on a wall clock would take too long for a sentence that follows each keystroke.
  const lastWeek = slots.filter(({ startS }) => startS > slots[slots.length - 1].startS - 7 * DAY_S);
  const paid = range(lastWeek.map(({ startS, durationS }) => meanPrice(tariff, timeZone, startS, durationS)));
  return `${spot} With the charges${lastWeek.length < slots.length ? ', in the last week' : ''}: ${paid}.`;
}

export function describeCharges({ feePerKWh, networkPerKWh, networkPeriods, vatPercent }: Charges): string {
  const periods = networkPeriods.map(({ pricePerKWh, start, end }) => `${pricePerKWh} from ${start} to ${end}`);
  const network = `a network charge of ${networkPerKWh} per kWh${periods.length > 0 ? ` (${periods.join(', ')})` : ''}`;
  const parts = [
    feePerKWh && `a fee of ${feePerKWh} per kWh`,
    (networkPerKWh || periods.length) && network,
    vatPercent && `${vatPercent}% VAT`,
  ];
  return `${parts.filter(Boolean).join(', ') || 'no charges'}.`;
}
