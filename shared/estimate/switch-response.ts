import { geometryOf, hasInterlock, type Installation, tankJPerK } from '../tank/installation.ts';
import { HOUR_S } from '../time.ts';
import { isFlowing, isPowered, NEVER_S, type Observation, switchHeatW } from './observation.ts';
import type { ProbeSigns } from './probe-signs.ts';

/** Whether closing one switch gives heat. */
export interface SwitchResponse {
  /** The heating since the water last answered it, or was disturbed. */
  unansweredJ: number;
  unansweredS: number;
  sinceS: number;
  /** How long it has been closed with nothing on its meter. */
  unpoweredS: number;
  /** When it was last told to be closed. */
  closedAtS: number;
  /** When it was last seen to give heat. */
  heatedAtS: number;
  /** A probe has risen since the last draw, so no cold water is hidden below it. */
  answered: boolean;
  /** Stands until heat is seen again. The latest trial ran from `fromS` to `atS`, and left the water above at `waterC`. */
  failure: {
    kind: 'no-power' | 'no-rise';
    metered: boolean;
    sinceS: number;
    fromS: number;
    atS: number;
    waterC: number;
  } | null;
}

export const NO_RESPONSE: SwitchResponse = {
  unansweredJ: 0,
  unansweredS: 0,
  sinceS: NEVER_S,
  unpoweredS: 0,
  closedAtS: NEVER_S,
  heatedAtS: NEVER_S,
  answered: false,
  failure: null,
};

/** Some meters report only once a minute. */
export const METER_LATE_BY_S = 75;
/** Probes lag, and warm water may take minutes to reach one. */
export const HEAT_SHOWS_WITHIN_S = 360;
/** Water this warm may have satisfied the heater's own thermostat. No thermostat opens on colder. */
export const THERMOSTATS_OPEN_FROM_C = 38;
/** Nor does one close again sooner than this. */
export const NARROWEST_DEADBAND_K = 2.5;
/** With neither a meter nor a probe, a thermostat is taken to have opened after heat for this rise. */
const BLIND_RISE_K = 15;
const COLDEST_INLET_C = 5;
/** Where a probe's height was not measured, it may sit this far up towards the next source. */
const HIGHEST_IN_ZONE = 0.9;

export interface ResponseContext {
  installation: Installation;
  seen: Observation;
  /** Null for a probe that is silent or at fault. */
  signs: (ProbeSigns | null)[];
  /** Draws are expected, and can hide cold water at any time. */
  inService: boolean;
}

/** Cold water between a source and a probe must be warmed before that probe stirs. As a rise of the whole tank. */
function hiddenColdK({ installation, signs }: ResponseContext, source: number, probe: number): number {
  const { probes } = installation.model;
  const geometry = geometryOf(installation);
  const { height } = geometry[source];
  const { heightFraction } = probes[probe];
  const floor = geometry.findLast((each) => each.height < heightFraction)?.height ?? 0;
  const ceiling = geometry.find((each) => each.height > heightFraction)?.height ?? 1;
  const reach = installation.measured ? heightFraction + 0.05 : floor + HIGHEST_IN_ZONE * (ceiling - floor);
  const below = signs.findLast((each, index) => each !== null && probes[index].heightFraction < height);
  return (reach - height) * Math.max(0, (signs[probe]?.readingC ?? 0) - (below?.readingC ?? COLDEST_INLET_C));
}

/** In service, heat counts as missing only on a probe that has shown life meanwhile, or with a meter to say that it flowed. */
function noRiseAtC(
  response: SwitchResponse,
  context: ResponseContext,
  source: number,
  metered: boolean,
): number | null {
  const { installation, signs, inService } = context;
  if (response.unansweredS < HEAT_SHOWS_WITHIN_S) return null;
  const { height, probesAbove } = geometryOf(installation)[source];
  const working = probesAbove.filter((probe) => signs[probe] !== null);
  const living = working.find((probe) => (signs[probe]?.provenAtS ?? NEVER_S) > response.sinceS + METER_LATE_BY_S);
  const probe = inService ? (living ?? (metered ? working.at(-1) : undefined)) : working.at(0);
  if (probe === undefined && !inService) return signs.findLast((each) => each !== null)?.readingC ?? 0;
  if (probe === undefined) {
    // Behind an interlock a switch must not stay closed for good, or the other source never gets its turn.
    if (metered || (working.length > 0 && !hasInterlock(installation))) return null;
    const blindK =
      BLIND_RISE_K * (1 - height) +
      (working.length > 0 ? hiddenColdK(context, source, working[working.length - 1]) : 0);
    if (response.unansweredJ < blindK * tankJPerK(installation)) return null;
    return signs[working[0]]?.readingC ?? installation.limitC;
  }
  const mustShowK = 1.4 + 2 * (1 - height);
  const hiddenK = response.answered && !inService ? 0 : hiddenColdK(context, source, probe);
  if (response.unansweredJ < (mustShowK + hiddenK) * tankJPerK(installation)) return null;
  return signs[working[0]]?.readingC ?? 0;
}

