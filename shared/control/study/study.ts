import { UserError } from '../../errors.ts';
import type { ReportProgress } from '../../progress.ts';
import { type DrawProfile, daysOf, defaultDraws, gallonsPerDay, scaleDraws } from '../draws/draw-profile.ts';
import { PAPER_LAWS, type PaperLaw } from '../settings.ts';
import { type Conditions, type DayTrace, type Outcome, type Scenario, simulate } from './simulate.ts';
import { studyNotes } from './study-notes.ts';

const DEFAULT_GALLONS = [36, 54, 72];
export const GALLONS_RANGE = [1, 1000] as const;
export const MOST_USAGES = 12;
export const PAPER_DAYS = 3;
const SWEEP_GALLONS = [28.8, 36, 43.2, 50.4, 54, 57.6, 64.8, 72];
const SWEEP_FORECAST_SCALES = [0.3, 0.5, 0.7, 1, 1.3, 1.5, 1.7];

const VARIANTS = ['five-sensors', 'doubled-power'] as const;
export type Variant = (typeof VARIANTS)[number];

export const CONTROLLER_NAMES: Record<PaperLaw | Variant, string> = {
  thermostat: 'Thermostat',
  'one-node': 'One-node MPC',
  'three-node': 'Three-node MPC',
  'five-sensors': 'One-node, mean of five sensors',
  'doubled-power': 'One-node, doubled power',
};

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

export interface StudyRun extends Omit<Outcome, 'day'> {
  gallons: number;
  controller: PaperLaw;
  /** Against the thermostat; null where that costs nothing. */
  savingPercent: number | null;
  forecastScale?: number;
  variant?: Variant;
  day?: DayTrace;
}

export interface StudyResult extends Omit<Conditions, 'tariff'> {
  simulated: true;
  currency: string;
  runs: StudyRun[];
  usageSweep: StudyRun[];
  /** At the middle usage. */
  forecastSweep: StudyRun[];
  variants: StudyRun[];
  notes: string[];
}

type RunName = Pick<StudyRun, 'gallons' | 'controller' | 'forecastScale' | 'variant'>;
type RunLists = Record<'runs' | 'usageSweep' | 'forecastSweep' | 'variants', RunName[]>;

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
  if (!sweeps) return { runs, usageSweep: [], forecastSweep: [], variants: [] };
  const middleRuns = everyLaw(usages[Math.floor(usages.length / 2)]);
  const scales = forecast === 'true' ? SWEEP_FORECAST_SCALES : [];
  return {
    runs,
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
    law: controller,
    draws: drawsFor(request, gallons),
    forecastScale,
    fiveSensors: variant === 'five-sensors',
  };
}

/** Runs that must come out the same share a key, and are simulated once. */
const keyOf = ({ gallons, controller, forecastScale = 1, variant }: RunName): string =>
  [gallons, controller, controller === 'thermostat' ? 1 : forecastScale, variant].join();

const NEGLIGIBLE_COST = 1e-9;

/** Runs the thermostat and each MPC that this tank allows, on the same draws and prices. */
export function runStudy(request: StudyRequest, report: ReportProgress = () => undefined): StudyResult {
  const { tariff, draws, gallons: _usages, sweeps: _sweeps, traces, ...conditions } = request;
  if (request.tank.inletC >= request.band.lowC) {
    throw new UserError('input', 'The inlet is as warm as the comfort band, so there is nothing to heat. Check both.');
  }
  const lists = listRuns(request);
  const distinct = new Map(Object.values(lists).flatMap((names) => names.map((name) => [keyOf(name), name] as const)));
  const outcomes: Record<string, Outcome> = {};
  let daysDone = 0;
  for (const [key, name] of distinct) {
    const label = `${CONTROLLER_NAMES[name.variant ?? name.controller]}, ${name.gallons} gal a day`;
    const reportDay = (): void => report({ fraction: ++daysDone / (distinct.size * request.days), label });
    outcomes[key] = simulate(scenarioOf(request, name), reportDay);
  }
  const finish = (name: RunName, withDay = false): StudyRun => {
    const { day, cost, ...metrics } = outcomes[keyOf(name)];
    const baseCost = outcomes[keyOf({ gallons: name.gallons, controller: 'thermostat' })].cost;
    const savingPercent = Math.abs(baseCost) > NEGLIGIBLE_COST ? (100 * (baseCost - cost)) / Math.abs(baseCost) : null;
    return {
      ...name,
      cost,
      savingPercent: name.controller === 'thermostat' ? 0 : savingPercent,
      ...metrics,
      ...(withDay && { day }),
    };
  };
  const runs = lists.runs.map((name) => finish(name, traces));
  return {
    simulated: true,
    runs,
    usageSweep: lists.usageSweep.map((name) => finish(name)),
    forecastSweep: lists.forecastSweep.map((name) => finish(name)),
    variants: lists.variants.map((name) => finish(name)),
    notes: studyNotes(request, runs, draws ? daysOf(draws[0]) : 1),
    currency: tariff.currency,
    ...conditions,
  };
}
