// A heat-pump water heater. The product's condenser heats evenly, at a COP that is straight in the water's temperature.
// This one has a condensing temperature, a share of Carnot's COP, a slow start, and coils that give most to cold water.
import { dice } from './dice.ts';
import { House } from './house.ts';
import { DAY_S } from './household.ts';
import { type HouseSpec, randomHouse } from './random-house.ts';

const STEP_S = 20;
const ROW_S = 60;
const COILS = 10;
const BATH_FROM_S = 18 * 3600;
const BATH_L_MIN = 9;
const KELVIN = 273.15;

export interface HybridSpec {
  house: HouseSpec;
  /** `loop` takes water from the bottom and returns it hot to the top. */
  condenser: 'wrapped' | 'loop';
  span: [number, number];
  /** The compressor's draw with the water at 40 °C. */
  ratedW: number;
  carnotShare: number;
  /** The refrigerant condenses this far above the water, and boils this far below the air. */
  approachK: number;
  startLagS: number;
  standbyW: number;
  setC: number;
  /** An element helps once the water at its height is this cold. */
  helpBelowC: { lower: number; upper: number };
  /** Whether the compressor runs on while an element does. */
  together: boolean;
  probeHeights: number[];
  /** The share of the tank that is run off each evening, besides the household's draws. */
  bathShare: number;
}

export function randomHybrid(seed: number, changes: Partial<HybridSpec> = {}, probes = 6): HybridSpec {
  const { between, chance, bell } = dice(seed, 11);
  const house = randomHouse(seed, { meters: { flow: true, inlet: true } });
  return {
    house,
    condenser: 'wrapped',
    span: [between(0, 0.08), between(0.3, 0.6)],
    ratedW: between(280, 800),
    carnotShare: between(0.36, 0.55),
    approachK: between(6, 12),
    startLagS: between(60, 300),
    standbyW: between(1, 10),
    setC: between(50, 57),
    helpBelowC: { lower: chance(0.3) ? house.inlet.meanC + 4 : 0, upper: between(38, 45) },
    together: chance(0.5),
    probeHeights:
      probes === 3
        ? Object.values(house.probes).map(({ heightFraction }) => heightFraction)
        : Array.from({ length: probes }, (_, probe) => (probe + 0.5 + 0.12 * bell()) / probes),
    bathShare: between(0, 1),
    ...changes,
  };
}

/** Gives the heat to the water, and returns the temperature that the refrigerant feels. */
function condense({ water }: House, { condenser, span, setC }: HybridSpec, heatJ: number): number {
  if (condenser === 'loop') {
    let front = 1;
    while (front > 0.03 && water.temperatureAtC(front - 0.015) > setC) front -= 0.005;
    water.warm(Math.max(0, front - 0.03), front, heatJ);
    return water.temperatureAtC(0.02) + 15;
  }
  const pitch = (span[1] - span[0]) / COILS;
  const watersC = Array.from({ length: COILS }, (_, coil) => water.temperatureAtC(span[0] + (coil + 0.5) * pitch));
  const meanC = watersC.reduce((total, valueC) => total + valueC) / COILS;
  const weights = watersC.map((valueC, coil) => Math.max(0.5, meanC + 10 - valueC) * (0.6 + coil / COILS));
  const total = weights.reduce((sum, weight) => sum + weight);
  for (const [coil, weight] of weights.entries())
    water.warm(span[0] + coil * pitch, span[0] + (coil + 1) * pitch, (heatJ * weight) / total);
  return meanC;
}

interface Columns {
  flow?: boolean;
  inlet?: boolean;
  /** A second meter, on the compressor. */
  compressor?: boolean;
}

