import { onGrid } from '../../log/grid.ts';
import { durationS, type Log, NODE_ROLES, type NodeRole, sensorWithRole, sliceLog } from '../../log/log.ts';
import { HEATING_FROM_W } from '../../log/segments.ts';
import type { Stretch } from '../../log/stretches.ts';
import { sum } from '../../numerics/basics.ts';
import type { LayeredParameters, ZoneVolumes } from '../../tank/parameters.ts';
import { HOUR_S } from '../../time.ts';
import { recommendedModel } from '../findings/verdict.ts';
import { ErrorTally } from '../free-run.ts';
import { identify } from '../identify.ts';
import { topSensor } from '../node-sensors.ts';
import { withInflow } from '../refined/replay.ts';
import { screenLogs } from '../screening/screen.ts';
import { residualsK } from '../traces.ts';
import { joinLine, type Line, type LogPlace, placeLogs } from '../view/timeline.ts';
import { autocorrelation } from './autocorrelation.ts';
import { type Candidate, candidatesOf, type Forecast, labelOnlyModel, type NamedFit } from './candidates.ts';
import { measuredStoredKWh } from './stored-energy.ts';

export const HORIZONS_H = [0.25, 0.5, 1, 2, 3, 4, 6, 9, 12, 15, 18];
export const LAGS_MIN = [0, 5, 10, 15, 20, 30, 45, 60, 90, 120, 150, 180, 240, 300, 360];

/** Root mean squares; null where there was nothing to score or the model ran away. */
export interface Errors {
  outletK: number | null;
  storedKWh: number | null;
}

export interface Score extends Omit<Candidate, 'forecast'>, Errors {
  bySensorK: Record<NodeRole, Record<'heating' | 'rest', number | null>>;
  /** One for each of `HORIZONS_H`, over many starts. */
  byHorizon: Errors[];
  outletC: Line;
  /** This and the two below are of the outlet-side temperature. */
  residualK: Line;
  againstPower: { powerW: number[]; residualK: number[] };
  /** One for each of `LAGS_MIN`. */
  autocorrelation: (number | null)[];
}

export interface Comparison {
  scoredS: number;
  heldOut: boolean;
  measuredOutletC: Line;
  scores: Score[];
}

/** A stretch to score on, with the two quantities that every model is asked for. */
interface Target {
  grid: Stretch;
  place: LogPlace;
  outletC: Float64Array;
  storedKWh: Float64Array;
}

const MOST_FINE_STEPS = 10_000;
const MOST_STARTS = 60;
const LEAST_START_SPACING_S = 900;
const MOST_SCATTER_POINTS = 500;

const totalPowerW = ({ powerLowerW, powerUpperW }: Log, row: number): number => powerLowerW[row] + powerUpperW[row];

class Tallies {
  private readonly outlet = new ErrorTally();
  private readonly stored = new ErrorTally();

  /** `forecast` starts at the target's row `offset`. Stored heat is counted from the forecast's row `base`. */
  add(target: Target, forecast: Forecast, row: number, offset: number, base: number): void {
    this.outlet.add(target.outletC[offset + row] - forecast.outletC[row]);
    const measuredKWh = target.storedKWh[offset + row] - target.storedKWh[offset + base];
    this.stored.add(measuredKWh - (forecast.storedKWh[row] - forecast.storedKWh[base]));
  }

  get errors(): Errors {
    return { outletK: this.outlet.rms, storedKWh: this.stored.rms };
  }
}

function errorsByHorizon(candidate: Candidate, targets: Target[], stepS: number): Errors[] {
  const tallies = HORIZONS_H.map(() => new Tallies());
  const horizonRows = HORIZONS_H.map((hours) => Math.round((HOUR_S * hours) / stepS));
  const rowCount = sum(targets.map(({ outletC }) => outletC.length));
  const spacing = Math.ceil(Math.max(LEAST_START_SPACING_S / stepS, rowCount / MOST_STARTS));
  for (const target of targets) {
    for (let start = 0; start < target.outletC.length - 1; start += spacing) {
      const forecast = candidate.forecast(sliceLog(target.grid, start, start + Math.max(...horizonRows) + 1));
      horizonRows.forEach((row, horizon) => {
        if (row < forecast.outletC.length) tallies[horizon].add(target, forecast, row, start, 0);
      });
    }
  }
  return tallies.map(({ errors }) => errors);
}

function errorsBySensor(targets: Target[], forecasts: Forecast[]): Score['bySensorK'] {
  const [lower, middle, upper] = NODE_ROLES.map((role) => {
    const tallies = { heating: new ErrorTally(), rest: new ErrorTally() };
    targets.forEach(({ grid }, index) => {
      const [measuredC, simulatedC] = [sensorWithRole(grid, role)?.temperatureC, forecasts[index].nodesC[role]];
      if (!measuredC || !simulatedC) return;
      for (let row = 1; row < measuredC.length; row++) {
        tallies[totalPowerW(grid, row - 1) >= HEATING_FROM_W ? 'heating' : 'rest'].add(
          measuredC[row] - simulatedC[row],
        );
      }
    });
    return { heating: tallies.heating.rms, rest: tallies.rest.rms };
  });
  return { lower, middle, upper };
}

