// Seeded random tanks, and the logs that a guided test of each would give. All of it is simulated.
import type { Log } from '../../../shared/log/log.ts';
import { type Random, seededRandom } from '../../../shared/numerics/random.ts';
import { Probe, type ProbeGrade } from '../../../shared/tank/probe.ts';
import { RoughPlant, type TankPhysics } from './rough-plant.ts';

export const PLANS = ['quick', 'overnight', 'full'] as const;
export type Plan = (typeof PLANS)[number];

export const PROBE_GRADES: Record<string, Omit<ProbeGrade, 'lagS'>> = {
  '0.0625 K': { noiseK: 0.03, stepK: 0.0625, offsetWithinK: 0.3 },
  '0.1 K': { noiseK: 0.05, stepK: 0.1, offsetWithinK: 0.5 },
  '1 °F': { noiseK: 0.1, stepK: 5 / 9, offsetWithinK: 0.8 },
};

export interface RandomTank extends TankPhysics {
  seed: number;
  /** Odd seeds have physics that the fit does not share. */
  unshared: boolean;
  volumeM3: number;
  elementW: number;
  startC: number;
  room: { meanC: number; swingK: number; phase: number; driftKPerDay: number };
  grade: string;
  /** Of the lower, middle and upper sensors, as shares of the tank's height. */
  sensorHeights: number[];
}

const REST_S = { quick: 1800, overnight: 43_200, full: 86_400 };
const ROLES = ['lower', 'middle', 'upper'] as const;
const GALLON_M3 = 0.003785411784;

const logUniform = (random: Random, low: number, high: number) => low * (high / low) ** random.uniform();

export function randomTank(seed: number): RandomTank {
  const random = seededRandom(seed);
  const unshared = seed % 2 === 1;
  const volumeM3 = random.uniform(30, 80) * GALLON_M3;
  const size = volumeM3 / 0.19;
  const heightM = 1.2 * size ** (1 / 3) * random.uniform(0.85, 1.15);
  const [lower, upper] = [random.uniform(0.1, 0.26), random.uniform(0.22, 0.38)];
  const middle = 1 - lower - upper;
  // Half the sensors sit where a thermostat does, just above an element; the others anywhere up to 75% of the zone.
  const aboveElement = (zone: number) =>
    random.uniform(0.03 / heightM, random.uniform() < 0.5 ? 0.1 / heightM : 0.75 * zone);
  const tank: RandomTank = {
    seed,
    unshared,
    volumeM3,
    heightM,
    V_l: lower * volumeM3,
    V_m: middle * volumeM3,
    V_u: upper * volumeM3,
    UA: 1.9 * size ** (2 / 3) * logUniform(random, 0.5, 2),
    topCapShare: random.uniform(0.08, 0.2),
    bottomCapShare: random.uniform(0.08, 0.22),
    axialWPerK: size ** (1 / 3) * logUniform(random, 0.12, 1.2),
    cells: Math.round(random.uniform(20, 50)),
    elementW: random.uniform(1000, 5500),
    startC: random.uniform(10, 24),
    room: {
      meanC: random.uniform(12, 26),
      swingK: random.uniform(0, 3),
      phase: random.uniform(0, 2 * Math.PI),
      driftKPerDay: random.uniform(-2, 2),
    },
    grade: Object.keys(PROBE_GRADES)[Math.floor(seed / 2) % 3],
    sensorHeights: [lower * random.uniform(0.2, 0.7), lower + aboveElement(middle), 1 - upper + aboveElement(upper)],
  };
  if (!unshared) return tank;
  tank[random.uniform() < 0.5 ? 'topCapShare' : 'bottomCapShare'] = random.uniform(0.1, 0.4);
  tank.rough = {
    stirDepthM: random.uniform(0, 0.15),
    stirDiffusivityM2S: logUniform(random, 1e-6, 3e-5),
    overshootM: random.uniform(0, 0.05),
    buoyancyS: random.uniform(0, 300),
    wallShare: random.uniform(0, 0.08),
    wallLagS: logUniform(random, 60, 1200),
  };
  return tank;
}

export interface TestRun {
  log: Log;
  /** The smaller of the rises of the water at the middle and upper sensors. */
  leastRiseK: number;
}

/** Ten idle minutes, the upper element, the lower element, then the plan's rest. */
export function runPlan(
  tank: RandomTank,
  plan: Plan,
  { rowS = 10, restS = REST_S[plan], disturb = undefined } = {},
): TestRun {
  const random = seededRandom(tank.seed + 0x5eed0000);
  const plant = new RoughPlant(tank, tank.startC);
  const { meanC, swingK, phase, driftKPerDay } = tank.room;
  const roomC = (atS: number) =>
    meanC + swingK * Math.sin(phase + (2 * Math.PI * atS) / 86_400) + (driftKPerDay * atS) / 86_400;
  const probeAt = (startC: number) =>
    new Probe({ ...PROBE_GRADES[tank.grade], lagS: random.uniform(20, 120) }, random, startC);
  const probes = ROLES.map(() => probeAt(tank.startC));
  const roomProbe = probeAt(roomC(0));
  const rows: number[][] = [];
  const partS = Math.min(rowS, 10);

  const hold = (lowerW: number, upperW: number, mostS: number, isDone = (_readingsC: number[]) => false) => {
    for (let heldS = 0; heldS < mostS; heldS += rowS) {
      const atS = rows.length * rowS;
      const readingsC = probes.map((probe) => probe.readC());
      if (isDone(readingsC)) return heldS;
      rows.push([atS, ...readingsC, lowerW, upperW, roomProbe.readC()]);
      for (let doneS = 0; doneS < rowS; doneS += partS) {
        disturb?.(plant, atS + doneS, partS);
        plant.advance(partS, lowerW, upperW, roomC(atS + doneS));
        for (const [index, probe] of probes.entries())
          probe.follow(plant.temperatureAtC(tank.sensorHeights[index]), partS);
      }
      roomProbe.follow(roomC(atS + rowS), rowS);
    }
    return mostS;
  };

  const targetC = Math.min(tank.startC + 30, 52);
  hold(0, 0, 600);
  const upperS = hold(0, tank.elementW, plan === 'quick' ? 1320 : 43_200, ([, , upperC]) => upperC >= targetC);
  hold(tank.elementW, 0, plan === 'quick' ? 3600 - upperS : 86_400, ([, middleC]) => middleC >= targetC);
  hold(0, 0, Math.min(restS, 1800));
  const leastRiseK =
    Math.min(...tank.sensorHeights.slice(1).map((height) => plant.temperatureAtC(height))) - tank.startC;
  hold(0, 0, Math.max(0, restS - 1800) + rowS);

  const column = (index: number) => Float64Array.from(rows, (row) => row[index]);
  const log: Log = {
    name: `tank ${tank.seed}, ${plan}`,
    timeS: column(0),
    sensors: ROLES.map((role, index) => ({ role, name: role, temperatureC: column(1 + index) })),
    powerLowerW: column(4),
    powerUpperW: column(5),
    powerSource: 'measured',
    powerSplitInferred: false,
    ambientC: column(6),
    ambientSource: 'measured',
    exclusions: [],
    simulated: true,
  };
  return { log, leastRiseK };
}
