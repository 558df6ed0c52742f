// The benchmark's tank. It shares no code with the fit's simulator, and with `rough` it has other physics too.
import type { LayeredParameters } from '../../../shared/tank/parameters.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../../shared/tank/water.ts';

export interface RoughPhysics {
  /** Eddies reach this far below a running element, fading evenly from `stirDiffusivityM2S` to nothing. */
  stirDepthM: number;
  stirDiffusivityM2S: number;
  /** The same eddies reach this far into the warmer water above a plume. */
  overshootM: number;
  /** The time constant with which an inversion mixes. */
  buoyancyS: number;
  /**
   * A wall with this share of the water's heat capacity, on top of it, which follows the water with a lag.
   * A third of it is in the two heads, which follow three times as slowly.
   */
  wallShare: number;
  wallLagS: number;
}

export interface TankPhysics extends Omit<LayeredParameters, 'sensors'> {
  heightM: number;
  cells: number;
  rough?: RoughPhysics;
}

/** An element warms a band this tall. */
const ELEMENT_BAND_M = 0.12;

/** Near-equal cells and explicit steps of a few seconds. */
export class RoughPlant {
  private readonly waterC: Float64Array;
  private readonly wallC: Float64Array;
  private readonly thicknessM: number[] = [];
  private readonly centreM: number[] = [];
  private readonly elementCells: number[];
  private readonly joulesPerKM: number;
  private readonly upwardW: Float64Array;
  private readonly eddiesM2S: Float64Array;

  constructor(
    private readonly tank: TankPhysics,
    startC: number,
  ) {
    const { cells } = tank;
    const volumeM3 = tank.V_l + tank.V_m + tank.V_u;
    const [below, above] = [tank.V_l, tank.V_u].map((zoneM3) => Math.round((cells * zoneM3) / volumeM3));
    let topM = 0;
    for (const [count, zoneM3] of [
      [below, tank.V_l],
      [cells - below - above, tank.V_m],
      [above, tank.V_u],
    ]) {
      const thicknessM = (tank.heightM * zoneM3) / volumeM3 / count;
      for (let cell = 0; cell < count; cell++, topM += thicknessM) {
        this.thicknessM.push(thicknessM);
        this.centreM.push(topM + thicknessM / 2);
      }
    }
    this.elementCells = [below, cells - above];
    this.joulesPerKM = (volumeM3 * WATER_HEAT_CAPACITY_J_M3_K) / tank.heightM;
    this.waterC = new Float64Array(cells).fill(startC);
    this.wallC = this.waterC.slice();
    this.upwardW = new Float64Array(cells + 1);
    this.eddiesM2S = new Float64Array(cells);
  }

  temperatureAtC(heightFraction: number): number {
    const { centreM, waterC } = this;
    const atM = heightFraction * this.tank.heightM;
    let cell = 0;
    while (cell < waterC.length - 2 && centreM[cell + 1] < atM) cell++;
    const share = Math.max(0, (atM - centreM[cell]) / (centreM[cell + 1] - centreM[cell]));
    return waterC[cell] * (1 - share) + waterC[cell + 1] * share;
  }

  advance(seconds: number, lowerW: number, upperW: number, roomC: number): void {
    const steps = Math.ceil(seconds / (lowerW + upperW > 0 ? 2 : 10));
    const stepS = seconds / steps;
    for (let step = 0; step < steps; step++) {
      this.eddiesM2S.fill(0);
      if (lowerW > 0) this.runElement(this.elementCells[0], lowerW * stepS);
      if (upperW > 0) this.runElement(this.elementCells[1], upperW * stepS);
      this.exchange(stepS, roomC);
      this.overturn(this.tank.rough ? -Math.expm1(-stepS / this.tank.rough.buoyancyS) : 1);
    }
  }

