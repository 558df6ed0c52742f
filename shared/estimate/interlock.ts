import { geometryOf, type Installation, tankJPerK } from '../tank/installation.ts';
import { MINUTE_S } from '../time.ts';
import { type Health, workingSigns } from './health.ts';
import { isFlowing, isPowered, NEVER_S, type Observation } from './observation.ts';
import { METER_LATE_BY_S, NARROWEST_DEADBAND_K, THERMOSTATS_OPEN_FROM_C } from './switch-response.ts';

/** A spell in which the top source's switch has been closed. */
interface Spell {
  sinceS: number;
  fromC: number;
  peakC: number;
  peakAtS: number;
  poweredAtS: number;
}

/** What is known of a stock heater's upper thermostat, which feeds the lower source once it is satisfied. */
export interface Interlock {
  /** The top probe's reading when it was last known to be satisfied. Null while it may be calling. */
  satisfiedAtC: number | null;
  /** When the top source was last switched on and took no heat. */
  foundOpenAtS: number;
  /** Where and when it was last seen to end a heating by itself. */
  opensAtC: number | null;
  openedAtS: number;
  /** It has been seen satisfied under the limit, so it guards the top by itself. */
  guards: boolean;
  /** The lower source is switched on and seems to get nothing, so the upper thermostat may be calling. */
  lowerStarves: boolean;
  spell: Spell | null;
}

export const UNKNOWN_INTERLOCK: Interlock = {
  satisfiedAtC: null,
  foundOpenAtS: NEVER_S,
  opensAtC: null,
  openedAtS: NEVER_S,
  guards: false,
  lowerStarves: false,
  spell: null,
};

const LEVEL_FOR_S = 240;
const LEVEL_WITHIN_K = 0.2;
const LEAST_HEATING_K = 1.5;
/** More than a fading plume takes off a probe. */
const DRAWN_DOWN_K = 4;
const SETTLES_WITHIN_S = 10 * MINUTE_S;
/** Without a meter, the lower source's heat is doubted after this long, and the thermostat is tried again this often. */
const STARVES_AFTER_S = 12 * MINUTE_S;
const TRIED_EVERY_S = 50 * MINUTE_S;
/** The share of the tank that may lie cold between the top source and its probe. */
const HIDDEN_SHARE = 0.1;
/** Satisfied this far under the limit, a thermostat with a usual deadband opens within 3 K of it. */
const GUARDS_UNDER_LIMIT_K = 2.5;
const APART_K = 3;

function followSpell(
  before: Spell | null,
  { timeS, stepS }: Observation,
  topC: number,
  topRuns: boolean,
  drawing: boolean,
): Spell {
  const spell = {
    ...(before ?? { sinceS: timeS - stepS, fromC: topC, peakC: topC, peakAtS: timeS, poweredAtS: NEVER_S }),
  };
  const drawnDown = topC < spell.peakC - DRAWN_DOWN_K;
  if (drawnDown) spell.fromC = topC;
  if (drawnDown || topC > spell.peakC + LEVEL_WITHIN_K) spell.peakC = topC;
  if (drawing || spell.peakC !== before?.peakC) spell.peakAtS = timeS;
  if (topRuns) spell.poweredAtS = timeS;
  return spell;
}

