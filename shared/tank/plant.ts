import { clamp, sum } from '../numerics/basics.ts';
import type { TankInputs } from './node-models.ts';
import { type LayeredParameters, totalVolumeM3 } from './parameters.ts';
import { litresPerMinuteToM3S } from './units.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from './water.ts';

const PAPER_LAYER_COUNT = 20;
const LONGEST_STILL_STEP_S = 5;
/** Upwind flow smears a front by an amount that depends on the step, so draws always use the paper's. */
const LONGEST_FLOWING_STEP_S = 1;

/** Uniform, by height, or by layer as `layersC` gave them. */
export type StartTemperatures = number | ((heightFraction: number) => number) | readonly number[];

/**
 * A simulated tank of layers, bottom to top, with a layer boundary at each element: conduction, losses,
 * upwind plug flow, and instant mixing of inversions.
 */
export class Plant {
  readonly layersC: Float64Array;
  readonly layerVolumesM3: Float64Array;
  /** Each layer's centre, as the share of the water below it. */
  readonly layerHeights: Float64Array;
  /** Totals since the start, which close the energy balance. Drawn heat is counted above the inlet's temperature. */
  readonly energyJ = { heated: 0, lost: 0, drawn: 0 };

  private readonly capacitiesJK: Float64Array;
  private readonly lossesWK: Float64Array;
  private readonly couplingsWK: Float64Array;
  private readonly lowerElementLayer: number;
  private readonly upperElementLayer: number;
  private readonly smallestCapacityJK: number;
  private readonly largestExchangeWK: number;
  private readonly poolStarts: Int32Array;
  private readonly poolCapacitiesJK: Float64Array;
  private readonly poolsC: Float64Array;

  constructor(tank: LayeredParameters, startC: StartTemperatures, layerCount: number = PAPER_LAYER_COUNT) {
    const totalM3 = totalVolumeM3(tank);
    const lowerCount = clamp(Math.round((layerCount * tank.V_l) / totalM3), 1, layerCount - 2);
    const upperCount = clamp(Math.round((layerCount * tank.V_u) / totalM3), 1, layerCount - lowerCount - 1);
    this.lowerElementLayer = lowerCount;
    this.upperElementLayer = layerCount - upperCount;
    this.layerVolumesM3 = new Float64Array(layerCount)
      .fill(tank.V_m / (layerCount - lowerCount - upperCount))
      .fill(tank.V_l / lowerCount, 0, lowerCount)
      .fill(tank.V_u / upperCount, this.upperElementLayer);
    this.layerHeights = this.layerVolumesM3.map(
      (volumeM3, layer, all) => (sum(all.subarray(0, layer)) + volumeM3 / 2) / totalM3,
    );
    this.capacitiesJK = this.layerVolumesM3.map((volumeM3) => volumeM3 * WATER_HEAT_CAPACITY_J_M3_K);
    const sideWK = tank.UA * (1 - tank.topCapShare - tank.bottomCapShare);
    this.lossesWK = this.layerVolumesM3.map((volumeM3) => (sideWK * volumeM3) / totalM3);
    this.lossesWK[0] += tank.UA * tank.bottomCapShare;
    this.lossesWK[layerCount - 1] += tank.UA * tank.topCapShare;
    this.couplingsWK = this.layerHeights.map((height, layer, all) =>
      layer + 1 < layerCount ? tank.axialWPerK / (all[layer + 1] - height) : 0,
    );
    this.layersC = this.layerHeights.map((height, layer) => {
      if (typeof startC === 'number') return startC;
      return typeof startC === 'function' ? startC(height) : startC[layer];
    });
    this.smallestCapacityJK = Math.min(...this.capacitiesJK);
    this.largestExchangeWK = 2 * Math.max(...this.couplingsWK) + Math.max(...this.lossesWK);
    this.poolStarts = new Int32Array(layerCount);
    this.poolCapacitiesJK = new Float64Array(layerCount);
    this.poolsC = new Float64Array(layerCount);
  }

