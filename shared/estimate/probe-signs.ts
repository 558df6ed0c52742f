import { HOUR_S, MINUTE_S } from '../time.ts';
import { NEVER_S } from './observation.ts';

/** What one probe's own readings show, before any comparison with its neighbours. */
export interface ProbeSigns {
  /** Null while it gives none. */
  readingC: number | null;
  /** The reading, late by `TREND_LAG_S`. */
  trendC: number;
  /** Recent extremes, which creep back to the reading faster than a room or a resting tank moves it. */
  lowC: number;
  highC: number;
  /** The coldest in the last days. */
  coldestC: number;
  lastChangeK: number;
  /** The smallest change seen, the size of its flicker, and how often it has flickered. */
  resolutionK: number;
  flickerK: number;
  flickers: number;
  longestStillS: number;
  changedAtS: number;
  /** When it last rose under heat, and last fell faster than water cools. */
  roseAtS: number;
  fellAtS: number;
  /** How far it has come down without a pause. */
  fallK: number;
  /** It was warm when its last fall began, so that fall may have been its own. */
  fellFromWarm: boolean;
  /** When it last did what neither a stuck probe nor one in the room's air can do. */
  provenAtS: number;
}

export const TREND_LAG_S = 120;
const LEAST_RISE_K = 0.4;
const FALL_K = 0.7;
const FALLS_FROM_K_PER_S = 0.1 / MINUTE_S;
/** A probe that has come off loses at least this share of its excess over the room in `TREND_LAG_S`. */
const LEAST_DETACHED_DECAY = 0.04;
/** One step of a 1 °F probe. A larger swing is the water's. */
const LARGEST_FLICKER_K = 0.6;
const COLDEST_CREEPS_K_PER_S = 1 / (24 * HOUR_S);
/** Falls closer together than this are one. */
const ONE_FALL_S = 20 * MINUTE_S;
const PAUSE_S = 3 * MINUTE_S;

export const NO_SIGNS: ProbeSigns = {
  readingC: null,
  trendC: 0,
  lowC: 0,
  highC: 0,
  coldestC: 100,
  lastChangeK: 0,
  resolutionK: LARGEST_FLICKER_K,
  flickerK: 0,
  flickers: 0,
  longestStillS: 0,
  changedAtS: NEVER_S,
  roseAtS: NEVER_S,
  fellAtS: NEVER_S,
  fallK: 0,
  fellFromWarm: false,
  provenAtS: NEVER_S,
};

export interface ProbeSurroundings {
  timeS: number;
  stepS: number;
  roomC: number;
  /** No probe in the room's air reads this much. */
  warmC: number;
  /** A source below has run lately. */
  heated: boolean;
  /** A rise slower than this is not put down to a source. */
  leastRiseKPerS: number;
}

export const slopeKPerS = ({ readingC, trendC }: ProbeSigns): number => ((readingC ?? trendC) - trendC) / TREND_LAG_S;

/** As fast as it would sink if it had come off the tank. */
export function isSinking(signs: ProbeSigns, roomC: number): boolean {
  const excessK = (signs.readingC ?? roomC) - roomC;
  return -slopeKPerS(signs) * TREND_LAG_S > Math.max(LEAST_DETACHED_DECAY * excessK, 2 * signs.flickerK, 0.15);
}

export function followProbe(before: ProbeSigns, readingC: number | null, around: ProbeSurroundings): ProbeSigns {
  const { timeS, stepS, warmC } = around;
  if (readingC === null) return before.readingC === null ? before : { ...before, readingC };
  if (before.readingC === null || stepS === 0) {
    return {
      ...before,
      readingC,
      trendC: readingC,
      lowC: readingC,
      highC: readingC,
      changedAtS: timeS,
      lastChangeK: 0,
    };
  }
  const signs = { ...before, readingC };
  signs.trendC += (readingC - signs.trendC) * -Math.expm1(-stepS / TREND_LAG_S);
  signs.coldestC = Math.min(signs.trendC, signs.coldestC + COLDEST_CREEPS_K_PER_S * stepS);
  signs.lowC = around.heated ? Math.min(readingC, signs.lowC + around.leastRiseKPerS * stepS) : readingC;
  signs.highC = Math.max(Math.min(readingC, signs.trendC), signs.highC - FALLS_FROM_K_PER_S * stepS);
  const changeK = readingC - before.readingC;
  if (changeK === 0) return signs;

  noteChange(signs, changeK, timeS);
  if (readingC - signs.lowC >= Math.max(LEAST_RISE_K, 1.6 * signs.flickerK)) {
    signs.lowC = readingC;
    signs.roseAtS = timeS;
    signs.provenAtS = timeS;
  }
  if (changeK < 0 && signs.highC - readingC >= Math.max(FALL_K, 1.6 * signs.flickerK)) {
    if (timeS - signs.fellAtS > ONE_FALL_S) signs.fellFromWarm = signs.highC >= warmC;
    signs.fallK = signs.highC - readingC + (timeS - signs.fellAtS < PAUSE_S ? signs.fallK : 0);
    signs.highC = readingC;
    signs.fellAtS = timeS;
  }
  // A probe that comes off sinks towards the room, and never beyond it.
  const fellAfresh = signs.fellAtS === timeS && !signs.fellFromWarm && readingC < around.roomC - FALL_K;
  if (fellAfresh || (readingC >= warmC && !isSinking(signs, around.roomC))) signs.provenAtS = timeS;
  return signs;
}

function noteChange(signs: ProbeSigns, changeK: number, timeS: number): void {
  const swingK = Math.min(Math.abs(changeK), Math.abs(signs.lastChangeK));
  if (changeK * signs.lastChangeK < 0 && swingK <= LARGEST_FLICKER_K) {
    signs.flickers++;
    signs.flickerK = Math.max(swingK, 0.95 * signs.flickerK);
  }
  signs.resolutionK = Math.min(signs.resolutionK, Math.abs(changeK));
  signs.longestStillS = Math.max(0.9999 * signs.longestStillS, timeS - signs.changedAtS);
  signs.lastChangeK = changeK;
  signs.changedAtS = timeS;
}
