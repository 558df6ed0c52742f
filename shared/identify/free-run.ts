import { type Log, NODE_ROLES, sensorWithRole } from '../log/log.ts';
import { clamp, sum } from '../numerics/basics.ts';
import { type NodeTriple, stepOneNode, stepThreeNode, type TankInputs } from '../tank/node-models.ts';
import type { LayeredParameters, OneNodeParameters, ThreeNodeParameters } from '../tank/parameters.ts';
import { USUAL_INLET_C } from '../tank/surroundings.ts';
import { litresPerMinuteToM3S } from '../tank/units.ts';
import { oneNodeSensor } from './node-sensors.ts';
import { PUBLISHED_STEP_S } from './published/fit-published.ts';
import { simulateLayered } from './refined/simulate-layered.ts';
import type { FitSettings } from './result.ts';

/** A model's temperatures on one grid, by the name of the sensor that each stands for. NaN before it has a start. */
export type Simulated = Map<string, Float64Array>;

const MOST_PARTS = 100;
const RUNAWAY_C = 1000;
const REFINED_SCORING_STEP_S = 60;

const blankLike = ({ timeS }: Log): Float64Array => new Float64Array(timeS.length).fill(Number.NaN);

function inputsAt({ powerLowerW, powerUpperW, ambientC, flowLMin, inletC }: Log, step: number): TankInputs {
  return {
    powerLowerW: powerLowerW[step],
    powerUpperW: powerUpperW[step],
    ambientC: ambientC?.[step] ?? Number.NaN,
    inletC: inletC?.[step] || USUAL_INLET_C,
    flowLMin: flowLMin?.[step] || 0,
  };
}

/** Euler's step is divided where a draw would flush more than half of the smallest node in it. */
function advance<State>(
  state: State,
  grid: Log,
  step: number,
  smallestM3: number,
  stepOnce: (state: State, inputs: TankInputs, stepS: number) => State,
): State {
  const inputs = inputsAt(grid, step);
  const stepS = grid.timeS[step + 1] - grid.timeS[step];
  const parts = clamp(Math.ceil((2 * litresPerMinuteToM3S(inputs.flowLMin) * stepS) / smallestM3) || 1, 1, MOST_PARTS);
  let next = state;
  for (let part = 0; part < parts; part++) next = stepOnce(next, inputs, stepS / parts);
  return next;
}

/** Past this a model has run away, and stays at infinity so that no score can pass over it. */
const bounded = (valueC: number): number => (Math.abs(valueC) < RUNAWAY_C ? valueC : Number.POSITIVE_INFINITY);

/** Starts at the first reading and never looks at another, by the paper's integrator. */
export function runOneNode(model: OneNodeParameters, grid: Log): Float64Array {
  const tankC = blankLike(grid);
  const measuredC = oneNodeSensor(grid)?.temperatureC ?? tankC;
  const start = measuredC.findIndex(Number.isFinite);
  if (start < 0) return tankC;
  tankC[start] = measuredC[start];
  for (let step = start; step < tankC.length - 1; step++) {
    tankC[step + 1] = bounded(
      advance(tankC[step], grid, step, model.V, (nowC, ...held) => stepOneNode(model, nowC, ...held)),
    );
  }
  return tankC;
}

/** As `runOneNode`, bottom to top. A node without a sensor starts at the one-node sensor's reading. */
export function runThreeNode(model: ThreeNodeParameters, grid: Log): Float64Array[] {
  const nodesC = NODE_ROLES.map(() => blankLike(grid));
  const measuredC = NODE_ROLES.map(
    (role) => (sensorWithRole(grid, role) ?? oneNodeSensor(grid))?.temperatureC ?? nodesC[0],
  );
  const start = grid.timeS.findIndex((_, step) => measuredC.every((valuesC) => Number.isFinite(valuesC[step])));
  if (start < 0) return nodesC;
  const smallestM3 = Math.min(model.V_l, model.V_m, model.V_u);
  let state: NodeTriple = [measuredC[0][start], measuredC[1][start], measuredC[2][start]];
  for (let step = start; step < grid.timeS.length; step++) {
    for (let node = 0; node < 3; node++) nodesC[node][step] = bounded(state[node]);
    state = advance(state, grid, step, smallestM3, (nowC, ...held) => stepThreeNode(model, nowC, ...held));
  }
  return nodesC;
}

/** The node models have no heat pump, so its heat enters as the lower element's does. */
export function withCondenserAsElement(grid: Log, heatPump: { meanCop: number } | undefined): Log {
  const { powerLowerW, compressorW } = grid;
  if (!compressorW || !heatPump) return grid;
  return { ...grid, powerLowerW: powerLowerW.map((watts, row) => watts + heatPump.meanCop * compressorW[row]) };
}

export function simulateOneNode(model: OneNodeParameters, grid: Log): Simulated {
  const sensor = oneNodeSensor(grid);
  return new Map(sensor ? [[sensor.name, runOneNode(model, grid)]] : []);
}

export function simulateThreeNode(model: ThreeNodeParameters, grid: Log): Simulated {
  const nodesC = runThreeNode(model, grid);
  return new Map(
    NODE_ROLES.flatMap((role, node) => {
      const sensor = sensorWithRole(grid, role);
      return sensor ? [[sensor.name, nodesC[node]]] : [];
    }),
  );
}

/** Gathers a root mean square, passing over missing readings. */
export class ErrorTally {
  private squares = 0;
  private count = 0;

  add(error: number): void {
    if (Number.isNaN(error)) return;
    this.squares += error * error;
    this.count++;
  }

  /** Null where nothing was scored, or the model ran away. */
  get rms(): number | null {
    const rms = Math.sqrt(this.squares / this.count);
    return Number.isFinite(rms) ? rms : null;
  }
}

/** Over every sensor that the model stands for. */
export function freeRunErrorK(grids: Log[], simulate: (grid: Log) => Simulated): number | null {
  const tally = new ErrorTally();
  for (const grid of grids) {
    const simulated = simulate(grid);
    for (const { name, temperatureC } of grid.sensors) {
      const simulatedC = simulated.get(name) ?? [];
      for (let step = 0; step < simulatedC.length; step++) tally.add(simulatedC[step] - temperatureC[step]);
    }
  }
  return tally.rms;
}

/** The share of the rows of `logs` that lie in `parts`. */
export function shareOfRows(parts: Log[], logs: Log[]): number {
  const [covered, given] = [parts, logs].map((some) => sum(some.map(({ timeS }) => timeS.length)));
  return given > 0 ? Math.min(1, covered / given) : 0;
}

export function simulateLayers(tank: LayeredParameters, grid: Log, startC?: Float64Array): Simulated {
  const { predictedC } = simulateLayered(tank, grid, startC);
  return new Map(grid.sensors.map(({ name }, column) => [name, predictedC[column]]));
}

/** The published models are run at the step that they were fitted for; the refined ones do not depend on a step. */
export function scoringStepS({ method, stepS = PUBLISHED_STEP_S }: Pick<FitSettings, 'method' | 'stepS'>): number {
  return method === 'ols' ? stepS : REFINED_SCORING_STEP_S;
}
