import { rowAtOrAfter, type TimeSpan } from '../../log/log.ts';
import { DRAW_FROM_L_MIN } from '../../log/segments.ts';
import type { Stretch } from '../../log/stretches.ts';
import { HOUR_S } from '../../time.ts';
import type { Minutes } from './minutes.ts';
import type { ProbeQuality } from './probe-quality.ts';
import { runsWhere } from './rows.ts';

/** A span in which water may have been drawn. The fit finds how much, which may be nothing. */
export interface SuspectedDraw extends TimeSpan {
  /** How far the probes fell in all; 0 for a span that stands for draws which no probe could see. */
  fallK: number;
}

const LEAST_FALL_K_PER_MIN = 0.08;
const TREND_S = 360;
/** A probe beside an element sinks back for this long after a switch, and only a steep fall is more than that. */
const SETTLING_S = 240;
const STEEP_FALL_K_PER_MIN = 1;
/** A draw has ended once the probes fall at less than this share of their fastest pace. */
const ENDED_PACE = 0.25;
const LONGEST_PART_S = 300;
const LONGEST_DRAW_S = 1800;
const UNSEEN_EVERY_S = 3 * HOUR_S;
const LEAST_UNSEEN_GAP_S = 0.75 * HOUR_S;

/** For each bin, by how much the probes fall to the next beyond their trend, in K. */
function suddenFallsK(
  { sensors, binS, rowsPerBin, elements }: Minutes,
  probes: Map<string, ProbeQuality>,
): Float64Array {
  const fallsK = new Float64Array(elements.length);
  const [trendBins, settlingBins] = [TREND_S, SETTLING_S].map((spanS) => Math.ceil(spanS / binS));
  for (const { name, role, temperatureC } of sensors) {
    const { stepK, noiseK } = probes.get(name) ?? { stepK: 0, noiseK: 0 };
    const leastK = Math.max(
      LEAST_FALL_K_PER_MIN * Math.sqrt(binS / 60),
      1.1 * stepK,
      (4 * noiseK) / Math.sqrt(rowsPerBin),
    );
    let trendK = 0;
    for (let bin = 0, switched = -settlingBins; bin < elements.length - 1; bin++) {
      if (elements[bin + 1] !== elements[bin]) switched = bin;
      const changeK = temperatureC[bin + 1] - temperatureC[bin];
      if (Number.isNaN(changeK)) continue;
      const isSettling = bin - switched <= settlingBins && role !== 'lower';
      if (isSettling) trendK = Math.min(trendK, Math.max(0, changeK));
      const fallK = 0.7 * Math.max(0, trendK) + 1.5 * Math.min(0, trendK) - changeK;
      if (fallK > (isSettling ? STEEP_FALL_K_PER_MIN : leastK)) fallsK[bin] += fallK;
      // The trend follows a fall only slowly, so that a long draw does not become it.
      trendK += (Math.max(changeK, Math.min(trendK, 0) - leastK / 2) - trendK) / trendBins;
    }
  }
  return fallsK;
}

/** Each fall without the tail that lag and conduction add, in parts of a few minutes so that its flow may vary. */
function seenDraws(minutes: Minutes, probes: Map<string, ProbeQuality>): SuspectedDraw[] {
  const { timeS, binS } = minutes;
  const fallsK = suddenFallsK(minutes, probes);
  const partBins = Math.max(1, Math.floor(LONGEST_PART_S / binS));
  return runsWhere(fallsK.length, (bin) => fallsK[bin] > 0 || (fallsK[bin - 1] > 0 && fallsK[bin + 1] > 0)).flatMap(
    ({ from, to }) => {
      const run = fallsK.subarray(from, Math.min(to, from + Math.ceil(LONGEST_DRAW_S / binS)));
      const endedK = Math.min(ENDED_PACE * Math.max(...run), STEEP_FALL_K_PER_MIN / 2);
      const bins = run.findLastIndex((fallK) => fallK >= endedK) + 1;
      const parts = Math.ceil(bins / partBins);
      const edge = (part: number): number => Math.round((part * bins) / parts);
      return Array.from({ length: parts }, (_, part) => ({
        startS: timeS[from + edge(part)],
        endS: timeS[from + edge(part + 1)],
        fallK: run.subarray(edge(part), edge(part + 1)).reduce((total, fallK) => total + fallK, 1e-3),
      }));
    },
  );
}

/** Once the probes below the hot water are all cold, a draw shows only later, when the tank is reheated. */
function withUnseenDraws(seen: SuspectedDraw[], { timeS }: Stretch): SuspectedDraw[] {
  const lastS = timeS[timeS.length - 1];
  return [...seen, undefined].flatMap((next, index) => {
    const fromS = seen[index - 1]?.endS ?? timeS[0];
    const gapS = (next?.startS ?? lastS) - fromS;
    const count = gapS < LEAST_UNSEEN_GAP_S ? 0 : Math.ceil(gapS / UNSEEN_EVERY_S);
    const unseen = Array.from({ length: count }, (_, order) => {
      const startS = fromS + ((order + 0.5) * gapS) / count;
      return { startS, endS: startS + 60, fallK: 0 };
    });
    return next ? [...unseen, next] : unseen;
  });
}

/** In order, each from one row to a later one, and none overlapping. */
function onRows(draws: SuspectedDraw[], { timeS }: Stretch): SuspectedDraw[] {
  let reached = 0;
  return draws.flatMap(({ startS, endS, fallK }) => {
    const from = Math.max(reached, rowAtOrAfter(timeS, startS + 1e-3) - 1);
    const to = Math.max(from + 1, rowAtOrAfter(timeS, endS - 1e-3));
    if (to >= timeS.length) return [];
    reached = to;
    return [{ startS: timeS[from], endS: timeS[to], fallK }];
  });
}

/** Whether a meter showed flow in a span, or shortly before it. */
function isMetered({ timeS, flowLMin }: Stretch, { startS, endS }: TimeSpan): boolean {
  const during = flowLMin?.subarray(rowAtOrAfter(timeS, startS - TREND_S), rowAtOrAfter(timeS, endS) + 1);
  return during?.some((flow) => flow > DRAW_FROM_L_MIN) ?? false;
}

/** Every span of a stretch in everyday use in which an unmetered draw has to be allowed for. */
export function suspectDraws(stretch: Stretch, minutes: Minutes, probes: Map<string, ProbeQuality>): SuspectedDraw[] {
  const suspects = withUnseenDraws(seenDraws(minutes, probes), stretch);
  return onRows(suspects, stretch).filter((suspect) => !isMetered(stretch, suspect));
}
