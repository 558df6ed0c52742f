import { HOUR_S, MINUTE_S } from '../time.ts';
import type { ProbeSigns } from './probe-signs.ts';

/** `detached` has come off the tank, wholly or in part. `stuck` repeats one value. */
export type ProbeFaultKind = 'detached' | 'stuck';

export interface ProbeFault {
  kind: ProbeFaultKind;
  sinceS: number;
  /** A loose probe looks alive, so it is believed again only once it reads what its neighbour then did. */
  clearsAtC: number | null;
}

/** The case against one probe. */
export interface ProbeCase {
  fault: ProbeFault | null;
  /** What it should have cooled since it last changed. */
  missedCoolingK: number;
  /** Since when it has read colder than the probe below it. */
  invertedSinceS: number | null;
  /** How often the water above it rose, by heat that came past it, since it last showed life. */
  missedRises: number;
}

export const NO_CASE: ProbeCase = { fault: null, missedCoolingK: 0, invertedSinceS: null, missedRises: 0 };

export interface Evidence {
  timeS: number;
  stepS: number;
  roomC: number;
  warmC: number;
  /** The tank's loss over its heat capacity. */
  coolingPerS: number;
  /** For each probe: a source below it has run lately, so it may sit in a plume. */
  heated: boolean[];
  /** For each probe: no source between it and the next one up has run lately. */
  unheatedAbove: boolean[];
  /** A source holds the water steady on part of its power. */
  trickling: boolean;
  /** A draw is the less likely cause of a fall. */
  tapsClosed: boolean;
}

const LEAST_STILL_S = 75 * MINUTE_S;
const RESTLESS_FROM_FLICKERS = 30;
const STILL_BY_FACTOR = 6;
/** Conduction from above can hold a probe steady for hours, but not all of them at once. */
const MISSED_COOLING_K = { alone: 0.9, together: 0.25 };
const MISSED_STEPS = 2.2;

/** Warm water rises, so this is more than offsets and lags can explain. */
export const INVERSION_K = 4;
/** A probe just above a running element may read this far above the water over it. */
export const PLUME_K = 20;
const INVERTED_FOR_S = 10 * MINUTE_S;
const BOTH_ALIVE_FOR_S = 30 * MINUTE_S;
const MISSED_RISES = 4;
const APART_K = 6;
/** A draw that reaches a probe has come past the one below, and must have cooled it unless it was cold already. */
const STILL_WARMED_K = 3;
const CLEARS_AFTER_S = 5 * MINUTE_S;

function isStuck(signs: ProbeSigns, { missedCoolingK }: ProbeCase, allStill: boolean, timeS: number): boolean {
  const stillS = timeS - signs.changedAtS;
  if (stillS < LEAST_STILL_S) return false;
  if (signs.flickers >= RESTLESS_FROM_FLICKERS && stillS > STILL_BY_FACTOR * signs.longestStillS) return true;
  return (
    missedCoolingK >= Math.max(MISSED_STEPS * signs.resolutionK, MISSED_COOLING_K[allStill ? 'together' : 'alone'])
  );
}

const kindOf = (signs: ProbeSigns, timeS: number): ProbeFaultKind =>
  timeS - signs.changedAtS >= INVERTED_FOR_S ? 'stuck' : 'detached';

/** Which of two probes is wrong, where the higher has long read colder. Null while either may be. */
function culprit(below: ProbeSigns, above: ProbeSigns, sinceS: number, timeS: number): 'below' | 'above' | null {
  const settledS = sinceS + INVERTED_FOR_S / 4;
  const belowLives = below.provenAtS > settledS || (below.fellAtS > settledS && !below.fellFromWarm);
  // A probe that sinks slowly keeps changing too, so one that came down from warm must rise.
  const hasSunk = above.fellFromWarm && above.fellAtS > sinceS - INVERTED_FOR_S;
  const aboveLives = (hasSunk ? above.roseAtS : above.provenAtS) > settledS;
  if (belowLives !== aboveLives) return belowLives ? 'above' : 'below';
  // Both move with the water, so the colder has only partly come off.
  return belowLives && timeS - sinceS >= BOTH_ALIVE_FOR_S ? 'above' : null;
}

