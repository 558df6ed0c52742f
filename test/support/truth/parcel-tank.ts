// The water of the simulated house. The product solves fixed layers implicitly; here equal parcels ride up the tank
// with each draw, past a wall that stays, and trade heat in explicit steps.
import type { TankPhysics } from './rough-plant.ts';

export const JOULES_PER_L_K = 4181.3;
export const TAP_C = 40;
const ELEMENT_BAND_M = 0.08;
const USUAL_FLOW_L_MIN = 8;

export interface HouseTankPhysics extends Required<Pick<TankPhysics, 'rough'>>, Omit<TankPhysics, 'rough'> {
  /** At 8 L/min the inlet's jet reaches this share of the height; the reach grows with the root of the flow. */
  inletReach: number;
  /** Litres that the jet churns for each litre that enters. */
  inletChurn: number;
}

export class ParcelTank {
  readonly volumeL: number;
  /** Heat that has gone to the room, and out with drawn water over what came in. */
  lostJ = 0;
  drawnJ = 0;
  /** Parcel 0 is filling and the last is leaving, so that the two make up one. */
  private readonly waterC: Float64Array;
  private readonly size: Float64Array;
  private readonly wallC: Float64Array;
  private readonly eddiesM2S: Float64Array;
  private readonly count: number;
  private readonly parcelJPerK: number;
  private readonly elementHeights: number[];
  private readonly runs: { end: Int32Array; size: Float64Array; meanC: Float64Array };

  constructor(
    private readonly tank: HouseTankPhysics,
    startC: number,
  ) {
    const slots = () => new Float64Array(tank.cells + 1);
    this.count = tank.cells;
    this.volumeL = 1000 * (tank.V_l + tank.V_m + tank.V_u);
    this.parcelJPerK = (this.volumeL * JOULES_PER_L_K) / this.count;
    this.elementHeights = [tank.V_l, tank.V_l + tank.V_m].map((m3) => (1000 * m3) / this.volumeL);
    this.waterC = slots().fill(startC);
    this.wallC = slots().fill(startC);
    this.size = slots().fill(1);
    this.size[0] = this.size[this.count] = 0.5;
    this.eddiesM2S = slots();
    this.runs = { end: new Int32Array(tank.cells + 1), size: slots(), meanC: slots() };
  }

  temperatureAtC(heightFraction: number): number {
    const at = Math.min(Math.max(heightFraction * this.count - this.size[0] + 0.5, 0), this.count - 1e-9);
    const below = Math.floor(at);
    return this.waterC[below] + (at - below) * (this.waterC[below + 1] - this.waterC[below]);
  }

  hottestC(): number {
    let hottestC = -Infinity;
    for (let i = 0; i <= this.count; i++) if (this.waterC[i] > hottestC) hottestC = this.waterC[i];
    return hottestC;
  }

  /** Of water and wall, over 0 °C. */
  storedJ(): number {
    let sum = 0;
    for (let i = 0; i <= this.count; i++) sum += this.size[i] * this.waterC[i];
    for (let i = 0; i < this.count; i++) sum += this.tank.rough.wallShare * this.wallC[i];
    return sum * this.parcelJPerK;
  }

  hotWaterL(inletC: number): number {
    let sum = 0;
    for (let i = 0; i <= this.count; i++) if (this.waterC[i] >= TAP_C) sum += this.size[i] * (this.waterC[i] - inletC);
    return (sum * this.volumeL) / this.count / (TAP_C - inletC);
  }

  /** Returns the mean temperature of what left. */
  draw(litres: number, inletC: number, flowLMin = USUAL_FLOW_L_MIN): number {
    const { waterC, size, count } = this;
    const parcels = (litres * count) / this.volumeL;
    let outC = 0;
    for (let left = parcels; left > 0; ) {
      const moved = Math.min(left, size[count]);
      outC += (moved / parcels) * waterC[count];
      waterC[0] += ((inletC - waterC[0]) * moved) / (size[0] + moved);
      size[0] += moved;
      size[count] -= moved;
      left -= moved;
      if (size[count] < 1e-9) {
        waterC.copyWithin(1, 0, count);
        size[0] = 1e-12;
        size[count] = 1;
      }
      this.churn(moved, flowLMin);
    }
    this.drawnJ += litres * JOULES_PER_L_K * (outC - inletC);
    return outC;
  }

  advance(seconds: number, lowerW: number, upperW: number, roomC: number): void {
    const isHeating = lowerW + upperW > 0;
    const steps = Math.ceil(seconds / (isHeating ? 10 : 60));
    const stepS = seconds / steps;
    for (let step = 0; step < steps; step++) {
      if (lowerW > 0) this.runElement(this.elementHeights[0], lowerW * stepS);
      if (upperW > 0) this.runElement(this.elementHeights[1], upperW * stepS);
      this.exchange(stepS, roomC);
      this.overturn(1 - Math.exp(-stepS / this.tank.rough.buoyancyS));
      if (isHeating) this.eddiesM2S.fill(0);
    }
  }

