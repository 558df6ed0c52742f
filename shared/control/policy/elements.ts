import { ELEMENTS, type ElementPowers } from '../../heater/heater.ts';
import { METER_LATE_BY_S } from '../../safety/switches.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import {
  fullPowerW,
  hasOneSwitch,
  measuredW,
  type Observation,
  type PolicySetup,
  sensorAboveC,
  zonesOf,
} from './setup.ts';
import type { PolicyState } from './state.ts';

const PROBE_LAG_S = 60;
const LONGEST_STEP_S = 30;
const CAP_HYSTERESIS_K = 0.5;
/** With the middle zone this close to the upper one, the lower element is about to heat both. */
const MERGING_WITHIN_K = 3;

/**
 * Which elements the hard cap holds off. A heated zone is hotter than its lagging probe says, and will be hotter still by
 * the next step; both count.
 */
export function applyCap(
  state: PolicyState,
  seen: Observation,
  setup: PolicySetup,
  capC: number,
): Pick<PolicyState, 'capped' | 'unseenK'> {
  const { V_m, V_u } = zonesOf(setup);
  const { middle, upper } = seen.nodesC;
  const oneRelay = setup.tank.wiring === 'single-relay';
  const merging = middle !== null && upper !== null && middle > upper - MERGING_WITHIN_K;
  const sensorsC = {
    lower: middle !== null && (merging || oneRelay) ? Math.max(middle, upper ?? middle) : middle,
    upper,
  };
  // Behind one relay, the heat may be going into the smaller upper zone.
  const zonesM3 = { lower: oneRelay ? V_u : V_m + (merging ? V_u : 0), upper: V_u };
  const elapsedS = seen.timeS - (state.last?.timeS ?? seen.timeS);
  const caughtUp = -Math.expm1(-elapsedS / PROBE_LAG_S);
  const capped = { ...state.capped };
  const unseenK = { ...state.unseenK };
  for (const element of ELEMENTS) {
    const kelvinsPerJ = 1 / (zonesM3[element] * WATER_HEAT_CAPACITY_J_M3_K);
    const steadyLagK = (state.last?.powerW[element] ?? 0) * PROBE_LAG_S * kelvinsPerJ;
    unseenK[element] += caughtUp * (steadyLagK - unseenK[element]);
    const nextRiseK = fullPowerW(setup)[element] * Math.min(elapsedS, LONGEST_STEP_S) * kelvinsPerJ;
    const hottestC = (sensorsC[element] ?? Infinity) + unseenK[element] + nextRiseK;
    capped[element] = hottestC >= capC - (capped[element] ? CAP_HYSTERESIS_K : 0);
  }
  return { capped, unseenK };
}

const UNMETERED_PATIENCE_S = 900;
const SIGN_OF_HEAT_K = 0.3;
const SIGN_OF_POWER_SHARE = 0.2;
const RETRY_AFTER_S = 900;

/**
 * The heater's own thermostats stay in series, so a closed relay may give no heat: a thermostat is satisfied, an
 * interlock is waiting for the other element, or the element has failed.
 */
export function watchForHeat(
  state: PolicyState,
  seen: Observation,
  setup: PolicySetup,
): Pick<PolicyState, 'unanswered' | 'starvedAtS'> {
  const unanswered: PolicyState['unanswered'] = { lower: null, upper: null };
  const starvedAtS = { ...state.starvedAtS };
  for (const element of ELEMENTS) {
    if (Math.abs(seen.timeS - (starvedAtS[element] ?? seen.timeS)) >= RETRY_AFTER_S) starvedAtS[element] = null;
    const sensorC = sensorAboveC(seen, element);
    const askedW = state.last?.powerW;
    if (!askedW?.[element] || sensorC === null || setup.tank.wiring === 'single-relay') continue;
    const meterW = measuredW(seen, element, askedW);
    // A trickle of modulated power shows neither on a meter nor on a probe.
    if (askedW[element] < 0.5 * fullPowerW(setup)[element]) continue;
    const since = state.unanswered[element] ?? { sinceS: seen.timeS, sensorC };
    const answered =
      meterW === null
        ? Math.abs(sensorC - since.sensorC) >= SIGN_OF_HEAT_K
        : meterW >= SIGN_OF_POWER_SHARE * askedW[element];
    if (answered) continue;
    if (seen.timeS - since.sinceS < (meterW === null ? UNMETERED_PATIENCE_S : METER_LATE_BY_S))
      unanswered[element] = since;
    else starvedAtS[element] = seen.timeS;
  }
  return { unanswered, starvedAtS };
}

/**
 * What the wiring and the cap let through. The other element stands in for one that gives no heat, up to `standInToC`.
 */
export function routePower(
  wantedW: ElementPowers,
  { capped, starvedAtS }: PolicyState,
  seen: Observation,
  setup: PolicySetup,
  standInToC: number,
): ElementPowers {
  const fullW = fullPowerW(setup);
  const powerW = { ...wantedW };
  if (hasOneSwitch(setup)) {
    return { lower: capped.lower ? 0 : Math.max(wantedW.lower, wantedW.upper), upper: 0 };
  }
  for (const [element, other] of [ELEMENTS, ELEMENTS.toReversed()]) {
    const canStandIn = starvedAtS[other] === null && (sensorAboveC(seen, other) ?? Infinity) < standInToC;
    if (wantedW[element] === 0 || starvedAtS[element] === null || !canStandIn) continue;
    powerW[other] = Math.max(wantedW[other], (wantedW[element] / fullW[element]) * fullW[other]);
    powerW[element] = 0;
  }
  for (const element of ELEMENTS) if (capped[element]) powerW[element] = 0;
  if (powerW.upper > 0 && !setup.tank.simultaneous) powerW.lower = 0;
  return powerW;
}