  /** Pushes the water up by less than a cell. */
  draw(litres: number, inletC: number): void {
    const { waterC, thicknessM } = this;
    const riseM = (litres * WATER_HEAT_CAPACITY_J_M3_K) / 1000 / this.joulesPerKM;
    for (let cell = waterC.length - 1; cell >= 0; cell--) {
      waterC[cell] += ((waterC[cell - 1] ?? inletC) - waterC[cell]) * (riseM / thicknessM[cell]);
    }
  }

  private runElement(element: number, heatJ: number): void {
    const { waterC, thicknessM, eddiesM2S } = this;
    const { rough, cells } = this.tank;
    const band = rough ? Math.round(ELEMENT_BAND_M / thicknessM[element]) : 1;
    for (let cell = element; cell < element + band; cell++) {
      waterC[cell] += heatJ / (band * thicknessM[cell] * this.joulesPerKM);
    }
    if (!rough) return;
    const stir = (face: number, distanceM: number, reachM: number) => {
      eddiesM2S[face] = Math.max(eddiesM2S[face], rough.stirDiffusivityM2S * (1 - distanceM / reachM));
    };
    for (let face = element; face > 0; face--)
      stir(face, (element - face + 0.5) * thicknessM[face - 1], rough.stirDepthM);
    let plumeTop = element + band;
    while (plumeTop < cells && waterC[plumeTop] < waterC[element + band - 1] + 0.5) plumeTop++;
    for (let face = plumeTop; face < cells; face++)
      stir(face, (face - plumeTop + 0.5) * thicknessM[face], rough.overshootM);
  }

  private exchange(stepS: number, roomC: number): void {
    const { waterC, wallC, thicknessM, centreM, upwardW, joulesPerKM } = this;
    const { UA, topCapShare, bottomCapShare, axialWPerK, heightM, rough, cells } = this.tank;
    const headCells = Math.round(0.08 * cells);
    for (let face = 1; face < cells; face++) {
      const wattMetresPerK = axialWPerK * heightM + this.eddiesM2S[face] * joulesPerKM;
      upwardW[face] = (wattMetresPerK * (waterC[face - 1] - waterC[face])) / (centreM[face] - centreM[face - 1]);
    }
    upwardW[0] = UA * bottomCapShare * (roomC - waterC[0]);
    upwardW[cells] = UA * topCapShare * (waterC[cells - 1] - roomC);
    const sideWPerKM = (UA * (1 - topCapShare - bottomCapShare)) / heightM;
    for (let cell = 0; cell < cells; cell++) {
      const gainWPerM = (upwardW[cell] - upwardW[cell + 1]) / thicknessM[cell] + sideWPerKM * (roomC - waterC[cell]);
      waterC[cell] += (stepS * gainWPerM) / joulesPerKM;
      if (!rough) continue;
      const isHead = cell < headCells || cell >= cells - headCells;
      const wallRiseK = ((waterC[cell] - wallC[cell]) * stepS) / (rough.wallLagS * (isHead ? 3 : 1));
      wallC[cell] += wallRiseK;
      waterC[cell] -= rough.wallShare * (2 / 3 + (isHead ? cells / (6 * headCells) : 0)) * wallRiseK;
    }
  }

  /** Moves each unstable run of cells `share` of the way to its mean, working down from the top. */
  private overturn(share: number): void {
    const { waterC, thicknessM } = this;
    const runs: { from: number; to: number; depthM: number; meanC: number }[] = [];
    for (let cell = waterC.length - 1; cell >= 0; cell--) {
      const run = { from: cell, to: cell, depthM: thicknessM[cell], meanC: waterC[cell] };
      while (runs.length > 0 && runs[runs.length - 1].meanC < run.meanC) {
        const over = runs[runs.length - 1];
        runs.pop();
        run.meanC = (run.meanC * run.depthM + over.meanC * over.depthM) / (run.depthM + over.depthM);
        run.depthM += over.depthM;
        run.to = over.to;
      }
      runs.push(run);
    }
    for (const { from, to, meanC } of runs) {
      for (let cell = from; cell <= to; cell++) waterC[cell] += share * (meanC - waterC[cell]);
    }
  }
}