/** A logger's file of one meter for the whole heater, after a day's settling, and what was true meanwhile. */
export function hybridLog(spec: HybridSpec, days = 1, { flow = true, inlet = true, compressor = false }: Columns = {}) {
  const house = new House(spec.house);
  const { water } = house;
  const { meterGain, elementW, probes } = spec.house;
  const { bell } = dice(spec.house.seed, 12);
  const offsetsK = spec.probeHeights.map(() => 0.15 * bell());
  const tipsC = spec.probeHeights.map(() => spec.house.startC);
  const calls = { compressor: false, lower: false, upper: false };
  const totals = { heatJ: 0, compressorJ: 0, elementsJ: 0 };
  let [feltC, warmedUp] = [spec.house.startC, 0];

  const step = () => {
    const bathL = (((house.timeS % DAY_S) - BATH_FROM_S) / 60) * BATH_L_MIN;
    house.leakLMin = bathL >= 0 && bathL < spec.bathShare * spec.house.volumeL ? BATH_L_MIN : 0;
    const [lowC, upperC] = [probes.middle, probes.upper].map(({ heightFraction }) =>
      water.temperatureAtC(heightFraction),
    );
    // A loop starts on a probe halfway up the tank, and stops on one at the bottom.
    const sensedHeight = spec.condenser === 'wrapped' ? 0.2 : calls.compressor ? 0.03 : 0.5;
    calls.compressor = water.temperatureAtC(sensedHeight) < spec.setC - (calls.compressor ? 1 : 8);
    calls.upper = upperC < (calls.upper ? spec.setC - 3 : spec.helpBelowC.upper);
    calls.lower = !calls.upper && lowC < (calls.lower ? 35 : spec.helpBelowC.lower);
    const runs = calls.compressor && (spec.together || !(calls.upper || calls.lower));
    warmedUp = runs ? warmedUp + (1 - warmedUp) * (1 - Math.exp(-STEP_S / spec.startLagS)) : 0;
    const compressorW = runs ? spec.ratedW * (1 + 0.009 * (feltC - 40)) : 0;
    const condensingK = feltC + spec.approachK + KELVIN;
    const liftK = Math.max(0, feltC - house.roomC) + 2 * spec.approachK + 8;
    const heatJ = compressorW * STEP_S * warmedUp * ((spec.carnotShare * condensingK) / liftK);
    feltC = condense(house, spec, heatJ);
    const { flowLMin } = house.step({ lower: calls.lower ? elementW : 0, upper: calls.upper ? elementW : 0 }, STEP_S);
    for (const [probe, height] of spec.probeHeights.entries())
      tipsC[probe] += (water.temperatureAtC(height) - tipsC[probe]) * (1 - Math.exp(-STEP_S / probes.upper.lagS));
    return { heatJ, compressorW, elementsW: house.powerW.lower + house.powerW.upper, flowLMin };
  };

  for (let doneS = 0; doneS < DAY_S; doneS += STEP_S) step();
  const optional = (cells) => [flow, inlet, compressor].flatMap((isLogged, index) => (isLogged ? [cells[index]] : []));
  const probeNames = tipsC.map((_, probe) => `Tank ${probe + 1} (C)`);
  const lines = [
    ['time_s', ...probeNames, 'Room (C)', 'Power (W)', ...optional(['Flow (L/min)', 'Inlet (C)', 'Compressor (W)'])],
  ];
  for (let timeS = 0; timeS < days * DAY_S; timeS += ROW_S) {
    const readC = tipsC.map((tipC, probe) => tipC + offsetsK[probe] + 0.03 * bell());
    const steps = Array.from({ length: ROW_S / STEP_S }, step);
    const mean = (key) => steps.reduce((total, each) => total + each[key], 0) / steps.length;
    for (const { heatJ, compressorW, elementsW } of steps) {
      totals.heatJ += heatJ;
      totals.compressorJ += compressorW > 0 ? (compressorW + spec.standbyW) * STEP_S : 0;
      totals.elementsJ += elementsW * STEP_S;
    }
    const totalW = (mean('compressorW') + mean('elementsW') + spec.standbyW) * meterGain.power;
    const cells = [...readC, house.roomC, totalW, ...optional([mean('flowLMin'), house.inletC, mean('compressorW')])];
    lines.push([String(timeS), ...cells.map((value) => value.toFixed(2))]);
  }
  return { csv: lines.map((line) => line.join(',')).join('\n'), meanCop: totals.heatJ / totals.compressorJ, ...totals };
}
