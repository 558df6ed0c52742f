import { quantile } from '../../numerics/basics.ts';
import type { Log } from '../log.ts';
import { runsOf, sampleOf, sampleRows, typicalStep } from '../statistics.ts';

type Readings = Pick<Log, 'timeS' | 'sensors'>;

/** More than conduction or a probe's settling gives, even in a tank that starts in layers. */
const HEATED_RISE_K = 3;
const WINDOW_S = 1800;

/** True where the sensors together gain heat at some time. */
export function isWarming({ timeS, sensors }: Readings): boolean {
  const rows = sampleRows(timeS.length);
  const steady = (values: Float64Array, row: number, choose: typeof Math.min): number =>
    choose(values[row], values[row + 1] ?? values[row]);
  let start = 0;
  return rows.some((row) => {
    while (timeS[row] - timeS[rows[start + 1]] >= WINDOW_S) start++;
    const rises = sensors.map(
      ({ temperatureC }) => steady(temperatureC, row, Math.min) - steady(temperatureC, rows[start], Math.max) || 0,
    );
    return rises.reduce((total, rise) => total + rise, 0) > HEATED_RISE_K && rises.every((rise) => rise > -1);
  });
}

/** Where no power was logged: 1 for the steps in which some sensor climbs as only an element makes it, else 0. */
export function stepsOfHeating({ timeS, sensors }: Readings): Float64Array {
  const reach = Math.max(1, Math.round(60 / typicalStep(timeS)));
  const rates = timeS.map((_, row) => {
    const [from, to] = [Math.max(0, row + 1 - reach), Math.min(timeS.length - 1, row + reach)];
    return sensors.reduce(
      (fastest, { temperatureC }) =>
        Math.max(fastest, (temperatureC[to] - temperatureC[from]) / (timeS[to] - timeS[from]) || 0),
      0,
    );
  });
  const brisk = sampleOf(rates).filter((rate) => rate > 0.1 / 60);
  const fromRate = Math.max(0.05 / 60, 0.4 * quantile(brisk, 0.5));
  const isOn = new Float64Array(timeS.length);
  const lastRow = timeS.length - 1;
  for (const [from, to] of runsOf(timeS.length, (row) => rates[row] > fromRate)) {
    if (timeS[Math.min(to, lastRow)] - timeS[from] >= 240) isOn.fill(1, from, to);
  }
  for (const [from, to] of runsOf(timeS.length, (row) => isOn[row] === 0)) {
    if (from > 0 && to <= lastRow && timeS[to] - timeS[from] < 120) isOn.fill(1, from, to);
  }
  return isOn;
}