/** Heating is a small part of a test, so it is thinned apart from the rest. */
function againstPower(targets: Target[], residuals: Float64Array[]): Score['againstPower'] {
  const points = targets
    .flatMap(({ grid }, index) =>
      Array.from(residuals[index].subarray(1), (errorK, row) => [totalPowerW(grid, row), errorK]),
    )
    .filter(([, errorK]) => Number.isFinite(errorK));
  const kept = [true, false].flatMap((heating) => {
    const alike = points.filter(([powerW]) => powerW >= HEATING_FROM_W === heating);
    return alike.filter((_, index) => index % Math.ceil((2 * alike.length) / MOST_SCATTER_POINTS) === 0);
  });
  return { powerW: kept.map(([powerW]) => powerW), residualK: kept.map(([, errorK]) => errorK) };
}

const lineOver = (targets: Target[], series: Float64Array[]): Line =>
  joinLine(targets.map(({ place, grid }, index) => ({ place, timeS: grid.timeS, values: series[index] })));

function score(candidate: Candidate, targets: Target[], stepS: number): Score {
  const { id, label, verdict } = candidate;
  const forecasts = targets.map(({ grid }) => candidate.forecast(grid));
  const whole = new Tallies();
  targets.forEach((target, index) => {
    const forecast = forecasts[index];
    const base = target.storedKWh.findIndex((kWh, row) => Number.isFinite(kWh + forecast.storedKWh[row]));
    for (let row = 0; row < target.outletC.length; row++) whole.add(target, forecast, row, 0, base);
  });
  const residuals = targets.map(({ outletC }, index) => residualsK(outletC, forecasts[index].outletC));
  return {
    id,
    label,
    verdict,
    ...whole.errors,
    bySensorK: errorsBySensor(targets, forecasts),
    byHorizon: errorsByHorizon(candidate, targets, stepS),
    outletC: lineOver(
      targets,
      forecasts.map(({ outletC }) => outletC),
    ),
    residualK: lineOver(targets, residuals),
    againstPower: againstPower(targets, residuals),
    autocorrelation: autocorrelation(
      residuals,
      LAGS_MIN.map((minutes) => Math.round((60 * minutes) / stepS)),
    ),
  };
}

export interface CompareRequest {
  fits: NamedFit[];
  /** The tank's logs. They are scored on unless something is held out. */
  logs: Log[];
  /** Other logs, or spans of `logs` under their names. */
  heldOutLogs?: Log[];
  volumeM3: number;
  /** What `referenceTank` gave for this same data, which spares its fit. */
  reference?: ReferenceTank;
}

export type ReferenceTank = LayeredParameters | ZoneVolumes;

const allLogs = ({ logs, heldOutLogs = [] }: CompareRequest): Log[] => [
  ...logs,
  ...heldOutLogs.filter((held) => logs.every(({ name }) => name !== held.name)),
];

/** The measure of stored heat gets a fit of its own, so that no score depends on which fits are compared. */
export function referenceTank(request: CompareRequest): ReferenceTank {
  const [logs, volumeM3] = [allLogs(request), request.volumeM3];
  const { layered, oneNode, threeNode } = identify({ logs, method: 'refined', volumeM3, volumeFromLabel: false });
  return layered && recommendedModel({ oneNode, threeNode }) ? layered.parameters : labelOnlyModel(volumeM3);
}

/** Runs each fit's control models and two yardsticks free over the same data, and scores them on the same quantities. */
export function compareFits(request: CompareRequest): Comparison {
  const { fits, logs, heldOutLogs = [], volumeM3 } = request;
  const heldOut = heldOutLogs.length > 0;
  const scored = heldOut ? heldOutLogs : logs;
  const all = allLogs(request);
  const allPlaces = placeLogs(all);
  const places = heldOut ? scored.map(({ name }) => allPlaces[all.findIndex((log) => log.name === name)]) : allPlaces;
  const { stretches } = screenLogs(scored, volumeM3, { draws: 'metered' });
  const scoredS = sum(stretches.map(durationS));
  const stepS = scoredS <= 60 * MOST_FINE_STEPS ? 60 : 300;
  const tank = request.reference ?? referenceTank(request);
  const targets = stretches.flatMap((stretch): Target[] => {
    const grid = onGrid(withInflow(stretch, 'sensors' in tank ? tank : undefined), stepS);
    const outletC = topSensor(grid)?.temperatureC;
    if (!outletC || outletC.length < 2) return [];
    return [{ grid, place: places[stretch.logIndex], outletC, storedKWh: measuredStoredKWh(grid, tank) }];
  });
  return {
    scoredS,
    heldOut,
    measuredOutletC: lineOver(
      targets,
      targets.map(({ outletC }) => outletC),
    ),
    scores: candidatesOf(fits, volumeM3).map((candidate) => score(candidate, targets, stepS)),
  };
}
