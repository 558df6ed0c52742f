import { formatDuration } from '../../tank/display.ts';
import type { Finding } from '../finding.ts';
import { durationS, type Log, rowAtOrAfter, sliceLog } from '../log.ts';
import { sampleRows, shareOf } from '../statistics.ts';
import { Notes } from './notes.ts';

/** Two exports of the same hours differ by their rounding and their step. */
const SAME_READING_K = 0.5;
const LEAST_MATCHED_ROWS = 10;
const MOST_TRIES = 2000;

/** A log, and the reading of its clock at `timeS` 0 where it has dates. */
export interface PlacedLog {
  log: Log;
  originS?: number;
}

type ProbePair = [Float64Array, Float64Array];

const probePairs = (first: Log, second: Log): ProbePair[] =>
  first.sensors.flatMap(({ role, name, temperatureC }): ProbePair[] => {
    const twin = second.sensors.find((other) => other.role === role && (role !== 'tank' || other.name === name));
    return twin ? [[temperatureC, twin.temperatureC]] : [];
  });

/** Without dates, only rows that are the same to the last digit show that `later` starts within `earlier`. */
function shiftByReadings(earlier: Log, later: Log): number | undefined {
  const pairs = probePairs(earlier, later);
  let tries = 0;
  for (let start = 0; start <= earlier.timeS.length - LEAST_MATCHED_ROWS && tries < MOST_TRIES; start++) {
    const isSame = (row: number): boolean => pairs.every(([a, b]) => Object.is(a[start + row], b[row]));
    if (!isSame(0) || !isSame(1) || !isSame(2)) continue;
    tries++;
    const shiftS = earlier.timeS[start] - later.timeS[0];
    const rows = sampleRows(Math.min(earlier.timeS.length - start, later.timeS.length));
    if (!rows.every((row) => isSame(row) && Math.abs(earlier.timeS[start + row] - later.timeS[row] - shiftS) < 0.01))
      continue;
    const changes = rows.filter((row, at) => at > 0 && pairs.some(([, b]) => Math.abs(b[row] - b[rows[at - 1]]) > 0));
    if (changes.length >= LEAST_MATCHED_ROWS / 2) return shiftS;
  }
  return undefined;
}

/** What to add to the times of `other` to put them on those of `kept`. */
function shiftBetween(kept: PlacedLog, other: PlacedLog): number | undefined {
  if (probePairs(kept.log, other.log).length === 0) return undefined;
  if (kept.originS !== undefined && other.originS !== undefined) return other.originS - kept.originS;
  const forwardS = shiftByReadings(kept.log, other.log);
  const backwardS = forwardS === undefined ? shiftByReadings(other.log, kept.log) : undefined;
  return backwardS === undefined ? forwardS : -backwardS;
}

function agree(kept: Log, shared: Log, shiftS: number): boolean {
  const errorsK = probePairs(kept, shared).flatMap(([own, other]) =>
    sampleRows(other.length).map((row) => {
      const after = Math.min(rowAtOrAfter(kept.timeS, shared.timeS[row] + shiftS), own.length - 1);
      const around = [own[Math.max(0, after - 1)], own[after]];
      return Math.max(Math.min(...around) - other[row], other[row] - Math.max(...around));
    }),
  );
  return shareOf(errorsK, (errorK) => errorK > SAME_READING_K) < 0.1;
}

/** `other` less the hours that `kept`, which is no shorter, holds too. Undefined where nothing is left. */
function without(other: PlacedLog, kept: PlacedLog, findings: Finding[]): PlacedLog | undefined {
  const shiftS = shiftBetween(kept, other);
  if (shiftS === undefined) return other;
  const { log } = other;
  const rowCount = log.timeS.length;
  const from = rowAtOrAfter(log.timeS, kept.log.timeS[0] - shiftS - 0.001);
  const to = rowAtOrAfter(log.timeS, kept.log.timeS[kept.log.timeS.length - 1] - shiftS + 0.001);
  if (to - from < 2) return other;
  const shared = sliceLog(log, from, to);
  const notes = new Notes([log.name], findings);
  const span = formatDuration(durationS(shared));
  if (!agree(kept.log, shared, shiftS)) {
    const text = `it shares ${span} with ${kept.log.name}, but reads differently, so they may be of two tanks.`;
    notes.add('warn', 'conflicting-files', text, "Give the files of one tank only, or check the loggers' clocks.");
    return other;
  }
  const isWhole = from === 0 && to === rowCount;
  const text = `${isWhole ? 'all' : span} of it is also in ${kept.log.name}, and counts once.`;
  notes.add('info', 'overlapping-files', text, 'Nothing needs doing.');
  if (isWhole) return undefined;
  // The row at the seam stays in both, so that no step is lost.
  return { ...other, log: from === 0 ? sliceLog(log, to - 1, rowCount) : sliceLog(log, 0, from + 1) };
}

/** Hours that two logs hold would weigh double in a fit, and halve its doubt. The longer log keeps them. */
export function withoutOverlaps(placed: PlacedLog[], findings: Finding[]): (Log | undefined)[] {
  const kept = new Map<PlacedLog, PlacedLog>();
  for (const each of placed.toSorted((a, b) => durationS(b.log) - durationS(a.log))) {
    let rest: PlacedLog | undefined = each;
    for (const longer of kept.keys()) rest &&= without(rest, longer, findings);
    if (rest) kept.set(each, rest);
  }
  return placed.map((each) => kept.get(each)?.log);
}