/** It sank from hot to the room's temperature, while the warmed water below it did not stir. */
function sankAlone(below: ProbeSigns, signs: ProbeSigns, { timeS, roomC }: Evidence): boolean {
  const sank = signs.fellFromWarm && timeS - signs.fellAtS < INVERTED_FOR_S && signs.provenAtS < signs.fellAtS;
  const belowWouldShow = below.lowC - below.coldestC > STILL_WARMED_K && timeS - below.changedAtS < INVERTED_FOR_S;
  return sank && Math.abs(signs.trendC - roomC) < INVERSION_K && belowWouldShow && timeS - below.fellAtS > HOUR_S;
}

function hasRecovered({ kind, sinceS, clearsAtC }: ProbeFault, signs: ProbeSigns, timeS: number): boolean {
  const lives = signs.provenAtS === timeS || (kind === 'stuck' && signs.changedAtS === timeS);
  return lives && timeS - sinceS > CLEARS_AFTER_S && (clearsAtC === null || (signs.readingC ?? 0) >= clearsAtC);
}

/** Weighs each probe, bottom to top, against physics and against its neighbours. */
export function judgeProbes(before: ProbeCase[], signs: ProbeSigns[], evidence: Evidence): ProbeCase[] {
  const { timeS, stepS, roomC, warmC } = evidence;
  const allStill = signs.length > 1 && signs.every(({ changedAtS }) => timeS - changedAtS >= LEAST_STILL_S);
  const cases = before.map((each) => ({ ...each }));
  const convict = (probe: number, kind = kindOf(signs[probe], timeS), clearsAtC: number | null = null): void => {
    cases[probe] = { ...NO_CASE, fault: { kind, sinceS: timeS, clearsAtC: kind === 'stuck' ? null : clearsAtC } };
  };
  let below = -1;
  for (let probe = 0; probe < signs.length; probe++) {
    const own = signs[probe];
    const { readingC } = own;
    const { fault } = cases[probe];
    if (readingC === null || fault) {
      cases[probe].invertedSinceS = null;
      if (fault && hasRecovered(fault, own, timeS)) cases[probe].fault = null;
      continue;
    }
    const record = cases[probe];
    const cools = readingC >= warmC && !evidence.trickling;
    const coolingK = cools ? (readingC - roomC - INVERSION_K) * evidence.coolingPerS * stepS : 0;
    record.missedCoolingK = own.changedAtS === timeS ? 0 : record.missedCoolingK + coolingK;
    if (own.provenAtS === timeS) record.missedRises = 0;
    if (isStuck(own, record, allStill, timeS)) {
      if (allStill) for (const each of signs.keys()) convict(each, 'stuck');
      else convict(probe, 'stuck');
      continue;
    }
    if (below >= 0) {
      const belowC = signs[below].readingC ?? readingC;
      const allowedK = INVERSION_K + (evidence.heated[below] && readingC >= warmC ? PLUME_K : 0);
      const inverted = belowC - readingC > allowedK && timeS - own.roseAtS > INVERTED_FOR_S / 2;
      record.invertedSinceS = inverted ? (record.invertedSinceS ?? timeS) : null;
      const passedBy = evidence.heated[below] && evidence.unheatedAbove[below] && readingC - belowC > APART_K;
      if (own.roseAtS === timeS && passedBy) cases[below].missedRises++;
      const { invertedSinceS } = record;
      const wrong =
        invertedSinceS !== null && timeS - invertedSinceS >= INVERTED_FOR_S
          ? culprit(signs[below], own, invertedSinceS, timeS)
          : null;
      if (wrong === 'below' || cases[below].missedRises >= MISSED_RISES) {
        convict(below);
        record.invertedSinceS = null;
      } else if (wrong === 'above') convict(probe, undefined, belowC - INVERSION_K / 2);
      else if (evidence.tapsClosed && sankAlone(signs[below], own, evidence)) convict(probe, 'detached');
    }
    if (!cases[probe].fault) below = probe;
  }
  return cases;
}
