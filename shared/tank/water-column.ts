import { Buoyancy } from './buoyancy.ts';
import { Conduction } from './conduction.ts';
import { PlugFlow } from './plug-flow.ts';
import { elementLayer, type HeatPump, heatPumpCop, layerEdges, modelVolumeM3, type TankModel } from './tank-model.ts';
import { litresPerMinuteToM3S } from './units.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from './water.ts';

/** Less than this is a meter's noise or a control board, and stirs nothing. */
export const ELEMENT_ON_W = 40;

/**
 * The most that one part of a step draws, in mean layers. A longer step is divided, which is why the result does not
 * depend on it. Stirred layers are of first order, and need far smaller parts.
 */
export const LARGEST_LIFT_LAYERS = { plug: 0.2, 'stirred-layers': 0.01 };

/**
 * The one physics of a layered tank: heat sources, buoyancy, stirring, conduction, the wall, losses and draws.
 * A fit runs it thousands of times, so it keeps its arrays between runs.
 */
export class WaterColumn {
  /** The state, bottom to top. */
  readonly layersC: Float64Array;
  readonly wallC: Float64Array;
  /** Running totals, which close the energy balance. Drawn heat is counted above the inlet's temperature. */
  readonly energyJ = { heated: 0, lost: 0, drawn: 0 };
  readonly capacityJPerK: Float64Array;
  edges: number[] = [];

  private readonly buoyancy: Buoyancy;
  private readonly conduction: Conduction;
  private readonly plugFlow: PlugFlow;
  private readonly stillWPerK: Float64Array;
  /** For each face: the conductance that a draw adds, for each W/K of flow. */
  private readonly drawMixing: Float64Array;
  /** For each source and face: the conductance that it adds while it runs. */
  private readonly stirringWPerK: Float64Array[];
  /** For each source: an element's layer, or the share of a condenser's heat that each layer takes. */
  private targets: (number | Float64Array)[] = [];
  private tankJPerK = 0;
  private wallCatchUp = 0;
  private readonly prepared = { stepS: 0, running: 0, drawWPerK: 0 };

  constructor(private model: TankModel) {
    const count = model.zones.reduce((total, { layerCount }) => total + layerCount, 0);
    const perLayer = (): Float64Array => new Float64Array(count);
    this.layersC = perLayer();
    this.wallC = perLayer();
    this.capacityJPerK = perLayer();
    this.stillWPerK = perLayer();
    this.drawMixing = perLayer();
    this.stirringWPerK = model.sources.map(perLayer);
    this.buoyancy = new Buoyancy(this.capacityJPerK);
    this.conduction = new Conduction(this.capacityJPerK);
    this.plugFlow = new PlugFlow(count);
    this.configure(model);
  }

  /** Takes other values for a tank with as many layers and sources. The state stays. */
  configure(model: TankModel): void {
    const { UA, topCapShare, bottomCapShare, inletMixingDepth } = model;
    const { lossWPerK } = this.conduction;
    const edges = layerEdges(model);
    const count = this.layersC.length;
    this.model = model;
    this.edges = edges;
    this.tankJPerK = modelVolumeM3(model) * WATER_HEAT_CAPACITY_J_M3_K;
    this.targets = model.sources.map((source) =>
      source.kind === 'element' ? elementLayer(model, source) : condenserShares(source, edges),
    );
    for (let i = 0; i < count; i++) {
      this.capacityJPerK[i] = this.tankJPerK * (edges[i + 1] - edges[i]);
      lossWPerK[i] = UA * (1 - topCapShare - bottomCapShare) * (edges[i + 1] - edges[i]);
    }
    lossWPerK[0] += UA * bottomCapShare;
    lossWPerK[count - 1] += UA * topCapShare;
    for (let face = 1; face < count; face++) {
      const distance = (edges[face + 1] - edges[face - 1]) / 2;
      const jetLength = inletMixingDepth > 0 ? inletMixingDepth * Math.exp(-edges[face] / inletMixingDepth) : 0;
      this.stillWPerK[face] = model.axialWPerK / distance;
      this.drawMixing[face] = (jetLength + model.drawDispersion) / distance;
      for (let source = 0; source < this.targets.length; source++) {
        const layer = this.targets[source];
        const stirs = typeof layer === 'number' && face <= layer && model.stirringWPerK > 0;
        this.stirringWPerK[source][face] = stirs
          ? (model.stirringWPerK * Math.exp((edges[face] - edges[layer]) / model.stirringDepth)) / distance
          : 0;
      }
    }
    this.prepared.stepS = 0;
  }

  /** The heat that the water and the wall hold above `referenceC`. */
  storedJ(referenceC: number): number {
    const { layersC, wallC, capacityJPerK, model } = this;
    let heatJ = 0;
    for (let i = 0; i < layersC.length; i++) {
      heatJ += capacityJPerK[i] * (layersC[i] - referenceC + model.wallShare * (wallC[i] - referenceC));
    }
    return heatJ;
  }

