import type { ElementName, ElementPowers } from '../../heater/heater.ts';
import { sum } from '../../numerics/basics.ts';
import { geometryOf, hasInterlock } from '../../tank/installation.ts';
import { modelVolumeM3 } from '../../tank/tank-model.ts';
import { daysSeen } from '../draws/habits.ts';
import { PLAN_STEP_S } from '../planner/heat-store.ts';
import type { HeatingForecast } from '../planner/heating-forecast.ts';
import type { PlannedTank } from '../planner/planned-tank.ts';
import { decisionHolds, type PlannerState, stepPlanner } from '../planner/planner.ts';
import { tapTemperatureC, workingLimits } from '../settings.ts';
import type { ControlSetup } from '../setup.ts';
import type { Tariff } from '../tariff/tariff.ts';
import { isTopSatisfied, type LawInput } from './input.ts';
import { powerStepsW } from './power-steps.ts';
import type { LawState, Plan } from './state.ts';

/** The cap stops a source about this far short of it. */
const UNDER_CAP_K = 0.5;
/** The water above a stock heater's thermostat ends up to this much hotter than where it was seen to open. */
const OVER_THERMOSTAT_K = 3;
const KNOWN_AFTER_DAYS = 3.5;

function plannedTank({ holds, interlock: { opensAtC } }: LawInput, setup: ControlSetup): PlannedTank {
  const { installation, tank, settings } = setup;
  const { model, switches, ratedW } = installation;
  const topFirst = hasInterlock(installation);
  // Behind an interlock, a source without heat is only waiting its turn.
  const working = switches.filter(({ name }) => topFirst || holds[name] === null || holds[name] === 'capped');
  const switched = (working.length > 0 ? working : switches).map(({ sources }) => sources[0]);
  const thermostatC = opensAtC === null ? Infinity : Math.round(opensAtC) + OVER_THERMOSTAT_K;
  return {
    volumeL: 1000 * modelVolumeM3(model),
    lossWPerK: model.UA,
    sources: geometryOf(installation).map(({ height }, source) => ({
      reach: 1 - height,
      stepsW: switched.includes(source) ? (powerStepsW(setup) ?? [ratedW[source]]) : [],
    })),
    topFirst,
    simultaneous: tank.simultaneous && !topFirst,
    tapC: tapTemperatureC(settings, tank),
    fullC: Math.min(workingLimits(settings, tank).capC - UNDER_CAP_K, thermostatC),
  };
}

/** With a probe or an element out, or a household not yet known, comfort comes before cost. */
export function isUnsure(
  { habits }: LawState,
  { probesWork, holds }: LawInput,
  { installation }: ControlSetup,
): boolean {
  const elementOut =
    !hasInterlock(installation) && Object.values(holds).some((hold) => hold !== null && hold !== 'capped');
  return !probesWork || elementOut || daysSeen(habits) < KNOWN_AFTER_DAYS;
}

export function askPlanner(state: LawState, input: LawInput, setup: ControlSetup, tariff: Tariff): PlannerState {
  const { settings, tank, override, foresee } = setup;
  const { timeS, water, inletC } = input;
  if (state.planner && input.stepS > 0 && decisionHolds(state.planner, timeS)) return state.planner;
  const isHot = (name: ElementName): boolean =>
    input.holds[name] === 'capped' || (name === 'upper' && isTopSatisfied(input));
  const capped = sum(setup.installation.switches.map(({ name, sources }) => (isHot(name) ? 2 ** sources[0] : 0)));
  const away = override?.kind === 'away' ? override : null;
  return stepPlanner(state.planner, timeS, { ...water, inletC, capped }, state.habits, {
    tank: plannedTank(input, setup),
    tariff,
    // A draw that is foreseen has no excuse to run cold.
    settings: foresee || isUnsure(state, input, setup) ? { ...settings, reserve: 'large' } : settings,
    away: away && { untilS: away.untilS, backAtC: workingLimits(settings, tank).band.highC },
    foresee,
  });
}

/** From the model's sources to the heater's named elements. */
export function byElement(powerW: number[], { installation }: ControlSetup): ElementPowers {
  const named = { lower: 0, upper: 0 };
  for (const { name, sources } of installation.switches) named[name] = powerW[sources[0]];
  return named;
}

/** The planner's forecast, in the form in which every plan is shown. */
export function shownPlan(forecast: HeatingForecast, setup: ControlSetup): Plan {
  const { startS, outletC, pricePerKWh, drawnL } = forecast;
  const steps = forecast.powerW.map((powerW) => byElement(powerW, setup));
  return {
    law: 'planner',
    startS,
    stepS: PLAN_STEP_S,
    powerW: { lower: steps.map(({ lower }) => lower), upper: steps.map(({ upper }) => upper) },
    outletC,
    pricePerKWh,
    flowLMin: drawnL.map((litres) => (60 * litres) / PLAN_STEP_S),
    pulses: [],
  };
}
