// Three kinds of tariff for judging control. All prices are invented.
import { dice } from './truth/dice.ts';

const timeOfUse = (basePricePerKWh, start, end, pricePerKWh) => ({
  version: 1,
  kind: 'time-of-use',
  currency: '$',
  basePricePerKWh,
  periods: [{ start, end, pricePerKWh }],
});

export const PEAK_TARIFF = timeOfUse(0.21, '16:00', '21:00', 0.47);
export const NIGHT_TARIFF = timeOfUse(0.32, '00:00', '07:00', 0.12);

/** Hourly prices with a morning and an evening peak, a night and a sunny trough, and weather that lasts for days. */
export function dayAheadTariff(seed, startS, days) {
  const { between, bell } = dice(seed, 77);
  const hump = (hour, atH, widthH) => Math.exp(-0.5 * ((hour - atH) / widthH) ** 2);
  const slots = [];
  let level = 0;
  for (let day = 0; day < days; day++) {
    level = 0.6 * level + 0.03 * bell();
    const [sun, peaks] = [between(0, 0.13), between(0.6, 1.4)];
    for (let hour = 0; hour < 24; hour++) {
      const shape =
        peaks * (0.08 * hump(hour, 7.5, 1.5) + 0.15 * hump(hour, 18.5, 2)) -
        0.06 * hump(hour, 3, 2) -
        sun * hump(hour, 13, 2);
      const pricePerKWh = Math.round(1e4 * (0.22 + level + shape + 0.012 * bell())) / 1e4;
      slots.push({ startS: startS + 3600 * (24 * day + hour), durationS: 3600, pricePerKWh });
    }
  }
  return { version: 1, kind: 'series', currency: '$', slots };
}

export const tariffCases = (seed, startS, days) => ({
  peak: PEAK_TARIFF,
  night: NIGHT_TARIFF,
  'day-ahead': dayAheadTariff(seed, startS, days + 2),
});
