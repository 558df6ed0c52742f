/**
 * Heat that spreads between layers and leaves to the room, by Crank-Nicolson. Conductances are indexed by the layer
 * above the face that they cross.
 */
export class Conduction {
  /** Set these, then call `prepare`. */
  readonly faceWPerK: Float64Array;
  readonly lossWPerK: Float64Array;

  private readonly explicitJPerK: Float64Array;
  private readonly implicitJPerK: Float64Array;
  private readonly inversePivot: Float64Array;
  private readonly sweep: Float64Array;
  private stepS = 0;

  constructor(private readonly capacityJPerK: Float64Array) {
    const perFace = (): Float64Array => new Float64Array(capacityJPerK.length + 1);
    this.faceWPerK = perFace();
    this.lossWPerK = perFace();
    this.explicitJPerK = perFace();
    this.implicitJPerK = perFace();
    this.inversePivot = perFace();
    this.sweep = perFace();
  }

  /** Leans towards backward Euler at any face where the scheme would otherwise ring. */
  prepare(stepS: number): void {
    const { capacityJPerK, explicitJPerK, implicitJPerK, inversePivot } = this;
    for (let i = 1; i < capacityJPerK.length; i++) {
      const faceJPerK = stepS * this.faceWPerK[i];
      explicitJPerK[i] = Math.min(faceJPerK, 0.9 * capacityJPerK[i - 1], 0.9 * capacityJPerK[i]) / 2;
      implicitJPerK[i] = faceJPerK - explicitJPerK[i];
    }
    let previous = 0;
    for (let i = 0; i < capacityJPerK.length; i++) {
      const diagonal = capacityJPerK[i] + (stepS * this.lossWPerK[i]) / 2 + implicitJPerK[i] + implicitJPerK[i + 1];
      previous = 1 / (diagonal - implicitJPerK[i] * implicitJPerK[i] * previous);
      inversePivot[i] = previous;
    }
    this.stepS = stepS;
  }

  /** One step of the prepared length. Gives the heat lost, in J. */
  step(layersC: Float64Array, ambientC: number): number {
    const { capacityJPerK, lossWPerK, explicitJPerK, implicitJPerK, inversePivot, sweep, stepS } = this;
    const top = layersC.length - 1;
    let fromBelowJ = 0;
    let carried = 0;
    for (let i = 0; i <= top; i++) {
      const hereC = layersC[i];
      const upwardJ = i < top ? explicitJPerK[i + 1] * (hereC - layersC[i + 1]) : 0;
      const heatJ = capacityJPerK[i] * hereC + stepS * lossWPerK[i] * (ambientC - hereC / 2) + fromBelowJ - upwardJ;
      carried = (heatJ + implicitJPerK[i] * carried) * inversePivot[i];
      sweep[i] = carried;
      fromBelowJ = upwardJ;
    }
    let aboveC = 0;
    let lostW = 0;
    for (let i = top; i >= 0; i--) {
      aboveC = sweep[i] + implicitJPerK[i + 1] * inversePivot[i] * aboveC;
      lostW += lossWPerK[i] * ((aboveC + layersC[i]) / 2 - ambientC);
      layersC[i] = aboveC;
    }
    return lostW * stepS;
  }
}
