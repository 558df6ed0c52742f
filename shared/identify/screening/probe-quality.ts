import { quantile } from '../../numerics/basics.ts';

export interface ProbeQuality {
  /** The size of one reading step; 0 where none shows. */
  stepK: number;
  noiseK: number;
}

const COARSEST_STEP_K = 1.2;
const SAMPLED_ROWS = 4000;

/** The least gap between values at which the reading dwells. It survives a logger's averaging and interpolation. */
function dwellingStepK(dwellsC: number[]): number {
  const levelsC = Float64Array.from(new Set(dwellsC)).sort();
  let leastK = Number.POSITIVE_INFINITY;
  for (let level = 1; level < levelsC.length; level++) leastK = Math.min(leastK, levelsC[level] - levelsC[level - 1]);
  return leastK;
}

/** Reads a probe's resolution and noise off its own record. */
export function probeQuality(temperatureC: Float64Array): ProbeQuality {
  const stride = Math.ceil(temperatureC.length / SAMPLED_ROWS);
  const bendsK: number[] = [];
  const dwellsC: number[] = [];
  let leastChangeK = Number.POSITIVE_INFINITY;
  for (let row = 2; row < temperatureC.length; row += stride) {
    const changeK = temperatureC[row] - temperatureC[row - 1];
    const bendK = changeK - (temperatureC[row - 1] - temperatureC[row - 2]);
    if (Number.isNaN(bendK)) continue;
    bendsK.push(Math.abs(bendK));
    if (Math.abs(changeK) > 1e-9) leastChangeK = Math.min(leastChangeK, Math.abs(changeK));
    else if (Math.abs(bendK) <= 1e-9) dwellsC.push(temperatureC[row]);
  }
  const stepsK = [leastChangeK, dwellsC.length > 0.3 * bendsK.length ? dwellingStepK(dwellsC) : 0];
  return {
    stepK: Math.max(0, ...stepsK.filter((stepK) => stepK <= COARSEST_STEP_K)),
    // White noise has second differences √6 times its size, and 80% of a normal lies within 1.28 deviations.
    noiseK: bendsK.length > 0 ? quantile(bendsK, 0.8) / (1.28 * Math.sqrt(6)) : 0,
  };
}
