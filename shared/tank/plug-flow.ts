/**
 * Lifts the water as a draw does. Within each layer the temperature is a limited straight line, so a front stays
 * sharp and no new extreme appears, whatever the size of the lift. Heights are shares of the tank's water.
 */
export class PlugFlow {
  private readonly slopeK: Float64Array;
  /** The heat that crosses each face, as kelvins times shares of the tank. */
  private readonly crossing: Float64Array;

  constructor(layerCount: number) {
    this.slopeK = new Float64Array(layerCount);
    this.crossing = new Float64Array(layerCount + 1);
  }

  /** Gives the mean temperature of the water that left. Where not `sharp`, each layer counts as mixed. */
  lift(layersC: Float64Array, edges: number[], height: number, inletC: number, sharp: boolean): number {
    const { slopeK, crossing } = this;
    const count = layersC.length;
    if (sharp) this.findSlopes(layersC, edges);
    else slopeK.fill(0);
    crossing[0] = height * inletC;
    for (let face = 1; face <= count; face++) {
      let left = height;
      let heat = 0;
      for (let layer = face - 1; layer >= 0 && left > 0; layer--) {
        const thickness = edges[layer + 1] - edges[layer];
        const taken = Math.min(left, thickness);
        heat += taken * (layersC[layer] + (slopeK[layer] * (thickness - taken)) / 2);
        left -= taken;
      }
      crossing[face] = heat + left * inletC;
    }
    for (let i = 0; i < count; i++) layersC[i] += (crossing[i] - crossing[i + 1]) / (edges[i + 1] - edges[i]);
    return crossing[count] / height;
  }

  /** The monotonised central slope. The two end layers stay level. */
  private findSlopes(layersC: Float64Array, edges: number[]): void {
    for (let i = 1; i < layersC.length - 1; i++) {
      const belowK = layersC[i] - layersC[i - 1];
      const aboveK = layersC[i + 1] - layersC[i];
      const central = (2 * (belowK + aboveK)) / (edges[i + 2] + edges[i + 1] - edges[i] - edges[i - 1]);
      const steepest = (2 * Math.min(Math.abs(belowK), Math.abs(aboveK))) / (edges[i + 1] - edges[i]);
      this.slopeK[i] = belowK * aboveK > 0 ? Math.sign(central) * Math.min(Math.abs(central), steepest) : 0;
    }
  }
}