export function followInterlock(
  installation: Installation,
  before: Interlock,
  seen: Observation,
  health: Health,
): Interlock {
  const { timeS } = seen;
  const { switches, ratedW } = installation;
  const [top, topSwitch] = [ratedW.length - 1, switches.length - 1];
  const probe = geometryOf(installation)[top].probesAbove.at(0);
  const signs = probe === undefined ? null : workingSigns(health, probe);
  const topC = signs?.readingC ?? null;
  const closed = seen.commandedW[topSwitch] > 0;
  const topMeterW = seen.sourceMeterW[top] ?? (topSwitch > 0 ? seen.switchMeterW[topSwitch] : null);
  const topRuns = closed && topMeterW !== null && isPowered(topMeterW, ratedW[top]);
  const lower = health.responses[0];
  const under = probe ? workingSigns(health, probe - 1) : null;
  const isCalling = topC !== null && topC < THERMOSTATS_OPEN_FROM_C;
  // Behind one relay without a meter for each source, only the water between them tells which one runs.
  const risesApart = closed && under?.roseAtS === timeS && (under.readingC ?? 0) < (topC ?? 0) - APART_K;
  const warmsBelow =
    topSwitch > 0 ? lower.heatedAtS === timeS : risesApart && timeS - (signs?.roseAtS ?? timeS) > LEVEL_FOR_S;
  const lowerRuns = isPowered(seen.sourceMeterW[0] ?? 0, ratedW[0]) || (warmsBelow && !isCalling);
  const isUnanswered = seen.switchMeterW[0] === null && lower.unansweredS >= STARVES_AFTER_S;
  const isDoubted = topSwitch > 0 && isUnanswered && timeS - before.foundOpenAtS > TRIED_EVERY_S;
  const stillStarves = before.lowerStarves && before.satisfiedAtC === null;
  const lowerStarves = !lowerRuns && (isDoubted || isCalling || stillStarves || lower.failure !== null);
  if (!signs || topC === null) {
    const foundOpenAtS = health.responses[topSwitch].failure?.atS ?? before.foundOpenAtS;
    return {
      ...before,
      spell: null,
      foundOpenAtS,
      lowerStarves,
      satisfiedAtC: lowerRuns ? (before.opensAtC ?? 0) : null,
    };
  }

  let { satisfiedAtC, opensAtC, openedAtS, foundOpenAtS, guards } = before;
  const drawing = isFlowing(seen) || health.signs.some((each) => each !== signs && each.fellAtS === timeS);
  const spell = closed ? followSpell(before.spell, seen, topC, topRuns, drawing) : null;
  const lowerFailed = topSwitch > 0 && lower.failure?.atS === timeS;
  if (topRuns || lowerFailed || isDoubted || topC < (satisfiedAtC ?? 0) - NARROWEST_DEADBAND_K) satisfiedAtC = null;
  const topHeats = topRuns || (closed && topSwitch > 0 && signs.roseAtS === timeS);
  if (topHeats && topC > (opensAtC ?? topC) + NARROWEST_DEADBAND_K) opensAtC = null;

  const hasHeated = spell !== null && spell.peakC - spell.fromC >= LEAST_HEATING_K;
  const belowC = under?.readingC ?? topC;
  const hiddenJ =
    hasHeated || topSwitch === 0 ? 0 : HIDDEN_SHARE * tankJPerK(installation) * Math.max(0, topC - belowC);
  const quietS = spell && timeS - (topMeterW === null ? spell.peakAtS : Math.max(spell.poweredAtS, spell.sinceS));
  const isOpen =
    topC >= THERMOSTATS_OPEN_FROM_C &&
    (quietS ?? 0) >= (topMeterW === null ? LEVEL_FOR_S + hiddenJ / ratedW[top] : METER_LATE_BY_S);
  if (isOpen) foundOpenAtS = timeS;
  if (lowerRuns || isOpen) satisfiedAtC ??= topC;
  if (spell && (isOpen || lowerRuns) && hasHeated) {
    const justEnded = timeS - (topMeterW === null ? spell.peakAtS : spell.poweredAtS) < SETTLES_WITHIN_S;
    // A probe that sticks levels off too, so it must have shown life since.
    if (justEnded && timeS - signs.provenAtS < METER_LATE_BY_S) [opensAtC, openedAtS] = [spell.peakC, timeS];
  }
  const { limitC } = installation;
  const isAlive = timeS - signs.provenAtS < SETTLES_WITHIN_S;
  if (openedAtS === timeS) guards = (opensAtC ?? topC) <= limitC;
  else if (lowerRuns && isAlive && topC <= limitC - GUARDS_UNDER_LIMIT_K) guards = true;
  else if (topHeats && topC > limitC - GUARDS_UNDER_LIMIT_K / 2) guards = false;
  return { satisfiedAtC, foundOpenAtS, opensAtC, guards, openedAtS, lowerStarves, spell };
}
