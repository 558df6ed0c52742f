import { type SensorRole, sensorWithRole } from '../../log/log.ts';
import { median, quantile } from '../../numerics/basics.ts';
import { LOWER_ON, type Minutes, type Phase, phasesOf, UPPER_ON } from './minutes.ts';
import type { ProbeQuality } from './probe-quality.ts';
import type { RowRange } from './rows.ts';

/** A sudden change that neither power nor loss explains: a draw where it cools, unmetered heat where it warms, or a probe coming loose. */
export interface Jolt extends RowRange {
  kind: 'draw' | 'heat' | 'loose';
  sensorName: string;
}

const WINDOW_S = 240;
/** A jolt is judged against the trend just before it. Losses and conduction only ever slow down. */
const TREND_S = 900;
/** After an element switches, probes lag and plumes die away. */
const SETTLING_S = 180;
const LEAST_FALL_K = 0.2;
const LEAST_RISE_K = 0.2;
const LEAST_DENT_K = 0.3;
/** An undisturbed climb keeps at least this share of its pace from one window to the next. */
const STEADY_PACE = 0.92;
/** Too large to be settling, so it needs no trend to stand out against. A probe in a plume has further to fall. */
const BLATANT_FALL_K = 4;
const PLUME_K_PER_W = 0.002;
/** No tap empties a tank so slowly. A longer fall is conduction, or water that never stops flowing. */
const LONGEST_DRAW_S = 2400;

/** The cold front of a long draw takes at least this from a probe over one window. */
const FRONT_FALL_K = 1;

const LOOSE_FALL_K = 4;
const WARMED_BOTTOM_K = 2;
const SAMPLED_BINS = 2000;
const LEAST_SAMPLED_BINS = 60;

const binsIn = (spanS: number, binS: number): number => Math.max(1, Math.round(spanS / binS));

interface Track {
  role: SensorRole;
  valuesC: Float64Array;
  minutes: Minutes;
  /** The most that the probe's steps and noise can fake over one window. */
  fakeK: number;
  windowBins: number;
  trendBins: number;
  settlingBins: number;
}

/** The change over one window at the pace of the bins before `bin`. NaN where the phase is too young to have a pace. */
function trendK({ valuesC, windowBins, trendBins, settlingBins }: Track, phase: Phase, bin: number): number {
  const start = Math.max(bin - trendBins, phase.from === 0 ? 0 : phase.from + settlingBins);
  return bin - start < windowBins ? Number.NaN : ((valuesC[bin] - valuesC[start]) * windowBins) / (bin - start);
}

const powerAtW = ({ powerLowerW, powerUpperW }: Minutes, bin: number): number => powerLowerW[bin] + powerUpperW[bin];

function peakPowerW(minutes: Minutes, from: number, to: number): number {
  let peakW = 0;
  for (let bin = Math.max(0, from); bin < to; bin++) peakW = Math.max(peakW, powerAtW(minutes, bin));
  return peakW;
}

/** A climb that falters and then goes on as before, although the power held steady. */
function isDent(
  { valuesC, minutes, fakeK, windowBins, trendBins }: Track,
  phase: Phase,
  bin: number,
  beforeK: number,
): boolean {
  const changeK = valuesC[bin + windowBins] - valuesC[bin];
  const marginK = Math.max(LEAST_DENT_K, fakeK);
  if (!(beforeK > 0 && changeK < STEADY_PACE * beforeK - marginK)) return false;
  const later = Math.min(phase.to - 2, bin + trendBins + windowBins);
  if (later < bin + 2 * windowBins) return false;
  const afterK = valuesC[later] - valuesC[later - windowBins];
  if (!(afterK > 0.5 * beforeK && changeK < STEADY_PACE * afterK - marginK)) return false;
  const steadyW = 0.9 * peakPowerW(minutes, bin - trendBins, later);
  for (let during = bin - 2; during < bin + windowBins; during++) if (powerAtW(minutes, during) < steadyW) return false;
  return true;
}

/**
 * The lower element's plume stirs the hot water above it, and on real tanks that drops a sensor there by 10 K.
 * So during heating a fall above the bottom counts only as a dent in the climb of the zone that is being heated.
 */
function isDrawInHeating(track: Track, phase: Phase, bin: number): boolean {
  const { role } = track;
  const isHeated =
    role === 'middle' ? (phase.elements & LOWER_ON) !== 0 : role === 'upper' && phase.elements === UPPER_ON;
  return isHeated && isDent(track, phase, bin, trendK(track, phase, bin));
}

