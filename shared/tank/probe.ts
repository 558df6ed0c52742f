import type { Random } from '../numerics/random.ts';

export interface ProbeGrade {
  lagS: number;
  noiseK: number;
  /** The size of one reading step; 0 for none. */
  stepK: number;
  /** Each probe has a fixed offset within plus or minus this. */
  offsetWithinK: number;
}

export const DS18B20_GRADE: ProbeGrade = { lagS: 60, noiseK: 0.03, stepK: 0.0625, offsetWithinK: 0.3 };

/** A simulated temperature probe. */
export class Probe {
  readonly offsetK: number;

  constructor(
    private readonly grade: ProbeGrade,
    private readonly random: Random,
    private tipC: number,
  ) {
    this.offsetK = random.uniform(-grade.offsetWithinK, grade.offsetWithinK);
  }

  follow(surroundingC: number, durationS: number): void {
    const { lagS } = this.grade;
    this.tipC += (surroundingC - this.tipC) * (lagS > 0 ? -Math.expm1(-durationS / lagS) : 1);
  }

  readC(): number {
    const { noiseK, stepK } = this.grade;
    const readingC = this.tipC + this.offsetK + noiseK * this.random.normal();
    return stepK > 0 ? Math.round(readingC / stepK) * stepK : readingC;
  }
}
