import type { ElementName, ElementPowers } from '../../heater/heater.ts';
import { type Notice, notice } from '../../notices/notice.ts';
import type { NextHeat } from '../planner/heating-forecast.ts';
import { type Band, type ControlLaw, workingLimits } from '../settings.ts';
import { type ControlSetup, fullPowerW, hasOneSwitch, heatingTimeS, oneNodeOf } from '../setup.ts';
import { hasPriceAt } from '../tariff/prices.ts';
import type { Tariff } from '../tariff/tariff.ts';
import { IDLE_THERMOSTAT, stepThermostat, thermostatElement } from '../thermostat.ts';
import { driftReport } from './drift.ts';
import { HYGIENE_CAP_OVER_TARGET_K, hygieneNotices, stepHygiene } from './hygiene.ts';
import { type LawInput, topOfTankC } from './input.ts';
import { learn } from './learning.ts';
import { betweenRounds, isShortOfWater, LIVE_IN_REASONS, stepLiveIn } from './live-in.ts';
import { chooseMpc, refreshPlan } from './mpc-law.ts';
import { askPlanner, byElement, isUnsure, shownPlan } from './planner-law.ts';
import { pulsePowersAt } from './pulses.ts';
import { stepSchedule } from './schedule-law.ts';
import type { LawState } from './state.ts';

/** What a law wants, before the wiring, the cap and the guard have their say. */
export interface Choice {
  powerW: ElementPowers;
  law: ControlLaw | 'hygiene' | 'boost' | 'away' | 'live-in' | 'off';
  /** True where a simpler law acts because no better one can. */
  fallback: boolean;
  reason: string;
  /** Where the law can tell. */
  nextHeat?: NextHeat | null;
}

export interface LawAnswer extends Choice {
  /** No element heats its water past `capC`, and one stands in for the other up to `standInToC`. */
  capC: number;
  standInToC: number;
  /** The whole tank is hot, so a boost may end. */
  boostDone: boolean;
  notices: Notice[];
}

type PlannedChoice = Choice & Partial<Pick<LawState, 'plan' | 'plannedFor' | 'planner' | 'schedule'>>;

/** The upper element steps in this far under the band, and stops this far inside it. */
const BACKSTOP_K = 1;
const RETURN_SPARE_S = 1800;
const FROST_BAND: Band = { lowC: 6, highC: 10 };

/** With one switch, a missing middle sensor is replaced by the upper one, and a missing upper one by the estimate. */
function withStandInSensor(input: LawInput, setup: ControlSetup): LawInput {
  const { nodesC } = input;
  if (!hasOneSwitch(setup) || (nodesC.middle !== null && nodesC.upper !== null)) return input;
  return { ...input, nodesC: { ...nodesC, middle: nodesC.middle ?? nodesC.upper, upper: topOfTankC(input) } };
}

function fullOn(element: ElementName | null, setup: ControlSetup): ElementPowers {
  return { lower: 0, upper: 0, ...(element && { [element]: fullPowerW(setup)[element] }) };
}

function thermostatChoice(state: LawState, setup: ControlSetup, obstacle: string | null): Choice {
  return {
    powerW: fullOn(thermostatElement(state.thermostat), setup),
    law: 'thermostat',
    fallback: obstacle !== null,
    reason: obstacle ? `The thermostat is in control, because ${obstacle}.` : 'The thermostat is in control, as set.',
  };
}

/** The fallback for every law that plans. Only without a tariff is it a bare thermostat. */
function scheduleChoice(state: LawState, input: LawInput, setup: ControlSetup, obstacle: string | null): PlannedChoice {
  const { tariff, settings, tank } = setup;
  if (!tariff) return thermostatChoice(state, setup, obstacle ?? 'no tariff is set');
  const schedule = stepSchedule(state.schedule, input, setup, tariff, workingLimits(settings, tank).band);
  const { cheapFromS } = schedule.hours;
  return {
    powerW: fullOn(thermostatElement({ lower: schedule.filling, upper: schedule.keepingTop }), setup),
    law: 'schedule',
    fallback: obstacle !== null,
    reason: `The tank is heated in the cheap hours, ${obstacle ? `because ${obstacle}` : 'as set'}.`,
    nextHeat: cheapFromS > input.timeS ? { atS: cheapFromS, reason: 'cheap' } : null,
    schedule,
  };
}

