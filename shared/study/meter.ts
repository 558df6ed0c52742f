import { JOULES_PER_KWH } from '../tank/units.ts';
import type { Metrics } from './runs.ts';

/** In the paper's study, water this far under the band counts as cold. */
export const COLD_UNDER_BAND_K = 1;

const NEGLIGIBLE_KWH = 1e-6;

export class Meter {
  drawnJ = 0;
  switchings = 0;
  private cost = 0;
  private heatedJ = 0;
  private readonly draws: { litres: number; outletC: number }[] = [];

  addHeating(heatedJ: number, pricePerKWh: number): void {
    this.heatedJ += heatedJ;
    this.cost += (heatedJ / JOULES_PER_KWH) * pricePerKWh;
  }

  addDraw(litres: number, outletC: number): void {
    this.draws.push({ litres, outletC });
  }

  /** `settlement` is added to the cost. */
  read(days: number, coldUnderC: number, settlement: number): Metrics {
    const cost = this.cost + settlement;
    const energyKWh = this.heatedJ / JOULES_PER_KWH;
    const drawnKWh = this.drawnJ / JOULES_PER_KWH;
    const totalL = this.weighted(() => 1);
    const coldL = this.weighted((outletC) => Number(outletC < coldUnderC));
    this.draws.sort((first, second) => first.outletC - second.outletC);
    const [p10, p50, p90] = [0.1, 0.5, 0.9].map((share) => this.outletAfter(share * totalL));
    return {
      cost: cost / days,
      energyKWh: energyKWh / days,
      drawnKWh: drawnKWh / days,
      drawnL: totalL / days,
      costPerKWh: energyKWh > NEGLIGIBLE_KWH ? this.cost / energyKWh : null,
      costPerKWhDrawn: drawnKWh > NEGLIGIBLE_KWH ? cost / drawnKWh : null,
      coldPercent: totalL > 0 ? (100 * coldL) / totalL : 0,
      outletC: totalL > 0 ? { mean: this.weighted((outletC) => outletC) / totalL, p10, p50, p90 } : null,
      switchings: this.switchings / days,
    };
  }

  private weighted(value: (outletC: number) => number): number {
    return this.draws.reduce((total, { litres, outletC }) => total + litres * value(outletC), 0);
  }

  private outletAfter(coldestL: number): number {
    let leftL = coldestL;
    for (const { litres, outletC } of this.draws) {
      leftL -= litres;
      if (leftL <= 0) return outletC;
    }
    return Number.NaN;
  }
}
