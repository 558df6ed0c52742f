import { type LayerPoint, pointAt, temperatureAt } from '../../tank/layers.ts';
import type { ProbeModel, TankModel } from '../../tank/tank-model.ts';
import { WaterColumn } from '../../tank/water-column.ts';
import type { TimeGrid } from './time-grid.ts';

export type WatchLayers = (edge: number, layersC: Float64Array) => void;

/** The water that passes through the tank in each step, and its temperature where the grid has none. */
export interface Inflow {
  flowLMin: Float64Array;
  inletC: number;
}

/** Runs the layered tank and its probes over one grid, again and again, in the same arrays. */
export class LayeredRun {
  readonly column: WaterColumn;
  /** The water at each probe, and what the probe reads, at each edge of the grid. */
  readonly waterC: Float64Array[];
  readonly readingsC: Float64Array[];
  private readonly powerW: Float64Array;
  private probePoints: LayerPoint[] = [];

  constructor(
    private readonly grid: TimeGrid,
    model: TankModel,
  ) {
    this.column = new WaterColumn(model);
    this.powerW = new Float64Array(model.sources.length);
    this.readingsC = model.probes.map(() => new Float64Array(grid.edgesS.length));
    this.waterC = this.readingsC.map((seriesC) => seriesC.slice());
  }

  /** The wall starts as warm as the water, unless told. */
  begin(model: TankModel, layersC: ArrayLike<number>, wallC = layersC): void {
    const { column } = this;
    column.configure(model);
    column.layersC.set(layersC);
    column.wallC.set(wallC);
    this.probePoints = model.probes.map(({ heightFraction }) => pointAt(column.edges, heightFraction));
  }

  /** Fills `waterC` from edge `from`, at which the column stands, to edge `to`. */
  runWater(inflow: Inflow, watch?: WatchLayers, from = 0, to = this.grid.edgesS.length - 1): void {
    const { column, waterC, powerW, probePoints, grid } = this;
    const { edgesS, ambientC, inletC } = grid;
    for (let edge = from; ; edge++) {
      for (let probe = 0; probe < probePoints.length; probe++)
        waterC[probe][edge] = temperatureAt(column.layersC, probePoints[probe]);
      watch?.(edge, column.layersC);
      if (edge === to) return;
      for (let source = 0; source < powerW.length; source++) powerW[source] = grid.powerW[source][edge];
      const stepS = edgesS[edge + 1] - edgesS[edge];
      column.step(stepS, powerW, ambientC[edge], inflow.flowLMin[edge], inletC ? inletC[edge] : inflow.inletC);
    }
  }

  /** Fills `readingsC` from the last run of the water. A change to the probes alone needs no new run. */
  readProbes({ probes, plumeLagS }: TankModel): void {
    probes.forEach((probe, index) => {
      const seriesC = this.readingsC[index];
      seriesC.set(this.waterC[index]);
      addPlume(seriesC, this.grid, probe, plumeLagS);
      applyProbe(seriesC, this.grid.edgesS, probe.lagS, probe.offsetK);
    });
  }
}

function addPlume(seriesC: Float64Array, grid: TimeGrid, { plume }: ProbeModel, plumeLagS: number): void {
  if (!plume) return;
  const { edgesS } = grid;
  const powerW = grid.powerW[plume.source];
  const kelvinPerW = plume.kelvinPerKW / 1000;
  let plumeW = powerW[0];
  let decay = 0;
  for (let step = 0, lastStepS = 0; step < powerW.length; step++) {
    const stepS = edgesS[step + 1] - edgesS[step];
    if (stepS !== lastStepS) decay = Math.exp(-stepS / plumeLagS);
    lastStepS = stepS;
    if (step === 0) seriesC[0] += kelvinPerW * plumeW;
    plumeW = powerW[step] + decay * (plumeW - powerW[step]);
    seriesC[step + 1] += kelvinPerW * plumeW;
  }
}

/** Turns water temperatures into readings, in place. The lag is exact for water that changes evenly over a step. */
export function applyProbe(seriesC: Float64Array, edgesS: Float64Array, lagS: number, offsetK: number): void {
  let waterC = seriesC[0];
  let behindK = 0;
  let decay = 0;
  let rampShare = 0;
  seriesC[0] += offsetK;
  for (let edge = 1, lastStepS = 0; edge < edgesS.length; edge++) {
    const stepS = edgesS[edge] - edgesS[edge - 1];
    if (stepS !== lastStepS) {
      decay = Math.exp(-stepS / lagS);
      rampShare = (lagS / stepS) * (1 - decay);
    }
    lastStepS = stepS;
    behindK = decay * behindK + rampShare * (seriesC[edge] - waterC);
    waterC = seriesC[edge];
    seriesC[edge] = waterC - behindK + offsetK;
  }
}
