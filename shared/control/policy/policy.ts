import { ELEMENTS, type ElementName, type ElementPowers } from '../../heater/heater.ts';
import { type Band, type ControlLaw, workingLimits } from '../settings.ts';
import { hasPriceAt } from '../tariff/prices.ts';
import { IDLE_THERMOSTAT, stepThermostat, thermostatElement } from '../thermostat.ts';
import { applyCap, routePower, watchForHeat } from './elements.ts';
import { HYGIENE_CAP_OVER_TARGET_K, hygieneWarning, stepHygiene } from './hygiene.ts';
import { learn } from './learning.ts';
import { chooseFooting, refreshPlan } from './planner.ts';
import { pulsePowersAt } from './pulses.ts';
import { fullPowerW, hasOneSwitch, type Observation, type PolicySetup } from './setup.ts';
import type { PolicyState } from './state.ts';

export interface Decision {
  /** Zero is off. Both are on only where the tank allows it. */
  powerW: ElementPowers;
  law: ControlLaw | 'hygiene' | 'off';
  /** True where the thermostat acts because no MPC can. */
  fallback: boolean;
  reason: string;
  warnings: string[];
}

/** What a law wants, before the wiring and the cap have their say. */
type Choice = Omit<Decision, 'warnings'> & Partial<Pick<PolicyState, 'plan' | 'plannedFor'>>;

/** After a longer silence, or a step back in time, nothing is known about what the tank did. */
const LONGEST_GAP_S = 300;
/** The upper element steps in this far under the band, and stops this far inside it. */
const BACKSTOP_K = 1;

const finite = (value: number | null): number | null => (Number.isFinite(value) ? value : null);

function withoutNonsense({ timeS, nodesC, powerW, flowLMin, ambientC, inletC }: Observation): Observation {
  return {
    timeS,
    nodesC: { lower: finite(nodesC.lower), middle: finite(nodesC.middle), upper: finite(nodesC.upper) },
    powerW: { lower: finite(powerW.lower), upper: finite(powerW.upper), total: finite(powerW.total) },
    flowLMin: finite(flowLMin),
    ambientC: finite(ambientC),
    inletC: finite(inletC),
  };
}

/** With one switch and no middle sensor, the upper sensor must do: the water there is the hottest. */
function withStandInSensor(seen: Observation, setup: PolicySetup): Observation {
  const { nodesC } = seen;
  return nodesC.middle === null && hasOneSwitch(setup)
    ? { ...seen, nodesC: { ...nodesC, middle: nodesC.upper } }
    : seen;
}

function acrossGap(state: PolicyState, timeS: number): PolicyState {
  const elapsedS = timeS - (state.last?.timeS ?? timeS);
  if (elapsedS >= 0 && elapsedS <= LONGEST_GAP_S) return state;
  const { running } = state.hygiene;
  return {
    ...state,
    last: null,
    hourTally: null,
    driftTally: null,
    plannedFor: null,
    hygiene: { ...state.hygiene, running: running && { ...running, heldS: 0 } },
  };
}

function fullOn(element: ElementName | null, setup: PolicySetup): ElementPowers {
  return { lower: 0, upper: 0, ...(element && { [element]: fullPowerW(setup)[element] }) };
}

function thermostatChoice(state: PolicyState, setup: PolicySetup, obstacle: string | null): Choice {
  return {
    powerW: fullOn(thermostatElement(state.thermostat), setup),
    law: 'thermostat',
    fallback: obstacle !== null,
    reason: obstacle ? `The thermostat is in control, because ${obstacle}.` : 'The thermostat is in control, as set.',
  };
}

function mpcChoice(state: PolicyState, seen: Observation, setup: PolicySetup): Choice {
  const { footing, obstacle } = chooseFooting(seen, setup);
  if (!footing) return thermostatChoice(state, setup, obstacle);
  const { plan, plannedFor } = refreshPlan(state, footing, seen, setup);
  if (!plan) return { ...thermostatChoice(state, setup, 'the last solve failed'), plannedFor };
  const powerW = pulsePowersAt(plan.pulses, seen.timeS);
  if (plan.law === 'one-node' && state.backstop && setup.tuning !== 'published') powerW.upper = fullPowerW(setup).upper;
  const reason = `The ${plan.law} MPC is in control${obstacle ? `, because ${obstacle}` : ''}.`;
  return { powerW, law: plan.law, fallback: false, reason, plan, plannedFor };
}

