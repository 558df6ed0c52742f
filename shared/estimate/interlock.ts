import { geometryOf, type Installation } from '../tank/installation.ts';
import { MINUTE_S } from '../time.ts';
import { type Health, THERMOSTATS_OPEN_FROM_C, workingSigns } from './health.ts';
import { isPowered, NEVER_S, type Observation } from './observation.ts';
import { METER_LATE_BY_S } from './switch-response.ts';

/** What is known of a stock heater's upper thermostat, which feeds the lower source once it is satisfied. */
export interface Interlock {
  /** The top probe's reading when it was last known to be satisfied. Null while it may be calling. */
  satisfiedAtC: number | null;
  /** Where it was seen to end a heating by itself. */
  opensAtC: number | null;
  /** The present spell in which the top source's switch has been closed. */
  run: { sinceS: number; fromC: number; peakC: number; peakAtS: number; poweredAtS: number } | null;
}

export const UNKNOWN_INTERLOCK: Interlock = { satisfiedAtC: null, opensAtC: null, run: null };

const LEVEL_FOR_S = 200;
const LEVEL_WITHIN_K = 0.2;
const LEAST_HEATING_K = 1.5;
/** No thermostat closes again sooner. */
const NARROWEST_DEADBAND_K = 2.5;
const SETTLES_WITHIN_S = 10 * MINUTE_S;

export function followInterlock(
  installation: Installation,
  before: Interlock,
  seen: Observation,
  health: Health,
): Interlock {
  const { timeS } = seen;
  const { switches, ratedW } = installation;
  const top = ratedW.length - 1;
  const topSwitch = switches.length - 1;
  const probe = geometryOf(installation)[top].probesAbove.at(0);
  const signs = probe === undefined ? null : workingSigns(health, probe);
  const topC = signs?.readingC ?? null;
  const closed = seen.commandedW[topSwitch] > 0;
  const topMeterW =
    seen.sourceMeterW[top] ?? (switches[topSwitch].sources.length === 1 ? seen.switchMeterW[topSwitch] : null);
  const topRuns = closed && topMeterW !== null && isPowered(topMeterW, ratedW[top]);
  const lowerRuns =
    isPowered(seen.sourceMeterW[0] ?? 0, ratedW[0]) || (topSwitch > 0 && health.responses[0].heatedAtS === timeS);
  if (!signs || topC === null) return { ...before, run: null, satisfiedAtC: lowerRuns ? (before.opensAtC ?? 0) : null };

  let { satisfiedAtC, opensAtC } = before;
  let run = closed
    ? (before.run ?? { sinceS: timeS, fromC: topC, peakC: topC, peakAtS: timeS, poweredAtS: NEVER_S })
    : null;
  if (run && topC > run.peakC + LEVEL_WITHIN_K) run = { ...run, peakC: topC, peakAtS: timeS };
  if (run && topC < run.peakC - 1) run = { ...run, fromC: topC, peakC: topC, peakAtS: timeS };
  if (run && topRuns) run = { ...run, poweredAtS: timeS };
  if (topRuns || topC < (satisfiedAtC ?? 0) - NARROWEST_DEADBAND_K) satisfiedAtC = null;
  if (topRuns && topC > (opensAtC ?? topC) + NARROWEST_DEADBAND_K) opensAtC = null;

  const stopped =
    run !== null &&
    topC >= THERMOSTATS_OPEN_FROM_C &&
    (topMeterW === null
      ? timeS - run.peakAtS >= LEVEL_FOR_S
      : timeS - Math.max(run.poweredAtS, run.sinceS) >= METER_LATE_BY_S);
  if (lowerRuns || stopped) satisfiedAtC ??= topC;
  if (run && (stopped || lowerRuns) && run.peakC - run.fromC >= LEAST_HEATING_K) {
    const justEnded = timeS - (topMeterW === null ? run.peakAtS : run.poweredAtS) < SETTLES_WITHIN_S;
    // A probe that sticks levels off too, so it must have shown life since.
    if (justEnded && timeS - signs.provenAtS < METER_LATE_BY_S) opensAtC = run.peakC;
  }
  return { satisfiedAtC, opensAtC, run };
}
