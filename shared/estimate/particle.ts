import { clamp } from '../numerics/basics.ts';
import type { Random } from '../numerics/random.ts';
import { type LayerPoint, layerCentres, pointAt, temperatureAt } from '../tank/layers.ts';
import { modelVolumeM3, type TankModel } from '../tank/tank-model.ts';
import { WaterColumn } from '../tank/water-column.ts';
import { MINUTE_S } from '../time.ts';
import { type DrawPrior, FLOWS_L_MIN, isLongDraw } from './draw-prior.ts';

/** A reading's expected miss: a floor, the error of a probe's height times the gradient, and a share of its change. */
const MISS = { floorK: 0.12, height: 0.004, ofChange: 0.25 };
/** Each window takes this share of a miss into the water that is within this height and temperature of the probe. */
const CORRECTION = { share: 0.25, withinHeight: 0.3, withinK: 3 };
const DEGREES_OF_FREEDOM = 4;
/** With less lift over the inlet, a draw hardly shows in the energy balance. */
const LEAST_LIFT_K = 15;

/** One account of what the water may be doing. */
export interface Particle {
  /** Plain arrays, which are far cheaper to make than typed ones. */
  layersC: number[];
  wallC: number[];
  /** What each probe's tip has reached. */
  tipsC: number[];
  /** Over the last window. */
  flowLMin: number;
  /** Since the belief began. */
  drawnL: number;
  logWeight: number;
}

/** What acted on the tank over one window, and what the probes read at its end. */
export interface Window {
  durationS: number;
  /** The last part of it, in which any draw fell. */
  drawS: number;
  powerW: number[];
  roomC: number;
  inletC: number;
  /** Null without a meter. */
  flowLMin: number | null;
  /** Less each probe's offset and plume. Null for one that is silent or at fault. */
  readingsC: (number | null)[];
  resolutionsK: number[];
  prior: DrawPrior;
}

function copyOf(values: Float64Array, template: number[]): number[] {
  const copy = template.slice();
  for (let index = 0; index < copy.length; index++) copy[index] = values[index];
  return copy;
}

/** Takes particles through windows, in arrays that it keeps. */
export class ParticleMover {
  readonly column: WaterColumn;
  readonly centres: number[];
  private readonly points: LayerPoint[];
  private readonly volumeL: number;
  /** For each probe and layer: how far a correction at the probe reaches the layer. */
  private readonly nearness: Float64Array[];
  private readonly spreadsK: number[] = [];
  private readonly decays: number[] = [];
  private readonly trails: number[] = [];
  private readonly chances = FLOWS_L_MIN.map(() => 0);

  constructor(
    private readonly model: TankModel,
    private readonly modelError: number,
  ) {
    this.column = new WaterColumn(model);
    this.centres = layerCentres(this.column.edges);
    this.points = model.probes.map(({ heightFraction }) => pointAt(this.column.edges, heightFraction));
    this.volumeL = 1000 * modelVolumeM3(model);
    this.nearness = model.probes.map(({ heightFraction }) =>
      Float64Array.from(this.centres, (centre) =>
        Math.exp(-((centre - heightFraction) ** 2) / (2 * CORRECTION.withinHeight ** 2)),
      ),
    );
  }

  /** After `beginWindow`: draws a flow that suits the readings, runs the physics with it, and weighs the result. */
  move(before: Particle, window: Window, random: Random): Particle {
    const { column } = this;
    let flowLMin = window.flowLMin ?? 0;
    let logWeight = before.logWeight;
    this.run(before, window, flowLMin);
    this.findSpreads(before, window);
    if (window.flowLMin === null) {
      const prior = isLongDraw(before.flowLMin) ? window.prior.afterLongDraw : window.prior.afterRest;
      const { choice, chance } = this.chooseFlow(before, window, prior, random);
      logWeight += Math.log(prior[choice] / chance);
      flowLMin = FLOWS_L_MIN[choice] * random.uniform(0.8, 1.2);
      if (flowLMin > 0) this.run(before, window, flowLMin);
    }
    const tipsC = this.points.map((point, probe) => this.tipC(before, probe, temperatureAt(column.layersC, point)));
    let likelihood = 1;
    for (let probe = 0; probe < tipsC.length; probe++)
      likelihood *= this.likelihood(before, window, probe, tipsC[probe]);
    // Heat that a correction takes out has left with water that no flow accounted for.
    const liftK = Math.max(LEAST_LIFT_K, column.layersC[column.layersC.length - 1] - window.inletC);
    const unexplainedL = (-this.correct(tipsC, window) * this.volumeL) / liftK;
    return {
      layersC: copyOf(column.layersC, before.layersC),
      wallC: this.model.wallShare > 0 ? copyOf(column.wallC, before.wallC) : before.wallC,
      tipsC,
      flowLMin,
      drawnL: before.drawnL + (flowLMin * window.drawS) / MINUTE_S + unexplainedL,
      logWeight: logWeight + Math.log(likelihood),
    };
  }

  private run(from: Particle, { durationS, drawS, powerW, roomC, inletC }: Window, flowLMin: number): void {
    const { column } = this;
    for (let layer = 0; layer < from.layersC.length; layer++) {
      column.layersC[layer] = from.layersC[layer];
      column.wallC[layer] = from.wallC[layer];
    }
    const stillS = flowLMin > 0 ? durationS - drawS : durationS;
    if (stillS > 0) column.step(stillS, powerW, roomC);
    if (flowLMin > 0) column.step(drawS, powerW, roomC, flowLMin, inletC);
  }