const plannerTariff = (setup: ControlSetup): Tariff | null =>
  setup.settings.mode === 'auto' && oneNodeOf(setup) ? setup.tariff : null;

function plannerChoice(state: LawState, input: LawInput, setup: ControlSetup, tariff: Tariff): PlannedChoice {
  const planner = askPlanner(state, input, setup, tariff);
  const { forecast } = planner;
  const keepsTop = state.backstop && !setup.foresee && !setup.override && isUnsure(state, input, setup);
  return {
    powerW: keepsTop ? fullOn('upper', setup) : byElement(planner.powerW, setup),
    law: 'planner',
    fallback: false,
    reason: 'The planner is in control.',
    nextHeat: forecast.next,
    planner,
    plan: forecast === state.planner?.forecast ? state.plan : shownPlan(forecast, setup),
  };
}

function mpcChoice(state: LawState, input: LawInput, setup: ControlSetup): PlannedChoice {
  const { start, obstacle } = chooseMpc(input, setup);
  if (!start) return scheduleChoice(state, input, setup, obstacle);
  const { plan, plannedFor } = refreshPlan(state, start, input, setup);
  if (!plan) return { ...scheduleChoice(state, input, setup, 'the last solve failed'), plannedFor };
  const powerW = pulsePowersAt(plan.pulses, input.timeS);
  if (plan.law === 'one-node' && state.backstop && setup.tuning !== 'published') powerW.upper = fullPowerW(setup).upper;
  const reason = `The ${plan.law} MPC is in control${obstacle ? `, because ${obstacle}` : ''}.`;
  return { powerW, law: plan.law, fallback: false, reason, plan, plannedFor };
}

/** A boost is a thermostat that calls from the top of the band. Where the cap ends a call, the water is as hot as it gets. */
function boostElement({ nodesC, holds }: LawInput, state: LawState, { highC }: Band): ElementName | null {
  if (state.backstop) return 'upper';
  const waterC = nodesC.middle ?? nodesC.upper ?? highC;
  if (waterC >= highC || holds.lower === 'capped') return null;
  return nodesC.middle === null ? 'upper' : 'lower';
}

/** Where no planner can choose the hours, the tank is heated just in time for the household's return. */
function returnHeatingS({ inletC }: LawInput, setup: ControlSetup, { highC }: Band): number | null {
  if (setup.override?.kind !== 'away' || plannerTariff(setup)) return null;
  return setup.override.untilS - heatingTimeS(setup, highC - inletC) - RETURN_SPARE_S;
}

function awayChoice(state: LawState, input: LawInput, setup: ControlSetup, band: Band): PlannedChoice {
  const tariff = plannerTariff(setup);
  const planned = tariff && plannerChoice(state, input, setup, tariff);
  const element = thermostatElement(state.thermostat);
  const fromS = returnHeatingS(input, setup, band);
  return {
    nextHeat: fromS === null ? null : { atS: Math.max(fromS, input.timeS), reason: 'return' },
    ...planned,
    powerW: planned && !element ? planned.powerW : fullOn(element, setup),
    law: 'away',
    fallback: false,
    reason: 'The household is away, so the tank is only kept from freezing, and heated for the return.',
  };
}

function choose(state: LawState, input: LawInput, setup: ControlSetup, band: Band): PlannedChoice {
  const { mode, hygiene } = setup.settings;
  const ordered = (law: Choice['law'], element: ElementName | null, reason: string): Choice => ({
    powerW: fullOn(element, setup),
    law,
    fallback: false,
    reason,
  });
  if (mode === 'off') return ordered('off', null, 'Heating is off, as set.');
  if (state.hygiene.running) {
    const element = state.backstop ? 'upper' : state.hygiene.running.heating ? 'lower' : null;
    return ordered('hygiene', element, `The weekly hygiene cycle is heating the tank to ${hygiene.targetC} °C.`);
  }
  if (setup.override?.kind === 'boost') {
    return ordered('boost', boostElement(input, state, band), 'A boost is heating the whole tank.');
  }
  if (setup.override?.kind === 'away') return awayChoice(state, input, setup, band);
  const stage = state.liveIn?.stage ?? 'waiting';
  if (stage !== 'waiting') {
    return ordered('live-in', stage === 'upper' || stage === 'lower' ? stage : null, LIVE_IN_REASONS[stage]);
  }
  if (mode === 'thermostat') return thermostatChoice(state, setup, null);
  if (mode === 'schedule') return scheduleChoice(state, input, setup, null);
  const tariff = plannerTariff(setup);
  return tariff ? plannerChoice(state, input, setup, tariff) : mpcChoice(state, input, setup);
}

