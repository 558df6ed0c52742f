import { type DrawProfile, daysOf, defaultDraws, gallonsPerDay, scaleDraws } from '../control/draws/draw-profile.ts';
import { PAPER_LAWS } from '../control/settings.ts';
import type { ReportProgress } from '../progress.ts';
import { HIGHEST_LIMIT_C } from '../tank/tank-spec.ts';
import { simulate } from './closed-loop.ts';
import { BASELINES, CONTROLLER_NAMES, type Outcome, type RunName, runOf, type StudyRun, VARIANTS } from './runs.ts';
import type { Conditions, Scenario } from './scenario.ts';
import { requireReachable, type StudyNotes, studyNotes } from './study-notes.ts';

const DEFAULT_GALLONS = [36, 54, 72];
export const GALLONS_RANGE = [1, 1000] as const;
export const MOST_USAGES = 12;
export const PAPER_DAYS = 3;
const SWEEP_GALLONS = [28.8, 36, 43.2, 50.4, 54, 57.6, 64.8, 72];
const SWEEP_FORECAST_SCALES = [0.3, 0.5, 0.7, 1, 1.3, 1.5, 1.7];

export interface StudyRequest extends Conditions {
  /** The built-in day where absent. Each usage takes the nearest profile, and scales it. */
  draws?: DrawProfile[];
  /** US gallons a day. Where absent, each profile's own use, or else the paper's three. */
  gallons?: number[];
  /** Adds the usage sweep, the forecast error sweep and the one-node variants. */
  sweeps: boolean;
  /** Keeps the last day of each main run. */
  traces: boolean;
}

export interface StudyResult extends Omit<Conditions, 'tariff'>, StudyNotes {
  simulated: true;
  currency: string;
  runs: StudyRun[];
  /** For each usage, under the same conditions as `runs`. */
  baselines: StudyRun[];
  usageSweep: StudyRun[];
  /** At the middle usage. */
  forecastSweep: StudyRun[];
  variants: StudyRun[];
}

type RunLists = Record<'runs' | 'baselines' | 'usageSweep' | 'forecastSweep' | 'variants', RunName[]>;

/** A usage this close to a profile's own is that profile, unscaled. */
const SAME_GALLONS = 0.051;

function drawsFor({ draws }: StudyRequest, gallons: number): DrawProfile {
  if (!draws) return defaultDraws(gallons);
  const distance = (profile: DrawProfile): number => Math.abs(gallonsPerDay(profile) - gallons);
  const nearest = draws.reduce((best, profile) => (distance(profile) < distance(best) ? profile : best));
  return distance(nearest) < SAME_GALLONS ? nearest : scaleDraws(nearest, gallons);
}

function listRuns({ draws, gallons, sweeps, forecast, tank }: StudyRequest): RunLists {
  const ownGallons = draws?.map((profile) => Math.round(10 * gallonsPerDay(profile)) / 10);
  const usages = [...new Set(gallons ?? ownGallons ?? DEFAULT_GALLONS)];
  const hasThreeNode = tank.threeNode !== null && tank.wiring === 'independent';
  const laws = PAPER_LAWS.filter((law) => law !== 'three-node' || hasThreeNode);
  const everyLaw = (usage: number): RunName[] => laws.map((controller) => ({ gallons: usage, controller }));
  const runs = usages.flatMap(everyLaw);
  const baselines = usages.flatMap((usage) => BASELINES.map((controller) => ({ gallons: usage, controller })));
  if (!sweeps) return { runs, baselines, usageSweep: [], forecastSweep: [], variants: [] };
  const middleRuns = everyLaw(usages[Math.floor(usages.length / 2)]);
  const scales = forecast === 'true' ? SWEEP_FORECAST_SCALES : [];
  return {
    runs,
    baselines,
    usageSweep: SWEEP_GALLONS.flatMap(everyLaw),
    forecastSweep: scales.flatMap((forecastScale) => middleRuns.map((run) => ({ ...run, forecastScale }))),
    variants: usages.flatMap((usage) =>
      VARIANTS.map((variant) => ({ gallons: usage, controller: 'one-node', variant })),
    ),
  };
}

function scenarioOf(request: StudyRequest, { gallons, controller, forecastScale, variant }: RunName): Scenario {
  const { tank } = request;
  const lower = tank.elementW.lower * (variant === 'doubled-power' ? 2 : 1);
  return {
    ...request,
    tank: { ...tank, elementW: { ...tank.elementW, lower } },
    controller,
    draws: drawsFor(request, gallons),
    forecastScale,
    fiveSensors: variant === 'five-sensors',
  };
}

/** Runs that must come out the same share a key, and are simulated once. */
const keyOf = ({ gallons, controller, forecastScale = 1, variant }: RunName): string =>
  [gallons, controller, controller === 'thermostat' ? 1 : forecastScale, variant].join();

/** The paper's study: the thermostat, each MPC that this tank allows, and the baselines, on the same draws and prices. */
export function runStudy(request: StudyRequest, report: ReportProgress = () => undefined): StudyResult {
  const { tariff, draws, gallons: _usages, sweeps: _sweeps, traces, ...conditions } = request;
  // The paper's controllers have no cap.
  requireReachable(
    request.tuning === 'published' ? { ...request.tank, limitC: HIGHEST_LIMIT_C } : request.tank,
    request.band,
  );
  const lists = listRuns(request);
  const distinct = new Map(Object.values(lists).flatMap((names) => names.map((name) => [keyOf(name), name] as const)));
  const outcomes: Record<string, Outcome> = {};
  let daysDone = 0;
  for (const [key, name] of distinct) {
    const label = CONTROLLER_NAMES[name.variant ?? name.controller];
    const reportDay = (): void => report({ fraction: ++daysDone / (distinct.size * request.days), label });
    outcomes[key] = simulate(scenarioOf(request, name), reportDay);
  }
  const finish = (name: RunName, withDay = false): StudyRun =>
    runOf(name, outcomes[keyOf(name)], outcomes[keyOf({ gallons: name.gallons, controller: 'thermostat' })], withDay);
  const runs = lists.runs.map((name) => finish(name, traces));
  return {
    simulated: true,
    runs,
    baselines: lists.baselines.map((name) => finish(name, traces)),
    usageSweep: lists.usageSweep.map((name) => finish(name)),
    forecastSweep: lists.forecastSweep.map((name) => finish(name)),
    variants: lists.variants.map((name) => finish(name)),
    ...studyNotes(request, runs, draws ? daysOf(draws[0]) : 1),
    currency: tariff.currency,
    ...conditions,
  };
}
