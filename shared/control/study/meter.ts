import { JOULES_PER_KWH } from '../../tank/units.ts';

/** Water this far under the band counts as cold. */
export const COLD_UNDER_BAND_K = 1;

/** The paper's metrics, as daily means over the scored days. A ratio is null where its divisor is zero. */
export interface Metrics {
  cost: number;
  energyKWh: number;
  /** The heat in the drawn water, above the inlet's temperature. */
  drawnKWh: number;
  drawnL: number;
  costPerKWh: number | null;
  costPerKWhDrawn: number | null;
  /** The share of the drawn volume that was cold. */
  coldPercent: number;
  /** Weighted by volume. */
  outletC: Record<'mean' | 'p10' | 'p50' | 'p90', number> | null;
  /** How often an element was switched on. */
  switchings: number;
}

const NEGLIGIBLE_KWH = 1e-6;

export class Meter {
  cost = 0;
  heatedJ = 0;
  drawnJ = 0;
  switchings = 0;
  private readonly draws: { litres: number; outletC: number }[] = [];

  addDraw(litres: number, outletC: number): void {
    this.draws.push({ litres, outletC });
  }

  read(days: number, lowC: number): Metrics {
    const energyKWh = this.heatedJ / JOULES_PER_KWH;
    const drawnKWh = this.drawnJ / JOULES_PER_KWH;
    const totalL = this.weighted(() => 1);
    const coldL = this.weighted((outletC) => Number(outletC < lowC - COLD_UNDER_BAND_K));
    this.draws.sort((first, second) => first.outletC - second.outletC);
    const [p10, p50, p90] = [0.1, 0.5, 0.9].map((share) => this.outletAfter(share * totalL));
    return {
      cost: this.cost / days,
      energyKWh: energyKWh / days,
      drawnKWh: drawnKWh / days,
      drawnL: totalL / days,
      costPerKWh: energyKWh > NEGLIGIBLE_KWH ? this.cost / energyKWh : null,
      costPerKWhDrawn: drawnKWh > NEGLIGIBLE_KWH ? this.cost / drawnKWh : null,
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
