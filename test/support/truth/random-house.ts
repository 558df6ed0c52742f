// Seeded random tanks in service. Every field may be changed before a `House` is made of one.
import { dice } from './dice.ts';
import { type Household, randomHousehold } from './household.ts';
import type { HouseTankPhysics } from './parcel-tank.ts';

export type ProbeName = 'lower' | 'middle' | 'upper';
export type ElementName = 'lower' | 'upper';

export interface TrueProbe {
  heightFraction: number;
  lagS: number;
  offsetK: number;
  noiseK: number;
  stepK: number;
}

export interface HouseSpec {
  seed: number;
  /** The true parameters: `V_l`, `V_m` and `V_u` in m³, `UA` in W/K, and the rest of the physics. */
  tank: HouseTankPhysics;
  volumeL: number;
  /** The nameplate's figure; the elements give `trueElementW`. */
  elementW: number;
  trueElementW: Record<ElementName, number>;
  elements: ElementName[];
  wiring: 'independent' | 'interlocked' | 'single-relay';
  /** The heater's own thermostats open at `thermostatC` and close `thermostatBandK` below it. */
  thermostatC: number;
  thermostatBandK: number;
  /** The high-limit cut-out, which stays open once it has tripped. */
  cutOutC: number;
  probes: Record<ProbeName, TrueProbe>;
  /** The probes that are fitted. */
  fitted: ProbeName[];
  meters: { power: boolean; flow: boolean; room: boolean; inlet: boolean };
  /** What each meter reads of the true figure. */
  meterGain: { power: number; flow: number };
  room: { meanC: number; swingK: number };
  inlet: { meanC: number; swingK: number };
  household: Household;
  startC: number;
  /** Unix seconds. */
  startS: number;
}

/** A Monday at 00:00 UTC. */
export const HOUSE_START_S = Date.UTC(2026, 0, 5) / 1000;

type Changes = Partial<Omit<HouseSpec, 'meters'>> & { meters?: Partial<HouseSpec['meters']> };

export function randomHouse(seed: number, changes: Changes = {}): HouseSpec {
  const { between, logBetween, chance, bell } = dice(seed, 1);
  const volumeL = between(150, 300);
  const size = volumeL / 190;
  const heightM = 1.2 * size ** (1 / 3) * between(0.9, 1.15);
  const [lower, upper] = [between(0.06, 0.2), between(0.22, 0.5)];
  const middle = 1 - lower - upper;
  const elementW = [3000, 3500, 3800, 4500][Math.floor(between(0, 4))];
  const supply = between(0.94, 1.04);
  // Half the probes sit where a thermostat does, just above an element; the others anywhere up to 75% of the zone.
  const aboveElement = (zone: number) => between(0.04 / heightM, chance(0.5) ? 0.12 / heightM : 0.75 * zone);
  const probeAt = (heightFraction: number): TrueProbe => ({
    heightFraction,
    lagS: between(20, 120),
    offsetK: 0.2 * bell(),
    noiseK: 0.03,
    stepK: 0.0625,
  });
  return {
    seed,
    volumeL,
    elementW,
    tank: {
      V_l: (lower * volumeL) / 1000,
      V_m: (middle * volumeL) / 1000,
      V_u: (upper * volumeL) / 1000,
      UA: 1.9 * size ** (2 / 3) * logBetween(0.7, 1.5),
      topCapShare: between(0.08, 0.22),
      bottomCapShare: between(0.08, 0.22),
      axialWPerK: size ** (1 / 3) * logBetween(0.12, 0.6),
      heightM,
      cells: 48,
      inletReach: between(0.05, 0.22),
      inletChurn: logBetween(1, 6),
      rough: {
        stirDepthM: between(0.02, 0.15),
        stirDiffusivityM2S: logBetween(1e-6, 3e-5),
        overshootM: between(0.005, 0.05),
        buoyancyS: between(5, 90),
        wallShare: between(0.01, 0.06),
        wallLagS: logBetween(60, 1200),
      },
    },
    trueElementW: { lower: elementW * supply * between(0.98, 1.02), upper: elementW * supply * between(0.98, 1.02) },
    elements: ['lower', 'upper'],
    wiring: 'independent',
    thermostatC: 65,
    thermostatBandK: 5,
    cutOutC: 82,
    probes: {
      lower: probeAt(lower * between(0.2, 0.7)),
      middle: probeAt(lower + aboveElement(middle)),
      upper: probeAt(1 - upper + aboveElement(upper)),
    },
    fitted: ['lower', 'middle', 'upper'],
    meterGain: { power: 1 + 0.005 * bell(), flow: 1 + 0.015 * bell() },
    room: { meanC: between(14, 23), swingK: between(0, 2) },
    inlet: { meanC: between(8, 18), swingK: between(0, 0.7) },
    household: randomHousehold(seed),
    startC: 50,
    startS: HOUSE_START_S,
    ...changes,
    meters: { power: true, flow: false, room: true, inlet: false, ...changes.meters },
  };
}

/** What an installer who knows the water's volume would enter: a heater profile's `tank` block. */
export const statedTank = ({ volumeL, elementW, wiring }: HouseSpec) => ({ volumeL, elementW, wiring });
