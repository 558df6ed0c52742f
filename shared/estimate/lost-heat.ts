import { geometryOf, hasInterlock, type Installation } from '../tank/installation.ts';
import { pointAt, temperatureAt } from '../tank/layers.ts';
import { HOUR_S } from '../time.ts';
import type { Estimate } from './estimator.ts';
import { type Health, workingSigns } from './health.ts';
import type { Observation } from './observation.ts';
import { THERMOSTATS_OPEN_FROM_C } from './switch-response.ts';

/** A switch gives no heat, and a satisfied thermostat is not the reason. It stands until the switch is seen to heat. */
export interface LostHeat {
  /** False where a dead upper element, which starves the lower behind an interlock, would look the same. */
  isOwnFault: boolean;
}

/** A heater's own thermostat sits up to this share of the height above its element, in water that may still be hot. */
const THERMOSTAT_ABOVE_SOURCE = 0.1;
const THERMOSTAT_OVER_PROBE_K = 8;
const UNDER_BAND_WITHIN_K = 1;
const JUST_TRIED_S = HOUR_S / 6;
const STILL_OPEN_FOR_S = 2.5 * HOUR_S;

/** For each switch. Stock thermostats may be set inside the band; those behind independent relays must be above it. */
export function followLostHeat(
  installation: Installation,
  before: (LostHeat | null)[],
  { timeS }: Observation,
  health: Health,
  { water, interlock }: Estimate,
  bandLowC: number,
): (LostHeat | null)[] {
  const { switches, wiring } = installation;
  const isIndependent = wiring === 'independent' && switches.length > 1;
  const callsUnderC = Math.max(THERMOSTATS_OPEN_FROM_C, isIndependent ? bandLowC + UNDER_BAND_WITHIN_K : 0);
  return switches.map(({ sources }, index) => {
    const { failure, heatedAtS } = health.responses[index];
    const { height, probesAbove } = geometryOf(installation)[sources[0]];
    const known = heatedAtS === timeS ? null : (before[index] ?? null);
    const waitsForTop = hasInterlock(installation) && index < switches.length - 1;
    const isNews = failure?.atS === timeS || (waitsForTop && interlock.foundOpenAtS === timeS);
    if (!failure || !water || !isNews) return known;
    // Without a meter, only a probe can have shown it.
    if (!failure.metered && !probesAbove.some((probe) => workingSigns(health, probe))) return null;
    // Without a meter the belief holds heat that never flowed, so the probe must speak for the thermostat.
    const unseenK = isIndependent || sources[0] > 0 ? 0 : THERMOSTAT_OVER_PROBE_K;
    const thermostatC = temperatureAt(water.layersC, pointAt(water.edges, height + THERMOSTAT_ABOVE_SOURCE));
    if (Math.max(failure.waterC, failure.metered ? thermostatC : failure.waterC + unseenK) >= callsUnderC) return known;
    // A stock thermostat may close a few minutes after the probe beside it has cooled.
    if (!isIndependent && failure.metered && failure.atS - failure.sinceS < JUST_TRIED_S) return known;
    if (!waitsForTop) return { isOwnFault: true };
    // The lower element gets nothing while the upper thermostat calls, so the upper must just have been tried.
    const { foundOpenAtS, openedAtS } = interlock;
    const topHeatedSince = health.responses[switches.length - 1].heatedAtS > failure.atS;
    const wasTried = failure.metered
      ? Math.abs(foundOpenAtS - failure.atS) < JUST_TRIED_S
      : failure.atS === timeS && foundOpenAtS > failure.fromS;
    if (!wasTried || topHeatedSince) return known;
    return { isOwnFault: (known?.isOwnFault ?? false) || openedAtS > failure.fromS - STILL_OPEN_FOR_S };
  });
}