  get outletC(): number {
    return this.layersC[this.layersC.length - 1];
  }

  /** The heat held above `referenceC`. */
  storedJ(referenceC: number): number {
    return this.layersC.reduce((total, layerC, layer) => total + this.capacitiesJK[layer] * (layerC - referenceC), 0);
  }

  /** The water's temperature at a height, interpolated between layer centres. */
  temperatureAtC(heightFraction: number): number {
    const { layerHeights, layersC } = this;
    let above = 1;
    while (above < layersC.length - 1 && layerHeights[above] < heightFraction) above++;
    const share = clamp(
      (heightFraction - layerHeights[above - 1]) / (layerHeights[above] - layerHeights[above - 1]),
      0,
      1,
    );
    return layersC[above - 1] + share * (layersC[above] - layersC[above - 1]);
  }

  /** Holds the inputs for any length of time, in as many steps as accuracy and stability need. */
  advance(inputs: TankInputs, durationS: number): void {
    const drawWK = litresPerMinuteToM3S(inputs.flowLMin) * WATER_HEAT_CAPACITY_J_M3_K;
    const stableS = (0.5 * this.smallestCapacityJK) / (drawWK + this.largestExchangeWK);
    const steps = Math.ceil(durationS / Math.min(stableS, drawWK > 0 ? LONGEST_FLOWING_STEP_S : LONGEST_STILL_STEP_S));
    for (let step = 0; step < steps; step++) {
      this.exchangeHeat(inputs, drawWK, durationS / steps);
      this.mixInversions();
    }
  }

  private exchangeHeat(inputs: TankInputs, drawWK: number, stepS: number): void {
    const { layersC, capacitiesJK, lossesWK, couplingsWK, energyJ } = this;
    const top = layersC.length - 1;
    let belowC = inputs.inletC;
    let fromBelowW = 0;
    let lostW = 0;
    for (let layer = 0; layer <= top; layer++) {
      const layerC = layersC[layer];
      const toAboveW = layer < top ? couplingsWK[layer] * (layerC - layersC[layer + 1]) : 0;
      const lossW = lossesWK[layer] * (layerC - inputs.ambientC);
      layersC[layer] += (stepS * (fromBelowW - toAboveW - lossW + drawWK * (belowC - layerC))) / capacitiesJK[layer];
      lostW += lossW;
      belowC = layerC;
      fromBelowW = toAboveW;
    }
    layersC[this.lowerElementLayer] += (stepS * inputs.powerLowerW) / capacitiesJK[this.lowerElementLayer];
    layersC[this.upperElementLayer] += (stepS * inputs.powerUpperW) / capacitiesJK[this.upperElementLayer];
    energyJ.heated += stepS * (inputs.powerLowerW + inputs.powerUpperW);
    energyJ.lost += stepS * lostW;
    energyJ.drawn += stepS * drawWK * (belowC - inputs.inletC);
  }

  /** Pools each run of layers that is warmer than the water above it, keeping its energy. */
  private mixInversions(): void {
    const { layersC, capacitiesJK, poolStarts, poolCapacitiesJK, poolsC } = this;
    let pools = 0;
    for (let layer = 0; layer < layersC.length; layer++) {
      let start = layer;
      let capacityJK = capacitiesJK[layer];
      let poolC = layersC[layer];
      while (pools > 0 && poolsC[pools - 1] > poolC) {
        pools--;
        capacityJK += poolCapacitiesJK[pools];
        poolC += ((poolsC[pools] - poolC) * poolCapacitiesJK[pools]) / capacityJK;
        start = poolStarts[pools];
      }
      poolStarts[pools] = start;
      poolCapacitiesJK[pools] = capacityJK;
      poolsC[pools++] = poolC;
    }
    for (let layer = layersC.length - 1, pool = pools - 1; layer >= 0; layer--) {
      if (layer < poolStarts[pool]) pool--;
      layersC[layer] = poolsC[pool];
    }
  }
}