function choose(state: PolicyState, seen: Observation, setup: PolicySetup): Choice {
  const { mode, hygiene } = setup.settings;
  if (mode === 'off')
    return { powerW: fullOn(null, setup), law: 'off', fallback: false, reason: 'Heating is off, as set.' };
  if (state.hygiene.running) {
    const powerW = fullOn(state.backstop ? 'upper' : state.hygiene.running.heating ? 'lower' : null, setup);
    const reason = `The weekly hygiene cycle is heating the tank to ${hygiene.targetC} °C.`;
    return { powerW, law: 'hygiene', fallback: false, reason };
  }
  return mode === 'thermostat' ? thermostatChoice(state, setup, null) : mpcChoice(state, seen, setup);
}

/** The thermostats follow the tank under every law, so that they can take over at any moment. */
function followBand(
  state: PolicyState,
  { nodesC }: Observation,
  band: Band,
): Pick<PolicyState, 'thermostat' | 'backstop'> {
  const rescueBand = { lowC: band.lowC - BACKSTOP_K, highC: band.lowC + BACKSTOP_K };
  // A call that the cap or the heater's own thermostat has ended is satisfied, or it would never end.
  const open = (element: ElementName): boolean => !state.capped[element] && state.starvedAtS[element] === null;
  const calls = { lower: state.thermostat.lower && open('lower'), upper: state.thermostat.upper && open('upper') };
  return {
    thermostat: stepThermostat(calls, nodesC.middle, nodesC.upper, band),
    backstop: stepThermostat({ ...IDLE_THERMOSTAT, upper: state.backstop }, null, nodesC.upper, rescueBand).upper,
  };
}

function warningsFor(state: PolicyState, { timeS, nodesC }: Observation, setup: PolicySetup): string[] {
  const { tariff, tank, settings } = setup;
  const { band } = workingLimits(settings, tank);
  const starved = ELEMENTS.filter((element) => tank.wiring === 'independent' && state.starvedAtS[element] !== null);
  return [
    nodesC.middle === null && 'The middle sensor gives no reading, so the lower element stays off.',
    band.highC < settings.band.highC &&
      `The tank's limit of ${tank.limitC} °C lowers the top of the band to ${band.highC} °C.`,
    tariff &&
      !hasPriceAt(tariff, timeS) &&
      'The price series does not cover this hour, so its nearest prices stand in. Send new ones.',
    ...starved.map(
      (element) =>
        `The ${element} element gives no heat when switched on. Check it, and that the heater's own thermostat is set above the band.`,
    ),
    hygieneWarning(state.hygiene, setup),
  ].filter((warning) => typeof warning === 'string');
}

/** One step of control, for the service and the study alike. Call it every 5 to 30 s. */
export function stepPolicy(
  previous: PolicyState,
  observation: Observation,
  setup: PolicySetup,
): { state: PolicyState; decision: Decision } {
  const measured = withoutNonsense(observation);
  const seen = withStandInSensor(measured, setup);
  const { timeS } = seen;
  const limits = workingLimits(setup.settings, setup.tank);
  const state = learn(acrossGap(previous, timeS), seen, setup);
  state.hygiene = stepHygiene(state.hygiene, seen, timeS - (state.last?.timeS ?? timeS), setup);
  const hygieneC = state.hygiene.running ? setup.settings.hygiene.targetC : null;
  const capC = hygieneC === null ? limits.capC : hygieneC + HYGIENE_CAP_OVER_TARGET_K;
  Object.assign(state, applyCap(state, seen, setup, capC));
  Object.assign(state, watchForHeat(state, seen, setup));
  Object.assign(state, followBand(state, seen, limits.band));
  const { plan = null, plannedFor = null, ...choice } = choose(state, measured, setup);
  const powerW = routePower(choice.powerW, state, seen, setup, hygieneC ?? limits.band.highC);
  return {
    state: { ...state, plan, plannedFor, last: { timeS, powerW, flowLMin: seen.flowLMin } },
    decision: { ...choice, powerW, warnings: warningsFor(state, seen, setup) },
  };
}