  /** The lag is exact for water that changes evenly over the time in which a draw may fall. */
  beginWindow({ drawS }: Window): void {
    for (const [probe, { lagS }] of this.model.probes.entries()) {
      this.decays[probe] = Math.exp(-drawS / lagS);
      this.trails[probe] = (lagS / drawS) * (1 - this.decays[probe]);
    }
  }

  private tipC(before: Particle, probe: number, waterC: number): number {
    const fromC = temperatureAt(before.layersC, this.points[probe]);
    return waterC + this.decays[probe] * (before.tipsC[probe] - fromC) - this.trails[probe] * (waterC - fromC);
  }

  /** A reading says less where the water around its probe is steep. */
  private findSpreads(before: Particle, { resolutionsK }: Window): void {
    const { centres, points } = this;
    for (let probe = 0; probe < points.length; probe++) {
      const { layer } = points[probe];
      const gradientK = (before.layersC[layer + 1] - before.layersC[layer]) / (centres[layer + 1] - centres[layer]);
      const modelK = this.modelError * (MISS.floorK + MISS.height * Math.abs(gradientK));
      this.spreadsK[probe] = modelK + resolutionsK[probe] / 2;
    }
  }

  /** Student's t, heavy-tailed so that one probe which the model misjudges cannot decide alone. */
  private likelihood(before: Particle, { readingsC }: Window, probe: number, tipC: number): number {
    const readingC = readingsC[probe];
    if (readingC === null) return 1;
    const spreadK = this.spreadsK[probe] + MISS.ofChange * Math.abs(readingC - before.tipsC[probe]);
    const base = 1 + ((readingC - tipC) / spreadK) ** 2 / DEGREES_OF_FREEDOM;
    return 1 / (base * base * spreadK * Math.sqrt(base));
  }

  /** Judges each flow by lifting the undrawn profile, which is far cheaper than running it. */
  private chooseFlow(
    before: Particle,
    window: Window,
    prior: number[],
    random: Random,
  ): { choice: number; chance: number } {
    const { chances, points } = this;
    for (let choice = 0; choice < chances.length; choice++) chances[choice] = prior[choice];
    for (let probe = 0; probe < points.length; probe++) {
      if (window.readingsC[probe] === null) continue;
      const stillC = temperatureAt(this.column.layersC, points[probe]);
      const stillTipC = this.tipC(before, probe, stillC);
      const follows = 1 - this.trails[probe];
      for (let choice = 0; choice < chances.length; choice++) {
        const lift = (FLOWS_L_MIN[choice] * window.drawS) / MINUTE_S / this.volumeL;
        const changeK = choice === 0 ? 0 : this.liftedC(probe, lift, window.inletC) - stillC;
        chances[choice] *= this.likelihood(before, window, probe, stillTipC + follows * changeK);
      }
    }
    let total = 0;
    for (const chance of chances) total += chance;
    let left = random.uniform(0, total);
    let choice = 0;
    for (; choice < chances.length - 1 && left > chances[choice]; choice++) left -= chances[choice];
    return { choice, chance: chances[choice] / total };
  }

  private liftedC(probe: number, lift: number, inletC: number): number {
    const { centres } = this;
    const { layersC } = this.column;
    const height = this.model.probes[probe].heightFraction - lift;
    if (height < centres[0]) {
      const mixedDepth = Math.max(this.model.inletMixingDepth, centres[0]);
      return inletC + (layersC[0] - inletC) * Math.exp((height - centres[0]) / mixedDepth);
    }
    let { layer } = this.points[probe];
    while (centres[layer] > height) layer--;
    const share = clamp((height - centres[layer]) / (centres[layer + 1] - centres[layer]), 0, 1);
    return layersC[layer] + share * (layersC[layer + 1] - layersC[layer]);
  }

  /**
   * Moves the water that is near a probe, in height and in temperature, part of the way to what the probe read. Gives the
   * change of the tank's mean temperature.
   */
  private correct(tipsC: number[], { readingsC, durationS, drawS }: Window): number {
    const share = Math.min(2, durationS / drawS) * CORRECTION.share;
    const { layersC, edges } = this.column;
    let meanK = 0;
    for (let probe = 0; probe < tipsC.length; probe++) {
      const readingC = readingsC[probe];
      if (readingC === null) continue;
      const correctionK = share * (readingC - tipsC[probe]);
      const waterC = temperatureAt(layersC, this.points[probe]);
      const nearness = this.nearness[probe];
      const likeK =
        CORRECTION.withinK + Math.abs(layersC[this.points[probe].layer + 1] - layersC[this.points[probe].layer]);
      for (let layer = 0; layer < layersC.length; layer++) {
        const unlike = (layersC[layer] - waterC) / likeK;
        const changeK = (correctionK * nearness[layer]) / (1 + unlike * unlike * unlike * unlike);
        layersC[layer] += changeK;
        meanK += changeK * (edges[layer + 1] - edges[layer]);
      }
      tipsC[probe] += correctionK;
    }
    this.column.mixInversions();
    return meanK;
  }
}
