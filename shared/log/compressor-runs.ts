import type { Exclusion, Log } from './log.ts';
import { HEATING_FROM_W } from './segments.ts';
import { runsOf } from './statistics.ts';

/** The condenser goes on giving heat, and the layers settle, after the compressor stops. */
const SETTLING_S = 900;

export function compressorSpans(
  timeS: Float64Array,
  isRunning: (row: number) => boolean,
  isElementOn: (row: number) => boolean = () => false,
): Exclusion[] {
  const lastRow = timeS.length - 1;
  return runsOf(timeS.length, isRunning).map(([from, to]) => ({
    startS: timeS[from],
    endS:
      to > lastRow || isElementOn(to) ? timeS[Math.min(to, lastRow)] : Math.min(timeS[to] + SETTLING_S, timeS[lastRow]),
    reason: 'Compressor running',
  }));
}

/** The log for a model that has no heat pump: the compressor's runs are excluded. */
export function withoutCompressor({ compressorW, ...log }: Log): Log {
  if (!compressorW) return log;
  const spans = compressorSpans(
    log.timeS,
    (row) => compressorW[row] !== 0,
    (row) => log.powerLowerW[row] + log.powerUpperW[row] >= HEATING_FROM_W,
  );
  return { ...log, exclusions: [...log.exclusions, ...spans] };
}

/** The log for a model that has one, whether or not it ran here. */
export const withCompressor = (log: Log): Log => ({
  ...log,
  compressorW: log.compressorW ?? new Float64Array(log.timeS.length),
});
