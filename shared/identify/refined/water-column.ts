import { type LayeredParameters, totalVolumeM3 } from '../../tank/parameters.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { LAYER_COUNT, LOWER_ELEMENT_LAYER, layerEdges, UPPER_ELEMENT_LAYER } from './layers.ts';
import { ELEMENT_ON_W } from './time-grid.ts';

const perLayer = (): Float64Array => new Float64Array(LAYER_COUNT + 1);

/**
 * The layered tank's physics. A fit runs it thousands of times, so it keeps its arrays between runs.
 * Conductances are indexed by the layer above the face that they cross.
 */
export class WaterColumn {
  readonly layersC = perLayer();
  readonly wallC = perLayer();
  readonly capacityJPerK = perLayer();
  edges: number[] = [];
  private readonly lossWPerK = perLayer();
  private readonly stillWPerK = perLayer();
  private readonly lowerStirWPerK = perLayer();
  private readonly upperStirWPerK = perLayer();
  private entrainmentShare = 0;
  private wallShare = 0;
  private wallLagS = 0;

  private readonly explicitJPerK = perLayer();
  private readonly implicitJPerK = perLayer();
  private readonly inversePivot = perLayer();
  private readonly sweep = perLayer();
  private wallCatchUp = 0;
  private factoredStepS = 0;
  private factoredElements = 0;

  private readonly blockHeatJ = perLayer();
  private readonly blockCapacityJPerK = perLayer();
  private readonly blockEnd = new Int32Array(LAYER_COUNT);

  configure(tank: LayeredParameters): void {
    const { stirringWPerK = 0, stirringDepth = 1 } = tank;
    const edges = layerEdges(tank);
    const tankJPerK = totalVolumeM3(tank) * WATER_HEAT_CAPACITY_J_M3_K;
    const sideWPerK = tank.UA * (1 - tank.topCapShare - tank.bottomCapShare);
    for (let i = 0; i < LAYER_COUNT; i++) {
      this.capacityJPerK[i] = tankJPerK * (edges[i + 1] - edges[i]);
      this.lossWPerK[i] = sideWPerK * (edges[i + 1] - edges[i]);
    }
    this.lossWPerK[0] += tank.UA * tank.bottomCapShare;
    this.lossWPerK[LAYER_COUNT - 1] += tank.UA * tank.topCapShare;
    const stirring = (face: number, element: number): number =>
      face > element ? 0 : stirringWPerK * Math.exp((edges[face] - edges[element]) / stirringDepth);
    for (let i = 1; i < LAYER_COUNT; i++) {
      const distance = (edges[i + 1] - edges[i - 1]) / 2;
      this.stillWPerK[i] = tank.axialWPerK / distance;
      this.lowerStirWPerK[i] = stirring(i, LOWER_ELEMENT_LAYER) / distance;
      this.upperStirWPerK[i] = stirring(i, UPPER_ELEMENT_LAYER) / distance;
    }
    this.edges = edges;
    this.entrainmentShare = tank.entrainmentShare ?? 0;
    this.wallShare = tank.wallShare ?? 0;
    this.wallLagS = tank.wallLagS ?? 0;
    this.factoredStepS = 0;
  }

  /** Half of the heat goes in before conduction and half after, which cancels the error of taking them in turn. */
  step(stepS: number, lowerW: number, upperW: number, ambientC: number): void {
    const elements = (lowerW > ELEMENT_ON_W ? 1 : 0) + (upperW > ELEMENT_ON_W ? 2 : 0);
    const lowerJ = elements & 1 ? (lowerW * stepS) / 2 : 0;
    const upperJ = elements & 2 ? (upperW * stepS) / 2 : 0;
    if (stepS !== this.factoredStepS || elements !== this.factoredElements) this.factor(stepS, elements);
    if (elements) this.heatAndMix(lowerJ, upperJ);
    if (this.wallShare > 0) this.warmWall();
    this.conduct(stepS, ambientC);
    this.heatAndMix(lowerJ, upperJ);
  }

  /** Crank-Nicolson, leaning towards backward Euler at any face where it would otherwise ring. */
  private factor(stepS: number, elements: number): void {
    const { capacityJPerK, explicitJPerK, implicitJPerK, inversePivot } = this;
    for (let i = 1; i < LAYER_COUNT; i++) {
      const stirWPerK = (elements & 1 ? this.lowerStirWPerK[i] : 0) + (elements & 2 ? this.upperStirWPerK[i] : 0);
      const faceJPerK = stepS * (this.stillWPerK[i] + stirWPerK);
      explicitJPerK[i] = Math.min(faceJPerK, 0.9 * capacityJPerK[i - 1], 0.9 * capacityJPerK[i]) / 2;
      implicitJPerK[i] = faceJPerK - explicitJPerK[i];
    }
    let previous = 0;
    for (let i = 0; i < LAYER_COUNT; i++) {
      const diagonal = capacityJPerK[i] + (stepS * this.lossWPerK[i]) / 2 + implicitJPerK[i] + implicitJPerK[i + 1];
      previous = 1 / (diagonal - implicitJPerK[i] * implicitJPerK[i] * previous);
      inversePivot[i] = previous;
    }
    this.wallCatchUp = -Math.expm1((-stepS * (1 + this.wallShare)) / this.wallLagS) / (1 + this.wallShare);
    this.factoredStepS = stepS;
    this.factoredElements = elements;
  }

