import { clamp, sum } from '../numerics/basics.ts';
import { type Random, seededRandom } from '../numerics/random.ts';
import type { Installation } from '../tank/installation.ts';
import { hotWaterL, TAP_C } from '../tank/layers.ts';
import { modelVolumeM3 } from '../tank/tank-model.ts';
import { type Particle, ParticleMover, type Window } from './particle.ts';

/** A particle filter over the layers. Its particles differ in the draws that nobody measured. */
export interface Belief {
  particles: Particle[];
  /** Counts the windows, and seeds the next one's chance, so that the same readings give the same belief. */
  windows: number;
}

/** The belief in a few numbers. */
export interface Water {
  /** Bottom to top, between `edges`, which are shares of the tank's water. */
  layersC: number[];
  edges: number[];
  /** What each probe should read, before its offset. */
  probesC: number[];
  /** Litres at 40 °C that could be drawn now, and one standard deviation of that. */
  hotWaterL: number;
  doubtL: number;
  /** Out of the tank since the belief began. Hindsight can lower it. */
  drawnL: number;
}

/** What no spread of particles shows, as a share of a tank of water at 50 °C. */
const MODEL_DOUBT = { measured: 0.03, usual: 0.07 };
const USUAL_MODEL_MISSES_BY = 2;
const PARTICLE_COUNT = 10;
const FRONT_HALF_WIDTH = 0.06;

const movers = new WeakMap<Installation, ParticleMover>();

function moverOf(installation: Installation): ParticleMover {
  const known = movers.get(installation);
  if (known) return known;
  const mover = new ParticleMover(installation.model, installation.measured ? 1 : USUAL_MODEL_MISSES_BY);
  movers.set(installation, mover);
  return mover;
}

/** Between two probes the front may be anywhere, so each particle puts it elsewhere. Null without any reading. */
export function initialBelief(installation: Installation, readingsC: (number | null)[], inletC: number): Belief | null {
  const { probes } = installation.model;
  const { column, centres } = moverOf(installation);
  const known = probes.flatMap(({ heightFraction }, probe) => {
    const waterC = readingsC[probe];
    return waterC === null ? [] : [{ height: heightFraction, waterC }];
  });
  if (known.length === 0) return null;
  const floorHeight = installation.model.zones[0].volumeM3 / modelVolumeM3(installation.model);
  const levels =
    known[0].height > floorHeight ? [{ height: 0, waterC: Math.min(inletC, known[0].waterC) }, ...known] : known;
  const particles = Array.from({ length: PARTICLE_COUNT }, (_, index): Particle => {
    const share = (index + 0.5) / PARTICLE_COUNT;
    column.layersC.fill(levels[0].waterC);
    levels.slice(1).forEach((above, below) => {
      const gap = above.height - levels[below].height;
      const halfWidth = Math.min(FRONT_HALF_WIDTH, gap / 2);
      const front = levels[below].height + halfWidth + share * (gap - 2 * halfWidth);
      for (const [layer, centre] of centres.entries()) {
        const risen = clamp(0.5 + (centre - front) / (2 * halfWidth + 1e-9), 0, 1);
        column.layersC[layer] += risen * (above.waterC - levels[below].waterC);
      }
    });
    column.mixInversions();
    const layersC = [...column.layersC];
    const tipsC = probes.map(
      ({ heightFraction }, probe) =>
        readingsC[probe] ?? layersC[centres.findLastIndex((at, i) => at <= heightFraction || i === 0)],
    );
    return { layersC, wallC: layersC, tipsC, flowLMin: 0, drawnL: 0, logWeight: 0 };
  });
  return { particles, windows: 0 };
}

function weightsOf(particles: Particle[]): number[] {
  const best = Math.max(...particles.map(({ logWeight }) => logWeight));
  const weights = particles.map(({ logWeight }) => Math.exp(logWeight - best));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** Systematic resampling, once few particles hold most of the weight. */
function resampled(particles: Particle[], random: Random): Particle[] {
  const weights = weightsOf(particles);
  if (1 / sum(weights.map((weight) => weight * weight)) >= particles.length / 2) return particles;
  let left = random.uniform(0, 1 / particles.length);
  let parent = 0;
  return particles.map(() => {
    for (; parent < particles.length - 1 && left > weights[parent]; parent++) left -= weights[parent];
    left += 1 / particles.length;
    return { ...particles[parent], logWeight: 0 };
  });
}

export function advanceBelief(installation: Installation, { particles, windows }: Belief, window: Window): Belief {
  const mover = moverOf(installation);
  const random = seededRandom(windows);
  mover.beginWindow(window);
  const moved = particles.map((particle) => mover.move(particle, window, random));
  return { particles: resampled(moved, random), windows: windows + 1 };
}

export function summarise(installation: Installation, { particles }: Belief, inletC: number): Water {
  const { edges } = moverOf(installation).column;
  const volumeM3 = modelVolumeM3(installation.model);
  const weights = weightsOf(particles);
  const layersC = particles[0].layersC.map(() => 0);
  const probesC = installation.model.probes.map(() => 0);
  let [meanL, squaresL2, drawnL] = [0, 0, 0];
  for (const [index, particle] of particles.entries()) {
    const weight = weights[index];
    const litres = hotWaterL(particle.layersC, edges, volumeM3, inletC);
    for (let layer = 0; layer < layersC.length; layer++) layersC[layer] += weight * particle.layersC[layer];
    for (let probe = 0; probe < probesC.length; probe++) probesC[probe] += weight * particle.tipsC[probe];
    meanL += weight * litres;
    squaresL2 += weight * litres * litres;
    drawnL += weight * particle.drawnL;
  }
  const fullL = (1000 * volumeM3 * (50 - inletC)) / Math.max(1, TAP_C - inletC);
  const modelDoubtL = MODEL_DOUBT[installation.measured ? 'measured' : 'usual'] * fullL;
  const doubtL = Math.sqrt(Math.max(0, squaresL2 - meanL * meanL) + modelDoubtL ** 2);
  return { layersC, edges, probesC, hotWaterL: meanL, doubtL, drawnL };
}
