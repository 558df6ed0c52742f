import { ELEMENTS, type ElementPowers } from '../../heater/heater.ts';
import { idealHeater, idealReading } from '../../heater/ideal-heater.ts';
import { installationOf } from '../../heater/installation-of.ts';
import { NODE_ROLES } from '../../log/log.ts';
import { mean } from '../../numerics/basics.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { Look } from '../../safety/guard.ts';
import { PAPER_TANK } from '../../tank/paper-tank.ts';
import { totalVolumeM3 } from '../../tank/parameters.ts';
import { Plant } from '../../tank/plant.ts';
import { Probe } from '../../tank/probe.ts';
import { HIGHEST_LIMIT_C, tankSpecSchema } from '../../tank/tank-spec.ts';
import { JOULES_PER_KWH } from '../../tank/units.ts';
import { HOUR_S } from '../../time.ts';
import { DRAW_STEP_S, type DrawProfile, hourlyLitres, STEPS_PER_DAY } from '../draws/draw-profile.ts';
import { MPC_STEP_S } from '../mpc/mpc.ts';
import type { Tuning } from '../mpc/tuning.ts';
import { type Band, DEFAULT_CONTROL_SETTINGS, type PaperLaw } from '../settings.ts';
import type { ControlSetup } from '../setup.ts';
import { initialControl, stepControl } from '../step.ts';
import { meanPrice } from '../tariff/prices.ts';
import type { Tariff } from '../tariff/tariff.ts';
import { Meter, type Metrics } from './meter.ts';
import type { StudyTank } from './study-tank.ts';

/** The first days only wash out the starting temperatures, and are not scored. */
export const SETTLING_DAYS = 2;

/** `true`: the hourly means of the draws to come. The others are learned as the controller learns them. */
export const FORECASTS = ['true', 'learned', 'learned-unmetered'] as const;

/** What all of a study's runs share. */
export interface Conditions {
  tank: StudyTank;
  tariff: Tariff;
  timeZone: string;
  band: Band;
  tuning: Tuning;
  forecast: (typeof FORECASTS)[number];
  /** A local midnight, in Unix seconds. */
  startS: number;
  days: number;
}

export interface Scenario extends Conditions {
  law: PaperLaw;
  draws: DrawProfile;
  /** Multiplies the true forecast. */
  forecastScale?: number;
  /** The one-node MPC reads the mean of the paper's sensors 2 to 6. */
  fiveSensors?: boolean;
}

/** The last day, one entry for each MPC step. */
export interface DayTrace {
  stepS: number;
  powerW: ElementPowers[];
  flowLMin: number[];
  pricePerKWh: number[];
  /** At each step's end, bottom to top. */
  layersC: number[][];
  layerHeights: number[];
}

export interface Outcome extends Metrics {
  /** The share of the scored time in which the thermostat stood in for the MPC. */
  fallbackPercent: number;
  hottestC: number;
  day: DayTrace;
}

const STEPS_PER_TRACE = MPC_STEP_S / DRAW_STEP_S;
/** The outlet is read this many times in a step with a draw. */
const OUTLET_READINGS = 6;
const FIVE_HEIGHTS = PAPER_TANK.sensors
  .filter(({ role }) => role === 'tank')
  .map(({ heightFraction }) => heightFraction);

function setupFor(scenario: Scenario): ControlSetup {
  const { tank, law, band, timeZone, tariff, tuning, startS, forecastScale = 1 } = scenario;
  const { oneNode, threeNode, elementW, modulating, simultaneous, ambientC, inletC } = tank;
  // Behind one relay the stock thermostats still serve the upper element first, as the policy does with an interlock.
  const wiring = tank.wiring === 'single-relay' ? 'interlocked' : tank.wiring;
  const hoursL = hourlyLitres(scenario.draws);
  const trueForecast: ControlSetup['forecast'] = (timeS) => ({
    meanL: forecastScale * hoursL[Math.floor((timeS - startS) / HOUR_S) % hoursL.length],
    spreadL: 0,
  });
  // The paper's controllers have no cap.
  const limitC = tuning === 'published' ? HIGHEST_LIMIT_C : tank.limitC;
  const volumeL = 1000 * totalVolumeM3(tank.plant);
  const spec = {
    ...tankSpecSchema.parse({ volumeL: 100, elementW: elementW.lower }),
    volumeL,
    wiring,
    simultaneous,
    ambientC,
    inletC,
    limitC,
  };
  const heater = idealHeater({ modulating });
  return {
    oneNode,
    threeNode,
    tank: spec,
    heater,
    inService: true,
    installation: installationOf(spec, heater, { parameters: tank.plant, measured: true, elementW }),
    tariff,
    tuning,
    settings: { ...DEFAULT_CONTROL_SETTINGS, mode: law, band, capC: limitC, timeZone },
    forecast: scenario.forecast === 'true' ? trueForecast : undefined,
  };
}

/** The plant with its three probes, which lag but have no noise. */
class Rig {
  readonly plant: Plant;
  powerW: ElementPowers = { lower: 0, upper: 0 };
  private flowLMin = 0;
  private readonly probes: { heightFraction: number; probe: Probe }[];