  /** Holds the inputs for `stepS`. `powerW` is the electricity of each source, in the model's order. */
  step(stepS: number, powerW: ArrayLike<number>, ambientC: number, flowLMin = 0, inletC = 0): void {
    const { layersC, edges, energyJ, model } = this;
    const drawWPerK = flowLMin > 0 ? litresPerMinuteToM3S(flowLMin) * WATER_HEAT_CAPACITY_J_M3_K : 0;
    const lift = (drawWPerK * stepS) / this.tankJPerK;
    const parts = Math.max(1, Math.ceil((lift * layersC.length) / LARGEST_LIFT_LAYERS[model.flow]));
    const partS = stepS / parts;
    const sharp = model.flow === 'plug';
    const heating = this.prepare(partS, powerW, drawWPerK);
    // Half of the heat and of the lift comes before conduction and half after, which cancels the error of taking turns.
    const halfLift = lift / parts / 2;
    let drawnK = 0;
    for (let part = 0; part < parts; part++) {
      if (heating) this.heat(partS / 2, powerW, ambientC);
      if (lift > 0) drawnK += this.plugFlow.lift(layersC, edges, halfLift, inletC, sharp) - inletC;
      if (model.wallShare > 0) this.warmWall();
      energyJ.lost += this.conduction.step(layersC, ambientC);
      if (lift > 0) drawnK += this.plugFlow.lift(layersC, edges, halfLift, inletC, sharp) - inletC;
      if (heating) this.heat(partS / 2, powerW, ambientC);
      else this.buoyancy.mixInversions(layersC);
    }
    energyJ.drawn += drawnK * halfLift * this.tankJPerK;
  }

  /** For a caller that has changed `layersC` itself. */
  mixInversions(): void {
    this.buoyancy.mixInversions(this.layersC);
  }

  /** Says whether any source has power. */
  private prepare(stepS: number, powerW: ArrayLike<number>, drawWPerK: number): boolean {
    const { prepared, stirringWPerK } = this;
    let running = 0;
    let heating = false;
    for (let source = 0; source < stirringWPerK.length; source++) {
      if (powerW[source] > ELEMENT_ON_W) running |= 1 << source;
      if (powerW[source] > 0) heating = true;
    }
    if (stepS === prepared.stepS && running === prepared.running && drawWPerK === prepared.drawWPerK) return heating;
    const { faceWPerK } = this.conduction;
    const count = this.layersC.length;
    for (let face = 1; face < count; face++)
      faceWPerK[face] = this.stillWPerK[face] + drawWPerK * this.drawMixing[face];
    for (let source = 0; source < stirringWPerK.length; source++) {
      if (running & (1 << source))
        for (let face = 1; face < count; face++) faceWPerK[face] += stirringWPerK[source][face];
    }
    this.conduction.prepare(stepS);
    const { wallShare, wallLagS } = this.model;
    this.wallCatchUp = -Math.expm1((-stepS * (1 + wallShare)) / wallLagS) / (1 + wallShare);
    prepared.stepS = stepS;
    prepared.running = running;
    prepared.drawWPerK = drawWPerK;
    return heating;
  }

  private warmWall(): void {
    const { layersC, wallC, wallCatchUp } = this;
    const { wallShare } = this.model;
    for (let i = 0; i < layersC.length; i++) {
      const riseK = wallCatchUp * (layersC[i] - wallC[i]);
      wallC[i] += riseK;
      layersC[i] -= wallShare * riseK;
    }
  }

  private heat(durationS: number, powerW: ArrayLike<number>, ambientC: number): void {
    const { layersC, capacityJPerK, targets, energyJ } = this;
    const { sources, entrainmentShare } = this.model;
    for (let index = 0; index < targets.length; index++) {
      if (!(powerW[index] > 0)) continue;
      const source = sources[index];
      const target = targets[index];
      if (typeof target === 'number') {
        layersC[target] += (powerW[index] * durationS) / capacityJPerK[target];
        energyJ.heated += powerW[index] * durationS;
      } else if (source.kind === 'heat-pump') {
        let waterC = 0;
        for (let i = 0; i < layersC.length; i++) waterC += target[i] * layersC[i];
        const heatJ = heatPumpCop(source, waterC, ambientC) * Math.max(0, powerW[index] - source.standbyW) * durationS;
        for (let i = 0; i < layersC.length; i++) layersC[i] += (target[i] * heatJ) / capacityJPerK[i];
        energyJ.heated += heatJ;
      }
    }
    this.buoyancy.mixInversions(layersC);
    if (entrainmentShare === 0) return;
    for (let index = 0; index < targets.length; index++) {
      const target = targets[index];
      if (typeof target === 'number' && powerW[index] > 0) {
        this.buoyancy.entrain(layersC, target, entrainmentShare * powerW[index] * durationS);
      }
    }
  }
}

function condenserShares({ span: [bottom, top] }: HeatPump, edges: number[]): Float64Array {
  return Float64Array.from(edges.slice(1), (edge, layer) => {
    const overlap = Math.min(edge, top) - Math.max(edges[layer], bottom);
    return Math.max(0, overlap) / (top - bottom);
  });
}
