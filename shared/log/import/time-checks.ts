import { roundToDigits, sum } from '../../numerics/basics.ts';
import { formatDuration } from '../../tank/display.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { HOUR_S } from '../../time.ts';
import type { Exclusion, Log } from '../log.ts';
import { gapRows, HEATING_FROM_W } from '../segments.ts';
import type { LogFile } from './log-file.ts';
import { counted, type Notes, quoted } from './notes.ts';
import type { Signal } from './signal.ts';

const SMALLEST_HEATED_L = 12;
const LARGEST_HEATED_L = 5000;

function lastHourlyRow({ series: { timeS }, logFile, quantity }: Signal): number {
  if (!logFile.isLong || logFile.clock !== 'utc' || quantity === 'switch' || timeS[0] % HOUR_S !== 0) return 0;
  let row = 0;
  while (timeS[row + 1] % HOUR_S === 0) row++;
  const hourlySteps = timeS.subarray(0, row).filter((time, index) => timeS[index + 1] - time === HOUR_S).length;
  return hourlySteps >= (quantity === 'temperature' ? 1 : 2) ? row : 0;
}

/** Home Assistant puts hourly means before an entity's own rows, with nothing to mark them. Returns when the last of them ends. */
export function endOfHourlyMeans(signals: Signal[]): number {
  const ends = signals
    .filter(({ role }) => role !== 'ambient' && role !== 'inlet')
    .map((signal) => {
      const { timeS } = signal.series;
      const row = lastHourlyRow(signal);
      if (row === 0) return Number.NEGATIVE_INFINITY;
      // A row on the hour that others follow closely is the first of the entity's own.
      return timeS[row + 1] - timeS[row] <= 60
        ? timeS[row]
        : Math.min(timeS[row + 1] ?? Number.POSITIVE_INFINITY, signal.logFile.endS);
    });
  return Math.max(Number.NEGATIVE_INFINITY, ...ends);
}

export function hourlyExclusion(startS: number, endS: number, notes: Notes): Exclusion[] {
  if (!(endS > startS)) return [];
  const text = `the first ${Math.round((endS - startS) / HOUR_S)} hours hold hourly means, not readings, and are left out of the fit.`;
  notes.add(
    'info',
    'hourly-means',
    text,
    "Home Assistant keeps single readings for 10 days, so export a test's history within that time.",
  );
  return [{ startS, endS, reason: 'Hourly means' }];
}

export function reportGaps({ timeS }: Log, fromS: number, notes: Notes): void {
  const gapsS = gapRows(timeS)
    .filter((row) => timeS[row + 1] > fromS)
    .map((row) => timeS[row + 1] - timeS[row]);
  if (gapsS.length === 0) return;
  const text = `found ${counted(gapsS.length, 'gap')} without rows, ${formatDuration(sum(gapsS))} in all.`;
  notes.add('info', 'time-gaps', text, 'If the logger did not stop, check its clock and time zone.');
}

/** The water that the logged energy would warm as fast as the sensors show; NaN without heating. */
function heatedLitres({ timeS, sensors, powerLowerW, powerUpperW }: Log): number {
  let energyJ = 0;
  const risesK = sensors.map(() => 0);
  for (let row = 0; row < timeS.length - 1; row++) {
    const watts = powerLowerW[row] + powerUpperW[row];
    if (!(watts > 20 * HEATING_FROM_W)) continue;
    energyJ += watts * (timeS[row + 1] - timeS[row]);
    for (let index = 0; index < sensors.length; index++) {
      const { temperatureC } = sensors[index];
      risesK[index] += temperatureC[row + 1] - temperatureC[row] || 0;
    }
  }
  const riseK = Math.max(0, ...risesK);
  return riseK > 3 && energyJ < Number.MAX_SAFE_INTEGER
    ? (1000 * energyJ) / (WATER_HEAT_CAPACITY_J_M3_K * riseK)
    : Number.NaN;
}

/** A bare "time" may be in any unit. Seconds, minutes and hours differ sixtyfold, so the heating shows whether seconds is right. */
export function checkTimeUnit(log: Log, { axis }: LogFile, notes: Notes): void {
  if (!axis.unit || axis.clock === 'utc' || axis.clock === 'local') return;
  const { name } = axis.columns[0].heading;
  const litres = heatedLitres(log);
  if (!axis.isUnitAssumed) {
    if (!(litres < SMALLEST_HEATED_L / 4 || litres > LARGEST_HEATED_L)) return;
    const text = `with ${quoted(name)} in ${axis.unit.symbol}, the heating would fit ${roundToDigits(litres, 2)} L of water.`;
    notes.add(
      axis.mayBeMinutes ? 'fail' : 'warn',
      'time-unit',
      text,
      `Check the units of the time and the power (--map "time=${name}:min").`,
    );
    return;
  }
  const isWrong = litres < SMALLEST_HEATED_L || litres > LARGEST_HEATED_L;
  const likely = litres > LARGEST_HEATED_L ? 'ms' : litres * 60 < SMALLEST_HEATED_L ? 'h' : 'min';
  const reading = isWrong
    ? `Read as seconds, the heating would fit ${roundToDigits(litres, 2)} L of water.`
    : `It is read as seconds${Number.isNaN(litres) ? '' : ', which fits the heating'}.`;
  const nextStep = `${isWrong ? 'Set' : 'If that is wrong, set'} its unit (--map "time=${name}:${likely}").`;
  notes.add(
    isWrong ? 'fail' : Number.isNaN(litres) ? 'warn' : 'info',
    'time-unit',
    `${quoted(name)} has no unit. ${reading}`,
    nextStep,
  );
}