/**
 * A draw often sets the thermostat off, so the bottom is watched across every switching. All that an element can take
 * from it is what its stirring gave.
 */
function bottomFalls({ valuesC, minutes, fakeK, windowBins, trendBins }: Track, bin: number, changeK: number): boolean {
  const leastK = Math.max(2 * LEAST_FALL_K, fakeK);
  if (!(changeK < -leastK) || bin < windowBins) return false;
  const start = Math.max(0, bin - trendBins);
  // A stirred bottom peaks as the element stops and then sinks, so its net change would hide both.
  const peakC = peakPowerW(minutes, start, bin) > 0 ? Math.max(...valuesC.subarray(start, bin + 1)) : valuesC[bin];
  const sinkingK = (2 * (valuesC[start] - valuesC[bin]) * windowBins) / (bin - start);
  return changeK < -leastK - Math.max(peakC - valuesC[start], sinkingK);
}

/** How far the level has moved across the window that starts at `bin`. An eddy passes a probe and leaves none. */
function lastingK({ valuesC, windowBins }: Track, phase: Phase, bin: number): number {
  const before = valuesC.subarray(Math.max(phase.from, bin - 2 * windowBins), bin + 1);
  return median(valuesC.subarray(bin + windowBins, Math.min(phase.to, bin + 3 * windowBins + 1))) - median(before);
}

function joltAt(track: Track, phase: Phase, bin: number): Jolt['kind'] | null {
  const changeK = track.valuesC[bin + track.windowBins] - track.valuesC[bin];
  if (track.role === 'lower' && bottomFalls(track, bin, changeK)) return 'draw';
  if (bin + track.windowBins >= phase.to) return null;
  if (phase.elements !== 0) return isDrawInHeating(track, phase, bin) ? 'draw' : null;
  if (Math.abs(changeK) <= Math.max(LEAST_FALL_K, track.fakeK)) return null;
  const expectedK = trendK(track, phase, bin);
  if (Number.isNaN(expectedK)) {
    const plumeK = track.role === 'lower' ? 0 : PLUME_K_PER_W * peakPowerW(track.minutes, phase.from - 3, phase.from);
    return changeK < -BLATANT_FALL_K - plumeK ? 'draw' : null;
  }
  const fallK = Math.max(LEAST_FALL_K, track.fakeK);
  if (changeK < 2 * Math.min(0, expectedK) - fallK) return lastingK(track, phase, bin) > -0.6 * fallK ? null : 'draw';
  const riseK = Math.max(LEAST_RISE_K, track.fakeK);
  const isHeat = changeK > 2 * Math.max(0, expectedK) + riseK && !(lastingK(track, phase, bin) < 0.6 * riseK);
  return isHeat && (track.role === 'middle' || track.role === 'upper') ? 'heat' : null;
}

/** The bin by which the sensor is all but back to its earlier pace, or has stopped moving that way. */
function joltEnd(track: Track, phase: Phase, start: number, sign: number): number {
  const { valuesC, windowBins, fakeK } = track;
  const paceK = trendK(track, phase, start) || 0;
  let fastestK = 0;
  let bin = start;
  for (; bin + windowBins < valuesC.length; bin++) {
    const usualK = bin < phase.to && phase.elements !== 0 ? STEADY_PACE * paceK : Math.min(0, paceK);
    const excessK = sign * (valuesC[bin + windowBins] - valuesC[bin] - usualK);
    fastestK = Math.max(fastestK, excessK);
    if (!(excessK > Math.max(0.15 * fastestK, 0.5 * Math.max(LEAST_FALL_K, fakeK)))) break;
  }
  return Math.max(bin, start + windowBins);
}

/** Once the bottom is at the inlet's temperature it falls no further, but the draw lasts while the cold climbs past the probes above. */
function frontEnd({ sensors, binS }: Minutes, fakesK: Map<string, number>, from: number): number {
  const windowBins = binsIn(WINDOW_S, binS);
  let end = from;
  for (let bin = from; bin <= end + windowBins && bin < from + binsIn(LONGEST_DRAW_S, binS); bin++) {
    const falls = sensors.some(
      ({ name, temperatureC }) =>
        temperatureC[bin + windowBins] - temperatureC[bin] < -Math.max(FRONT_FALL_K, fakesK.get(name) ?? 0),
    );
    if (falls) end = bin + windowBins;
  }
  return end;
}