  private warmWall(): void {
    const { layersC, wallC, wallShare, wallCatchUp } = this;
    for (let i = 0; i < LAYER_COUNT; i++) {
      const riseK = wallCatchUp * (layersC[i] - wallC[i]);
      wallC[i] += riseK;
      layersC[i] -= wallShare * riseK;
    }
  }

  private conduct(stepS: number, ambientC: number): void {
    const { layersC, capacityJPerK, lossWPerK, explicitJPerK, implicitJPerK, inversePivot, sweep } = this;
    let fromBelowJ = 0;
    let carried = 0;
    for (let i = 0; i < LAYER_COUNT; i++) {
      const hereC = layersC[i];
      const upwardJ = explicitJPerK[i + 1] * (hereC - layersC[i + 1]);
      const heatJ = capacityJPerK[i] * hereC + stepS * lossWPerK[i] * (ambientC - hereC / 2) + fromBelowJ - upwardJ;
      carried = heatJ * inversePivot[i] + implicitJPerK[i] * inversePivot[i] * carried;
      sweep[i] = carried;
      fromBelowJ = upwardJ;
    }
    let aboveC = 0;
    for (let i = LAYER_COUNT - 1; i >= 0; i--) {
      aboveC = sweep[i] + implicitJPerK[i + 1] * inversePivot[i] * aboveC;
      layersC[i] = aboveC;
    }
  }

  private heatAndMix(lowerJ: number, upperJ: number): void {
    this.layersC[LOWER_ELEMENT_LAYER] += lowerJ / this.capacityJPerK[LOWER_ELEMENT_LAYER];
    this.layersC[UPPER_ELEMENT_LAYER] += upperJ / this.capacityJPerK[UPPER_ELEMENT_LAYER];
    this.mixInversions();
    if (this.entrainmentShare === 0) return;
    if (lowerJ > 0) this.entrain(LOWER_ELEMENT_LAYER, lowerJ * this.entrainmentShare);
    if (upperJ > 0) this.entrain(UPPER_ELEMENT_LAYER, upperJ * this.entrainmentShare);
  }

  /** Pools adjacent layers until none is warmer than the one above it. */
  private mixInversions(): void {
    const { layersC, capacityJPerK, blockHeatJ, blockCapacityJPerK, blockEnd } = this;
    let top = -1;
    for (let i = 0; i < LAYER_COUNT; i++) {
      let capacity = capacityJPerK[i];
      let heatJ = capacity * layersC[i];
      while (top >= 0 && blockHeatJ[top] * capacity > heatJ * blockCapacityJPerK[top]) {
        heatJ += blockHeatJ[top];
        capacity += blockCapacityJPerK[top--];
      }
      blockHeatJ[++top] = heatJ;
      blockCapacityJPerK[top] = capacity;
      blockEnd[top] = i + 1;
    }
    for (let block = 0, i = 0; block <= top; block++) {
      if (blockEnd[block] === i + 1) i++;
      else
        for (const mixedC = blockHeatJ[block] / blockCapacityJPerK[block]; i < blockEnd[block]; ) layersC[i++] = mixedC;
    }
  }

  /** The mixed water above an element eats into the warmer water over it until `budgetJ` has come down. */
  private entrain(element: number, budgetJ: number): void {
    const { layersC, capacityJPerK } = this;
    let mixedC = layersC[element];
    let mixedJPerK = capacityJPerK[element];
    let leftJ = budgetJ;
    let above = element + 1;
    for (; above < LAYER_COUNT; above++) {
      const pairJPerK = (mixedJPerK * capacityJPerK[above]) / (mixedJPerK + capacityJPerK[above]);
      const movedJ = Math.min(leftJ, pairJPerK * (layersC[above] - mixedC));
      mixedC += movedJ / mixedJPerK;
      layersC[above] -= movedJ / capacityJPerK[above];
      leftJ -= movedJ;
      if (leftJ <= 0) break;
      mixedJPerK += capacityJPerK[above];
    }
    for (let i = element; i < above; i++) layersC[i] = mixedC;
  }
}
