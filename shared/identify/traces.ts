import { onGrid } from '../log/grid.ts';
import type { Log, SensorSeries } from '../log/log.ts';
import type { Stretch } from '../log/stretches.ts';
import type { ModelFile } from '../model-file/schema.ts';
import { type Simulated, scoringStepS, simulateLayers, simulateOneNode, simulateThreeNode } from './free-run.ts';
import { atRows } from './refined/time-grid.ts';
import { screenLogs } from './screening/screen.ts';

export const TRACED_MODELS = ['layered', 'threeNode', 'oneNode'] as const;
export type TracedModel = (typeof TRACED_MODELS)[number];

export type FittedModels = Pick<ModelFile, 'method' | 'settings' | TracedModel>;

export interface SensorTrace extends SensorSeries {
  /** Row for row with the readings, from each model that stands for this sensor. NaN where it has no value. */
  simulatedC: Partial<Record<TracedModel, Float64Array>>;
}

export interface StretchTraces extends Stretch {
  sensors: SensorTrace[];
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

/** The stretches that a fit used, at full resolution, with each model running free from the stretch's first readings. */
export function fitTraces(
  { method, settings, layered, threeNode, oneNode }: FittedModels,
  logs: Log[],
): StretchTraces[] {
  return screenLogs(logs, settings.volumeM3).stretches.map((stretch) => {
    const grid = onGrid(stretch, scoringStepS({ method, stepS: settings.stepS }));
    const runs: Record<TracedModel, Simulated | null | undefined> = {
      layered: layered && simulateLayers(layered.parameters, stretch),
      threeNode: threeNode && onRows(simulateThreeNode(threeNode.parameters, grid), grid, stretch),
      oneNode: oneNode && onRows(simulateOneNode(oneNode.parameters, grid), grid, stretch),
    };
    const sensors = stretch.sensors.map((sensor): SensorTrace => {
      const simulatedC: SensorTrace['simulatedC'] = {};
      for (const model of TRACED_MODELS) {
        const valuesC = runs[model]?.get(sensor.name);
        if (valuesC) simulatedC[model] = valuesC;
      }
      return { ...sensor, simulatedC };
    });
    return { ...stretch, sensors };
  });
}

/** Measured less simulated. */
export function residualsK(measuredC: Float64Array, simulatedC: Float64Array): Float64Array {
  return measuredC.map((valueC, row) => valueC - simulatedC[row]);
}