/** Energy counts across short off-times, so that pulsing a source cannot hide a dead probe. */
export function followResponse(all: SwitchResponse[], index: number, context: ResponseContext): SwitchResponse {
  const { installation, seen, signs } = context;
  const { timeS, stepS } = seen;
  const commandedW = seen.commandedW[index];
  const meterW = seen.switchMeterW[index];
  const response = { ...all[index] };
  if (commandedW > 0) response.closedAtS = timeS;
  const [source] = installation.switches[index].sources;
  const { probesAbove } = geometryOf(installation)[source];
  const restart = (): void => {
    response.unansweredJ = 0;
    response.unansweredS = 0;
    response.sinceS = timeS;
  };
  const fail = (kind: 'no-power' | 'no-rise', atC: number): void => {
    const sinceS = response.failure?.sinceS ?? timeS;
    response.failure = { kind, metered: meterW !== null, sinceS, fromS: response.sinceS, atS: timeS, waterC: atC };
    response.unpoweredS = 0;
    restart();
  };

  const heatW = switchHeatW(seen, index);
  const isAlone = all.every(
    (other, at) => at === index || (seen.commandedW[at] === 0 && timeS - other.closedAtS > HEAT_SHOWS_WITHIN_S),
  );
  // In service, another switch's heat must not keep ending this one's trial.
  const counts = (probe: number): boolean => isAlone || !context.inService || probe === probesAbove[0];
  const rose = signs.some((each, probe) => each?.roseAtS === timeS && counts(probe));
  const disturbed =
    isFlowing(seen) || signs.some((each, probe) => each?.fellAtS === timeS && probe <= (probesAbove[0] ?? probe));
  if (rose || disturbed) response.answered = !disturbed && (response.unansweredS > 0 || heatW > 0);
  if (rose || disturbed || timeS - response.closedAtS > HOUR_S || response.unansweredS === 0) restart();
  const waterC = probesAbove.map((probe) => signs[probe]?.readingC).find((value) => value != null) ?? null;
  const failedAtC = response.failure?.waterC ?? 0;
  const mayCallAgain = failedAtC >= THERMOSTATS_OPEN_FROM_C && (waterC ?? failedAtC) < failedAtC - NARROWEST_DEADBAND_K;
  if (mayCallAgain && context.inService) response.failure = null;
  if (commandedW === 0) return response;

  // A higher probe may rise by conduction alone, after a draw has left hot water just over it.
  const warmed = isAlone && probesAbove.map((probe) => signs[probe]).find((each) => each)?.roseAtS === timeS;
  const powered = meterW !== null && isPowered(meterW, commandedW);
  if (warmed || powered) response.heatedAtS = timeS;
  if (warmed || (powered && response.failure?.kind === 'no-power')) response.failure = null;
  // A trickle of modulated power shows neither on a meter nor on a probe.
  const isTrickle = commandedW < installation.ratedW[source] / 2;
  response.unpoweredS = meterW === null || powered || isTrickle ? 0 : response.unpoweredS + stepS;
  if (response.unpoweredS >= METER_LATE_BY_S) {
    fail('no-power', waterC ?? installation.limitC);
  } else if (heatW > 0 && !isTrickle && !rose && !disturbed) {
    response.unansweredJ += heatW * stepS;
    response.unansweredS += stepS;
    const unmovedC = noRiseAtC(response, context, source, meterW !== null);
    if (unmovedC !== null) fail('no-rise', unmovedC);
  }
  return response;
}