/** A draw that cools a probe this much would also have flushed a bottom that had warmed since it was filled. */
function isLooseProbe(minutes: Minutes, { kind, sensorName, from, to }: Jolt): boolean {
  const lowerC = sensorWithRole(minutes, 'lower')?.temperatureC;
  const ownC = minutes.sensors.find(({ name }) => name === sensorName)?.temperatureC;
  if (kind !== 'draw' || !lowerC || !ownC || !(ownC[from] - ownC[to] > LOOSE_FALL_K)) return false;
  return (
    lowerC[from] - lowerC[0] > WARMED_BOTTOM_K &&
    lowerC[to] > lowerC[from] &&
    lowerC[to] - lowerC[from] < 0.3 * (lowerC[from] - lowerC[0])
  );
}

function mergeOverlapping(jolts: Jolt[]): Jolt[] {
  const merged: Jolt[] = [];
  for (const jolt of jolts.toSorted((first, second) => first.from - second.from)) {
    const last = merged.at(-1);
    if (last && jolt.from <= last.to) last.to = Math.max(last.to, jolt.to);
    else merged.push({ ...jolt });
  }
  return merged;
}

/** How far a probe strays over one window while nothing happens. Eddies under a cold lid move one by half a kelvin. */
function wanderK(stretches: Minutes[], sensorName: string): number {
  const bendsK: number[] = [];
  for (const { sensors, elements, binS } of stretches) {
    const valuesC = sensors.find(({ name }) => name === sensorName)?.temperatureC ?? [];
    const reach = binsIn(WINDOW_S, binS);
    const stride = Math.ceil((valuesC.length * stretches.length) / SAMPLED_BINS);
    for (let bin = reach; bin + reach < valuesC.length; bin += stride) {
      if (elements[bin - reach] + elements[bin] + elements[bin + reach] > 0) continue;
      bendsK.push(Math.abs(valuesC[bin - reach] - 2 * valuesC[bin] + valuesC[bin + reach]));
    }
  }
  return bendsK.length < LEAST_SAMPLED_BINS ? 0 : 3 * quantile(bendsK, 0.75) || 0;
}

/** For each sensor of one log, the largest change over a window that its steps, noise and wander can fake. */
export function fakeChangesK(stretches: Minutes[], probes: Map<string, ProbeQuality>): Map<string, number> {
  const rowsPerBin = stretches.at(0)?.rowsPerBin ?? 1;
  return new Map(
    [...probes].map(([name, { stepK, noiseK }]) => [
      name,
      Math.max(1.3 * stepK + (7 * noiseK) / Math.sqrt(rowsPerBin), wanderK(stretches, name)),
    ]),
  );
}

/** Needs no model, so that the published fit and the refined one cut out the same spans. */
export function findJolts(minutes: Minutes, fakesK: Map<string, number>): Jolt[] {
  const bins = (spanS: number): number => binsIn(spanS, minutes.binS);
  const [windowBins, trendBins, settlingBins] = [WINDOW_S, TREND_S, SETTLING_S].map(bins);
  const phases = phasesOf(minutes);
  const jolts: Jolt[] = [];
  for (const { role, name, temperatureC } of minutes.sensors) {
    const fakeK = fakesK.get(name) ?? 0;
    const track = { role, valuesC: temperatureC, minutes, fakeK, windowBins, trendBins, settlingBins };
    let bin = 0;
    for (const phase of phases) {
      for (bin = Math.max(bin, phase.from); bin < phase.to && bin + windowBins < temperatureC.length; bin++) {
        const kind = joltAt(track, phase, bin);
        if (!kind) continue;
        const end = joltEnd(track, phase, bin, kind === 'draw' ? -1 : 1);
        if (kind === 'heat' || end - bin <= bins(LONGEST_DRAW_S)) {
          // Heat that a late meter goes on to show is unknown only until it does.
          const to =
            kind === 'heat'
              ? Math.min(end + windowBins, phase.to + 1)
              : Math.max(end + windowBins, frontEnd(minutes, fakesK, end));
          jolts.push({ kind, sensorName: name, from: bin - 1, to });
        }
        bin = end;
      }
    }
  }
  return mergeOverlapping(jolts).map((jolt) =>
    isLooseProbe(minutes, jolt) ? { ...jolt, kind: 'loose', to: minutes.timeS.length } : jolt,
  );
}
