import { type DrawProfile, daysOf, gallonsPerDay, scaleDraws } from '../control/draws/draw-profile.ts';
import { localTime, weekdayOf } from '../control/local-time.ts';
import { type Band, LIMIT_MARGIN_K, type Reserve } from '../control/settings.ts';
import type { Tariff } from '../control/tariff/tariff.ts';
import { UserError } from '../errors.ts';
import { roundToDecimals } from '../numerics/basics.ts';
import type { ReportProgress } from '../progress.ts';
import { LITRES_PER_GALLON } from '../tank/units.ts';
import { ClosedLoop } from './closed-loop.ts';
import { generateDraws } from './generate-draws.ts';
import { BASELINES, type Controller, type Outcome, runOf, type StudyRun } from './runs.ts';
import { LEARNING_DAYS, type Scenario } from './scenario.ts';
import { everydayNotes, requireReachable, type StudyNotes } from './study-notes.ts';
import type { StudyTank } from './study-tank.ts';
import { doesAsWell, findRun } from './verdict.ts';

/** Four weeks are scored, unless others are asked for. */
export const EVERYDAY_DAYS = LEARNING_DAYS + 28;

export type WaterUse =
  | { people: number }
  /** Flows at the taps, scaled to `gallons` a day where that is given. */
  | { draws: DrawProfile; gallons?: number };

export interface EverydayConditions {
  tank: StudyTank;
  timeZone: string;
  band: Band;
  tapC: number;
  reserve: Reserve;
  flowMeter: boolean;
  /** Of the invented days and the probes' errors. */
  seed: number;
  /** A local midnight, in Unix seconds. */
  startS: number;
  /** With the learning days. */
  days: number;
}

export interface EverydayRequest extends EverydayConditions {
  tariff: Tariff;
  use: WaterUse;
  /** Keeps the last day of each run. */
  traces: boolean;
}

export interface Comparison {
  /** The thermostat and the planner. */
  runs: StudyRun[];
  baselines: StudyRun[];
  currency: string;
}

export interface EverydayResult extends EverydayConditions, Comparison, StudyNotes {
  simulated: true;
  study: 'everyday';
  /** Null for draws from a file. */
  people: number | null;
  timeSwitchSuffices: boolean;
}

const OWN_RUNS = ['thermostat', 'planner'] as const;
/** The heater's own thermostats stand this far over the cap where each element has a relay, and else this far under. */
const THERMOSTAT_OVER_CAP_K = 7;
const THERMOSTAT_UNDER_CAP_K = 1;
/** Foresight looks this far past the last day. */
const SPARE_DAYS = 2;

function drawsOf({ use, seed, days, startS, timeZone }: EverydayRequest): DrawProfile {
  if ('people' in use) {
    return generateDraws(seed, use.people, days + SPARE_DAYS, weekdayOf(localTime(startS, timeZone).day));
  }
  const isOwn = use.gallons === undefined || Math.abs(use.gallons - gallonsPerDay(use.draws)) < 0.051;
  return isOwn ? use.draws : scaleDraws(use.draws, use.gallons ?? 0);
}

function scenariosOf(request: EverydayRequest): Scenario[] {
  const { tank, band, tapC, seed, flowMeter } = request;
  const capC = tank.limitC - LIMIT_MARGIN_K;
  const draws = drawsOf(request);
  const scenario = (controller: Controller, heldBand = band): Scenario => {
    const storesToC =
      tank.mixingValve && controller !== 'thermostat' && controller !== 'time-switch' ? capC : heldBand.highC;
    const thermostatC =
      tank.wiring === 'independent' ? capC + THERMOSTAT_OVER_CAP_K : Math.min(storesToC, capC - THERMOSTAT_UNDER_CAP_K);
    return {
      ...request,
      controller,
      draws,
      band: heldBand,
      tuning: 'comfort',
      forecast: flowMeter ? 'learned' : 'learned-unmetered',
      settlingDays: LEARNING_DAYS,
      fittings: { tapC, thermostatC, probeSeed: controller === 'foresight' ? null : seed },
    };
  };
  // Behind a valve a time switch may store hotter too. It is tried both ways, and the cheaper one counts.
  const hotSwitch = tank.mixingValve
    ? [scenario('time-switch', { ...band, highC: capC - THERMOSTAT_UNDER_CAP_K })]
    : [];
  return [...[...OWN_RUNS, ...BASELINES].map((controller) => scenario(controller)), ...hotSwitch];
}

function compare(loops: ClosedLoop[], currency: string, withDay: boolean): Comparison {
  const outcomes = new Map<Controller, Outcome>();
  for (const loop of loops) {
    const { controller } = loop.scenario;
    const outcome = loop.outcome();
    if (outcome.cost < (outcomes.get(controller)?.cost ?? Infinity)) outcomes.set(controller, outcome);
  }
  const [[, thermostat]] = outcomes;
  const gallons = roundToDecimals(thermostat.drawnL / LITRES_PER_GALLON, 1);
  const all = [...outcomes].map(([controller, outcome]) =>
    runOf({ gallons, controller }, outcome, thermostat, withDay),
  );
  return { runs: all.slice(0, OWN_RUNS.length), baselines: all.slice(OWN_RUNS.length), currency };
}

/**
 * The planner beside the thermostat and the baselines, in a house whose days differ. All advance a day at a time, so
 * that each report of progress can carry the comparison so far.
 */
export function runEverydayStudy(request: EverydayRequest, report: ReportProgress = () => undefined): EverydayResult {
  const { tariff, use, traces, ...conditions } = request;
  const { tank, band, tapC, days } = request;
  requireReachable(tank, band);
  if (tapC > band.lowC || tapC <= tank.inletC) {
    throw new UserError('input', 'The taps must mix to a temperature between the inlet and the bottom of the band.');
  }
  const loops = scenariosOf(request).map((scenario) => new ClosedLoop(scenario));
  for (let day = 1; day <= days; day++) {
    for (const loop of loops) loop.runDay();
    const label =
      day <= LEARNING_DAYS
        ? `Learning the household: day ${day} of ${LEARNING_DAYS}`
        : `Scoring day ${day - LEARNING_DAYS} of ${days - LEARNING_DAYS}`;
    report({ fraction: day / days, label, soFar: compare(loops, tariff.currency, false) });
  }
  const comparison = compare(loops, tariff.currency, traces);
  const planner = comparison.runs[1];
  return {
    simulated: true,
    study: 'everyday',
    ...comparison,
    timeSwitchSuffices: doesAsWell(findRun(comparison.baselines, 'time-switch'), planner),
    ...everydayNotes(request, LEARNING_DAYS, comparison, 'draws' in use ? daysOf(use.draws) : null),
    people: 'people' in use ? use.people : null,
    ...conditions,
  };
}
