import { onGrid } from '../log/grid.ts';
import { type Log, type SensorSeries, sliceLog, withRows } from '../log/log.ts';
import type { Stretch } from '../log/stretches.ts';
import { hashLogs } from '../model-file/data-hash.ts';
import type { ModelFile } from '../model-file/schema.ts';
import { type Simulated, scoringStepS, simulateOneNode, simulateThreeNode } from './free-run.ts';
import { replayRuns, rowsOfRun, withInflow } from './refined/replay.ts';
import { type LayerProfile, simulateLayered } from './refined/simulate-layered.ts';
import { atRows } from './refined/time-grid.ts';
import { screenLogs } from './screening/screen.ts';

export const TRACED_MODELS = ['layered', 'threeNode', 'oneNode'] as const;
export type TracedModel = (typeof TRACED_MODELS)[number];

export type FittedModels = Pick<ModelFile, 'method' | 'settings' | 'data' | TracedModel>;

export interface SensorTrace extends SensorSeries {
  /** Row for row with the readings, from each model that stands for this sensor. NaN where it has no value. */
  simulatedC: Partial<Record<TracedModel, Float64Array>>;
}

export interface StretchTraces extends Stretch {
  sensors: SensorTrace[];
  /** The layered tank's water, where the fit has one. */
  profile?: LayerProfile;
}

function onRows(simulated: Simulated, grid: Log, { timeS }: Log): Simulated {
  if (grid.timeS.length < 2) return new Map();
  const edgesS = grid.timeS.map((atS) => atS - timeS[0]);
  const lastS = grid.timeS[grid.timeS.length - 1];
  return new Map(
    [...simulated].map(([name, valuesC]) => [
      name,
      atRows(edgesS, valuesC, timeS).map((valueC, row) =>
        timeS[row] <= lastS && Number.isFinite(valueC) ? valueC : Number.NaN,
      ),
    ]),
  );
}

export const wasFittedTo = ({ data }: Pick<ModelFile, 'data'>, logs: Log[]): boolean =>
  data.hash === hashLogs(withRows(logs));

/**
 * The usable stretches at full resolution, with each model running free. On the data that it was fitted to, the layered
 * tank replays the fit's own runs. Everything else starts from a stretch's first readings.
 */
export function fitTraces(models: FittedModels, logs: Log[]): StretchTraces[] {
  const { method, settings, layered, threeNode, oneNode } = models;
  const fittedRuns = layered?.runs && wasFittedTo(models, logs) ? layered.runs : undefined;
  const tank = layered?.parameters;
  // Draws that were not metered are known only on the data that they were estimated on.
  const draws = method === 'ols' ? 'none' : fittedRuns ? 'all' : 'metered';
  const heatPump = tank?.heatPump !== undefined;
  return screenLogs(logs, settings.volumeM3, { draws, inletC: settings.inletC, heatPump }).stretches.map((stretch) => {
    const logIndex = withRows(logs.slice(0, stretch.logIndex)).length;
    const ownRuns = fittedRuns?.filter((run) => run.log === logIndex && rowsOfRun(stretch, run));
    const driven = withInflow(stretch, tank, ownRuns);
    const layers = tank && (ownRuns ? replayRuns(tank, stretch, ownRuns) : simulateLayered(tank, driven));
    const spans = ownRuns?.flatMap((run) => rowsOfRun(stretch, run) ?? []) ?? [{ from: 0, to: stretch.timeS.length }];
    const overSpans = (simulate: (grid: Log) => Simulated): Simulated => {
      const whole: Simulated = new Map();
      for (const { from, to } of spans) {
        const part = { ...driven, ...sliceLog(driven, from, to) };
        const grid = onGrid(part, scoringStepS({ method, stepS: settings.stepS }));
        for (const [name, valuesC] of onRows(simulate(grid), grid, part)) {
          if (!whole.has(name)) whole.set(name, new Float64Array(stretch.timeS.length).fill(Number.NaN));
          whole.get(name)?.set(valuesC, from);
        }
      }
      return whole;
    };
    const runs: Record<TracedModel, Simulated | null | undefined> = {
      layered: layers && new Map(stretch.sensors.map(({ name }, column) => [name, layers.predictedC[column]])),
      threeNode: threeNode && overSpans((grid) => simulateThreeNode(threeNode.parameters, grid)),
      oneNode: oneNode && overSpans((grid) => simulateOneNode(oneNode.parameters, grid)),
    };
    const sensors = stretch.sensors.map((sensor): SensorTrace => {
      const simulatedC: SensorTrace['simulatedC'] = {};
      for (const model of TRACED_MODELS) {
        const valuesC = runs[model]?.get(sensor.name);
        if (valuesC) simulatedC[model] = valuesC;
      }
      return { ...sensor, simulatedC };
    });
    return { ...driven, sensors, profile: layers?.profile };
  });
}

/** Measured less simulated. */
export function residualsK(measuredC: Float64Array, simulatedC: Float64Array): Float64Array {
  return measuredC.map((valueC, row) => valueC - simulatedC[row]);
}