/** The thermostats follow the tank under every law, so that they can take over at any moment. */
function followBand(
  state: LawState,
  { nodesC, holds }: LawInput,
  band: Band,
): Pick<LawState, 'thermostat' | 'backstop'> {
  const rescueBand = { lowC: band.lowC - BACKSTOP_K, highC: band.lowC + BACKSTOP_K };
  // A call that the cap has ended is satisfied, or it would never end. So is one that the upper element cannot answer.
  const calls = {
    lower: state.thermostat.lower && holds.lower !== 'capped',
    upper: state.thermostat.upper && holds.upper === null,
  };
  return {
    thermostat: stepThermostat(calls, nodesC.middle, nodesC.upper, band),
    backstop: stepThermostat({ ...IDLE_THERMOSTAT, upper: state.backstop }, null, nodesC.upper, rescueBand).upper,
  };
}

/** Whether the household, or a fault, has a better use for the heater than a live-in round. */
function outranksLiveIn(state: LawState, input: LawInput, { settings, override }: ControlSetup): boolean {
  if (settings.mode === 'off' || override || state.hygiene.running || !input.probesWork) return true;
  const { liveIn, thermostat, backstop } = state;
  if (liveIn?.stage === 'rest') return thermostat.upper || (thermostat.lower && isShortOfWater(input));
  return liveIn?.stage !== 'upper' && backstop;
}

function noticesOf(state: LawState, { timeS }: LawInput, setup: ControlSetup, band: Band): Notice[] {
  const { tariff, tank, settings } = setup;
  const notices = hygieneNotices(state.hygiene, setup);
  if (band.highC < settings.band.highC) {
    notices.push(notice('band-lowered', { values: { limitC: tank.limitC, highC: band.highC } }));
  }
  if (tariff && !hasPriceAt(tariff, timeS)) notices.push(notice('hour-without-price'));
  const signs = driftReport(state.drift).messages;
  if (signs.length > 0) notices.push(notice('drift', { values: { signs } }));
  return notices;
}

function withHygiene(next: Choice['nextHeat'], { hygiene: { plan } }: LawState): NextHeat | null {
  return next && plan && plan.startS < next.atS ? { atS: plan.startS, reason: 'hygiene' } : (next ?? null);
}

/** Chooses the law, and asks it. */
export function stepLaw(
  before: LawState,
  given: LawInput,
  setup: ControlSetup,
): { state: LawState; answer: LawAnswer } {
  const input = withStandInSensor(given, setup);
  const limits = workingLimits(setup.settings, setup.tank);
  const isReturning = input.timeS >= (returnHeatingS(input, setup, limits.band) ?? Infinity);
  const band = setup.override?.kind === 'away' && !isReturning ? FROST_BAND : limits.band;
  const state = learn(before, input, setup);
  if (input.stepS === 0) state.plannedFor = null;
  state.hygiene = stepHygiene(state.hygiene, input, setup);
  Object.assign(state, followBand(state, input, band));
  const isOutranked = outranksLiveIn(state, input, setup);
  state.liveIn = stepLiveIn(state.liveIn, state.habits, input, setup, isOutranked);
  const hygieneC = state.hygiene.running ? setup.settings.hygiene.targetC : null;
  const choice = choose(state, given, setup, limits.band);
  const { powerW, law, fallback, reason, plan = null, plannedFor = null, planner = null, schedule = null } = choice;
  const answer = {
    powerW: isOutranked ? powerW : betweenRounds(state.liveIn, input, setup, limits.band, powerW),
    law,
    fallback,
    reason,
    nextHeat: withHygiene(choice.nextHeat, state),
    capC: hygieneC === null ? limits.capC : hygieneC + HYGIENE_CAP_OVER_TARGET_K,
    standInToC: hygieneC ?? (planner?.running ? limits.band : band).highC,
    boostDone: law === 'boost' && powerW.lower + powerW.upper === 0,
    notices: noticesOf(state, input, setup, limits.band),
  };
  return { state: { ...state, plan, plannedFor, planner, schedule }, answer };
}
