import { layerCentres, pointAt, temperatureAt } from './layers.ts';
import type { TankInputs } from './node-models.ts';
import type { LayeredParameters } from './parameters.ts';
import { type Layering, tankModelOf } from './two-element-tank.ts';
import { WaterColumn } from './water-column.ts';

const LONGEST_STEP_S = 30;

/** Uniform, by height, or by layer as `layersC` gave them. */
export type StartTemperatures = number | ((heightFraction: number) => number) | readonly number[];

/** The water of a simulated two-element heater. */
export class Plant extends WaterColumn {
  /** Each layer's centre, as the share of the water below it. */
  readonly layerHeights: number[];

  constructor(tank: LayeredParameters, startC: StartTemperatures, layering: Layering = 'paper') {
    super(tankModelOf(tank, layering));
    this.layerHeights = layerCentres(this.edges);
    for (const [layer, height] of this.layerHeights.entries()) {
      if (typeof startC === 'number') this.layersC[layer] = startC;
      else this.layersC[layer] = typeof startC === 'function' ? startC(height) : startC[layer];
    }
    this.wallC.set(this.layersC);
  }

  get outletC(): number {
    return this.layersC[this.layersC.length - 1];
  }

  temperatureAtC(heightFraction: number): number {
    return temperatureAt(this.layersC, pointAt(this.edges, heightFraction));
  }

  /** Holds the inputs for any length of time. */
  advance({ powerLowerW, powerUpperW, ambientC, flowLMin, inletC }: TankInputs, durationS: number): void {
    const steps = Math.ceil(durationS / LONGEST_STEP_S);
    const powerW = [powerLowerW, powerUpperW];
    for (let step = 0; step < steps; step++) this.step(durationS / steps, powerW, ambientC, flowLMin, inletC);
  }
}
