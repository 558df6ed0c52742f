import { type Log, NODE_ROLES, type NodeRole, sensorWithRole } from '../../log/log.ts';
import { asJudged } from '../../model-file/as-judged.ts';
import { MODEL_NAMES, type ModelFile } from '../../model-file/schema.ts';
import { paperTankOfVolume } from '../../tank/paper-tank.ts';
import type { OneNodeParameters, ThreeNodeParameters } from '../../tank/parameters.ts';
import { runOneNode, runThreeNode } from '../free-run.ts';
import { topSensor } from '../node-sensors.ts';
import { reduceToThreeNodes } from '../refined/reduce.ts';
import type { Verdict } from '../result.ts';
import { storedKWh } from './stored-energy.ts';

/** What a model says will happen, from a grid's first readings on. */
export interface Forecast {
  nodesC: Partial<Record<NodeRole, Float64Array>>;
  outletC: Float64Array;
  /** Above 0 °C; only its change is scored. */
  storedKWh: Float64Array;
}

export interface Candidate {
  id: string;
  label: string;
  /** Null for the two yardsticks, which are not fitted. */
  verdict: Verdict | null;
  forecast(grid: Log): Forecast;
}

export interface NamedFit {
  id: string;
  name: string;
  model: ModelFile;
}

function oneNodeForecast(model: OneNodeParameters, grid: Log): Forecast {
  const tankC = runOneNode(model, grid);
  return { nodesC: { middle: tankC, upper: tankC }, outletC: tankC, storedKWh: storedKWh([model.V], [tankC]) };
}

function threeNodeForecast(model: ThreeNodeParameters, grid: Log): Forecast {
  const [lower, middle, upper] = runThreeNode(model, grid);
  return {
    nodesC: { lower, middle, upper },
    outletC: upper,
    storedKWh: storedKWh([model.V_l, model.V_m, model.V_u], [lower, middle, upper]),
  };
}

function noChange(grid: Log): Forecast {
  const held = (valuesC: Float64Array | undefined): Float64Array =>
    new Float64Array(grid.timeS.length).fill(valuesC?.find(Number.isFinite) ?? Number.NaN);
  return {
    nodesC: Object.fromEntries(NODE_ROLES.map((role) => [role, held(sensorWithRole(grid, role)?.temperatureC)])),
    outletC: held(topSensor(grid)?.temperatureC),
    storedKWh: new Float64Array(grid.timeS.length),
  };
}

/** What could be said without a test: the paper's tank at this size. */
export const labelOnlyModel = (volumeM3: number): ThreeNodeParameters =>
  reduceToThreeNodes(paperTankOfVolume(volumeM3));

export function candidatesOf(fits: NamedFit[], volumeM3: number): Candidate[] {
  const fitted = fits.flatMap(({ id, name, model }) =>
    (['threeNode', 'oneNode'] as const).flatMap((key): Candidate[] => {
      const judged = asJudged(model)[key];
      if (!judged) return [];
      const { parameters, verdict } = judged;
      const forecast = (grid: Log): Forecast =>
        'V' in parameters ? oneNodeForecast(parameters, grid) : threeNodeForecast(parameters, grid);
      return [{ id: `${id}/${key}`, label: `${name}, ${MODEL_NAMES[key]}`, verdict, forecast }];
    }),
  );
  const labelOnly = labelOnlyModel(volumeM3);
  return [
    ...fitted,
    { id: 'label-only', label: 'Label only', verdict: null, forecast: (grid) => threeNodeForecast(labelOnly, grid) },
    { id: 'no-change', label: 'No change', verdict: null, forecast: noChange },
  ];
}