  /** Spreads heat evenly between two shares of the height. */
  warm(from: number, to: number, heatJ: number): void {
    const { waterC, size, count } = this;
    const riseK = heatJ / (this.parcelJPerK * (to - from) * count);
    for (let i = 0, bottom = 0; i <= count && bottom < to * count; bottom += size[i++]) {
      const overlap = Math.min(bottom + size[i], to * count) - Math.max(bottom, from * count);
      if (overlap > 0) waterC[i] += (riseK * overlap) / size[i];
    }
  }

  private churn(moved: number, flowLMin: number): void {
    const { waterC, size, count } = this;
    const reach = count * Math.min(0.5, this.tank.inletReach * Math.sqrt(flowLMin / USUAL_FLOW_L_MIN));
    const grip = (i: number) => Math.max(0, 1 - (Math.max(0, size[0] + i - 1) / reach) ** 2);
    let [held, sumC] = [0, 0];
    for (let i = 0; i < reach + 1; i++) {
      held += grip(i) * size[i];
      sumC += grip(i) * size[i] * waterC[i];
    }
    const share = 1 - Math.exp((-this.tank.inletChurn * moved) / held);
    for (let i = 0; i < reach + 1; i++) waterC[i] += share * grip(i) * (sumC / held - waterC[i]);
  }

  private runElement(height: number, heatJ: number): void {
    const { waterC, eddiesM2S, count } = this;
    const { rough, heightM } = this.tank;
    const parcelM = heightM / count;
    const top = height + ELEMENT_BAND_M / heightM;
    this.warm(height, top, heatJ);
    const stir = (face: number, distanceM: number, reachM: number) => {
      eddiesM2S[face] = Math.max(eddiesM2S[face], rough.stirDiffusivityM2S * (1 - distanceM / reachM));
    };
    const element = height * count - this.size[0] + 1;
    // From the first face above the element, so that the eddies reach the heated water wherever the parcels stand.
    for (let face = Math.ceil(element); face > 0; face--)
      stir(face, Math.max(0, element - face) * parcelM, rough.stirDepthM);
    const plumeC = this.temperatureAtC(top - 0.5 / count);
    let plumeTop = Math.ceil(top * count);
    while (plumeTop <= count && waterC[plumeTop] < plumeC + 0.5) plumeTop++;
    for (let face = plumeTop; face <= count; face++) stir(face, (face - plumeTop + 0.5) * parcelM, rough.overshootM);
  }

  private exchange(stepS: number, roomC: number): void {
    const { waterC, wallC, size, count, eddiesM2S, parcelJPerK } = this;
    const { UA, topCapShare, bottomCapShare, axialWPerK, heightM, rough } = this.tank;
    const still = (stepS * axialWPerK * count) / parcelJPerK;
    const perEddy = stepS * (count / heightM) ** 2;
    const loss = (stepS * UA) / parcelJPerK;
    const side = (loss * (1 - topCapShare - bottomCapShare)) / count;
    const wallCatchUp = 1 - Math.exp(-stepS / rough.wallLagS);
    let [lost, fromBelow] = [0, 0];
    for (let i = 0; i <= count; i++) {
      const hereC = waterC[i];
      const upward =
        i === count
          ? 0
          : Math.min(still + perEddy * eddiesM2S[i + 1], 0.45 * size[i], 0.45 * size[i + 1]) * (hereC - waterC[i + 1]);
      // Each head touches the parcel at its end, and as much of the next as makes up a whole one.
      const bottom = i === 0 ? 1 : i === 1 ? 1 - size[0] : 0;
      const top = i === count ? 1 : i === count - 1 ? 1 - size[count] : 0;
      const coolingK = (side + loss * (bottom * bottomCapShare + top * topCapShare)) * (hereC - roomC);
      waterC[i] += (fromBelow - upward) / size[i] - coolingK;
      lost += coolingK * size[i];
      fromBelow = upward;
    }
    this.lostJ += lost * parcelJPerK;
    const lowerPart = size[0];
    for (let i = 0; i < count; i++) {
      const lowerK = wallCatchUp * (waterC[i] - wallC[i]);
      const upperK = wallCatchUp * (waterC[i + 1] - wallC[i]);
      wallC[i] += lowerPart * lowerK + (1 - lowerPart) * upperK;
      waterC[i] -= rough.wallShare * lowerK * (i === 0 ? 1 : lowerPart);
      waterC[i + 1] -= rough.wallShare * upperK * (i === count - 1 ? 1 : 1 - lowerPart);
    }
  }

  /** Moves each unstable run of parcels `share` of the way to its mean. */
  private overturn(share: number): void {
    const { waterC, size, count, runs } = this;
    let last = -1;
    for (let i = count; i >= 0; i--) {
      let held = size[i];
      let meanC = waterC[i];
      for (; last >= 0 && runs.meanC[last] < meanC; held += runs.size[last--])
        meanC += ((runs.meanC[last] - meanC) * runs.size[last]) / (held + runs.size[last]);
      runs.end[++last] = i;
      runs.size[last] = held;
      runs.meanC[last] = meanC;
    }
    for (let run = 0, i = count; run <= last; run++)
      for (; i >= runs.end[run]; i--) waterC[i] += share * (runs.meanC[run] - waterC[i]);
  }
}
