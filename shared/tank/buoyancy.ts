/** Warm water rises at once. Both moves keep every joule. */
export class Buoyancy {
  private readonly poolHeatJ: Float64Array;
  private readonly poolJPerK: Float64Array;
  private readonly poolEnd: Int32Array;

  constructor(private readonly capacityJPerK: Float64Array) {
    this.poolHeatJ = new Float64Array(capacityJPerK.length);
    this.poolJPerK = new Float64Array(capacityJPerK.length);
    this.poolEnd = new Int32Array(capacityJPerK.length);
  }

  /** Pools adjacent layers until none is warmer than the one above it. */
  mixInversions(layersC: Float64Array): void {
    const { capacityJPerK, poolHeatJ, poolJPerK, poolEnd } = this;
    let top = -1;
    for (let i = 0; i < layersC.length; i++) {
      let capacity = capacityJPerK[i];
      let heatJ = capacity * layersC[i];
      while (top >= 0 && poolHeatJ[top] * capacity > heatJ * poolJPerK[top]) {
        heatJ += poolHeatJ[top];
        capacity += poolJPerK[top--];
      }
      poolHeatJ[++top] = heatJ;
      poolJPerK[top] = capacity;
      poolEnd[top] = i + 1;
    }
    for (let pool = 0, i = 0; pool <= top; pool++) {
      if (poolEnd[pool] === i + 1) i++;
      else for (const mixedC = poolHeatJ[pool] / poolJPerK[pool]; i < poolEnd[pool]; ) layersC[i++] = mixedC;
    }
  }

  /** The mixed water above an element eats into the warmer water over it until `budgetJ` has come down. */
  entrain(layersC: Float64Array, elementLayer: number, budgetJ: number): void {
    const { capacityJPerK } = this;
    let mixedC = layersC[elementLayer];
    let mixedJPerK = capacityJPerK[elementLayer];
    let leftJ = budgetJ;
    let above = elementLayer + 1;
    for (; above < layersC.length; above++) {
      const pairJPerK = (mixedJPerK * capacityJPerK[above]) / (mixedJPerK + capacityJPerK[above]);
      const movedJ = Math.min(leftJ, pairJPerK * (layersC[above] - mixedC));
      mixedC += movedJ / mixedJPerK;
      layersC[above] -= movedJ / capacityJPerK[above];
      leftJ -= movedJ;
      if (leftJ <= 0) break;
      mixedJPerK += capacityJPerK[above];
    }
    for (let i = elementLayer; i < above; i++) layersC[i] = mixedC;
  }
}
