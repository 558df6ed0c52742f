import { pointAt, temperatureAt } from '../../tank/layers.ts';
import type { LayeredParameters, LayeredSensor } from '../../tank/parameters.ts';
import { tankModelOf } from '../../tank/two-element-tank.ts';
import { ELEMENT_ON_W, WaterColumn } from '../../tank/water-column.ts';
import { fillProfile, type StartPoint } from './initial-profile.ts';
import type { TimeGrid } from './time-grid.ts';

export type WatchLayers = (edge: number, layersC: Float64Array) => void;

/** Runs the layered tank and its sensors over one grid, again and again, in the same arrays. */
export class LayeredRun {
  edges: number[] = [];
  private column: WaterColumn | undefined;
  /** What each sensor reads at each edge of the grid. */
  readonly readingsC: Float64Array[];
  private readonly waterC: Float64Array[];

  constructor(
    private readonly grid: TimeGrid,
    sensorCount: number,
  ) {
    this.readingsC = Array.from({ length: sensorCount }, () => new Float64Array(grid.edgesS.length));
    this.waterC = this.readingsC.map((seriesC) => seriesC.slice());
  }

  /** `start` is the water at each sensor, or in each layer. */
  runWater(tank: LayeredParameters, start: StartPoint[] | Float64Array, watch?: WatchLayers): void {
    const model = tankModelOf(tank);
    this.column ??= new WaterColumn(model);
    const { column, waterC } = this;
    const { edgesS, powerLowerW, powerUpperW, ambientC } = this.grid;
    column.configure(model);
    this.edges = column.edges;
    const powerW = [0, 0];
    if (Array.isArray(start)) {
      const startHeights = start.map(({ sensor }) => tank.sensors[sensor].heightFraction);
      fillProfile(column.layersC, column.edges, start, startHeights);
    } else column.layersC.set(start.subarray(0, column.layersC.length));
    column.wallC.set(column.layersC);
    const probePoints = tank.sensors.map(({ heightFraction }) => pointAt(column.edges, heightFraction));
    for (let edge = 0; edge < edgesS.length; edge++) {
      const step = edge - 1;
      if (edge > 0) {
        powerW[0] = powerLowerW[step] > ELEMENT_ON_W ? powerLowerW[step] : 0;
        powerW[1] = powerUpperW[step] > ELEMENT_ON_W ? powerUpperW[step] : 0;
        column.step(edgesS[edge] - edgesS[step], powerW, ambientC[step]);
      }
      for (let sensor = 0; sensor < probePoints.length; sensor++)
        waterC[sensor][edge] = temperatureAt(column.layersC, probePoints[sensor]);
      watch?.(edge, column.layersC);
    }
  }

  /** Fills `readingsC` from the last run of the water. A change to the probes alone needs no new run. */
  readSensors({ sensors, plumeLagS }: LayeredParameters): void {
    sensors.forEach((sensor, index) => {
      const seriesC = this.readingsC[index];
      seriesC.set(this.waterC[index]);
      addPlume(seriesC, this.grid, sensor, plumeLagS);
      applyProbe(seriesC, this.grid.edgesS, sensor.lagS, sensor.offsetK);
    });
  }
}

function addPlume(seriesC: Float64Array, grid: TimeGrid, sensor: LayeredSensor, plumeLagS = 0): void {
  if (!sensor.plumeKPerKW) return;
  const { edgesS } = grid;
  const powerW = sensor.role === 'upper' ? grid.powerUpperW : grid.powerLowerW;
  const kelvinPerW = sensor.plumeKPerKW / 1000;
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