  constructor(private readonly scenario: Scenario) {
    const { tank, band } = scenario;
    const lowerElementAt = tank.plant.V_l / totalVolumeM3(tank.plant);
    this.plant = new Plant(
      tank.plant,
      (height) => (height > lowerElementAt ? mean([band.lowC, band.highC]) : tank.inletC),
      tank.plantFrom === 'layered' ? 'fitted' : 'paper',
    );
    this.probes = NODE_ROLES.flatMap((role) => tank.plant.sensors.find((sensor) => sensor.role === role) ?? []).map(
      ({ heightFraction, lagS }) => {
        const grade = { lagS, noiseK: 0, stepK: 0, offsetWithinK: 0 };
        return { heightFraction, probe: new Probe(grade, seededRandom(1), this.plant.temperatureAtC(heightFraction)) };
      },
    );
  }

  observe(timeS: number): Look {
    const { fiveSensors, forecast } = this.scenario;
    const [lower, middle, upper] = this.probes.map(({ probe }) => probe.readC());
    const stateC = fiveSensors ? mean(FIVE_HEIGHTS.map((height) => this.plant.temperatureAtC(height))) : middle;
    const flowLMin = forecast === 'learned' ? this.flowLMin : undefined;
    const temperaturesC = { lower, middle: stateC, upper };
    return { timeS, reading: idealReading({ temperaturesC, powerW: this.powerW, flowLMin }, this.powerW) };
  }

  run(powerW: ElementPowers, flowLMin: number, pricePerKWh: number, meter: Meter): void {
    const { plant } = this;
    const { ambientC, inletC } = this.scenario.tank;
    const inputs = { powerLowerW: powerW.lower, powerUpperW: powerW.upper, ambientC, inletC, flowLMin };
    const parts = flowLMin > 0 ? OUTLET_READINGS : 1;
    const partS = DRAW_STEP_S / parts;
    const drawnBeforeJ = plant.energyJ.drawn;
    for (let part = 0; part < parts; part++) {
      plant.advance(inputs, partS);
      for (const { probe, heightFraction } of this.probes) probe.follow(plant.temperatureAtC(heightFraction), partS);
      if (flowLMin > 0) meter.addDraw((flowLMin * partS) / 60, plant.outletC);
    }
    const heatedJ = (powerW.lower + powerW.upper) * DRAW_STEP_S;
    meter.heatedJ += heatedJ;
    meter.cost += (heatedJ / JOULES_PER_KWH) * pricePerKWh;
    meter.drawnJ += plant.energyJ.drawn - drawnBeforeJ;
    for (const element of ELEMENTS) if (powerW[element] > 0 && this.powerW[element] === 0) meter.switchings++;
    this.powerW = powerW;
    this.flowLMin = flowLMin;
  }
}

function traceStep(day: DayTrace, step: number, rig: Rig, flowLMin: number, pricePerKWh: number): void {
  const at = Math.floor((step % STEPS_PER_DAY) / STEPS_PER_TRACE);
  day.powerW[at] ??= { lower: 0, upper: 0 };
  for (const element of ELEMENTS) day.powerW[at][element] += rig.powerW[element] / STEPS_PER_TRACE;
  day.flowLMin[at] = (day.flowLMin[at] ?? 0) + flowLMin / STEPS_PER_TRACE;
  day.pricePerKWh[at] = (day.pricePerKWh[at] ?? 0) + pricePerKWh / STEPS_PER_TRACE;
  if ((step + 1) % STEPS_PER_TRACE === 0) day.layersC.push([...rig.plant.layersC]);
}

/** Runs the controller's own step against the layered plant. */
export function simulate(scenario: Scenario, onDay: () => void = () => undefined): Outcome {
  const { draws, days, startS, tariff, timeZone, band } = scenario;
  const setup = setupFor(scenario);
  const rig = new Rig(scenario);
  const [unscored, meter] = [new Meter(), new Meter()];
  const layerHeights = [...rig.plant.layerHeights];
  const day: DayTrace = { stepS: MPC_STEP_S, powerW: [], flowLMin: [], pricePerKWh: [], layersC: [], layerHeights };
  let state = initialControl();
  let fallbackSteps = 0;
  let hottestC = -Infinity;
  for (let step = 0; step < days * STEPS_PER_DAY; step++) {
    const timeS = startS + step * DRAW_STEP_S;
    const scored = step >= SETTLING_DAYS * STEPS_PER_DAY;
    const { state: next, decision } = stepControl(state, rig.observe(timeS), setup);
    state = next;
    const flowLMin = draws[step % draws.length];
    const pricePerKWh = scored ? meanPrice(tariff, timeZone, timeS, DRAW_STEP_S) : 0;
    rig.run(decision.powerW, flowLMin, pricePerKWh, scored ? meter : unscored);
    hottestC = Math.max(hottestC, rig.plant.outletC);
    if (scored && decision.fallback) fallbackSteps++;
    if (step >= (days - 1) * STEPS_PER_DAY) traceStep(day, step, rig, flowLMin, pricePerKWh);
    if ((step + 1) % STEPS_PER_DAY === 0) onDay();
  }
  const scoredDays = days - SETTLING_DAYS;
  const fallbackPercent = (100 * fallbackSteps) / (scoredDays * STEPS_PER_DAY);
  return { ...meter.read(scoredDays, band.lowC), fallbackPercent, hottestC, day };
}
