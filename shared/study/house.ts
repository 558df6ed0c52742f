import { DRAW_STEP_S } from '../control/draws/draw-profile.ts';
import type { Band } from '../control/settings.ts';
import { ELEMENTS, type ElementName, type ElementPowers } from '../heater/heater.ts';
import { NODE_ROLES } from '../log/log.ts';
import { mean } from '../numerics/basics.ts';
import { seededRandom } from '../numerics/random.ts';
import { totalVolumeM3 } from '../tank/parameters.ts';
import { Plant } from '../tank/plant.ts';
import { DS18B20_GRADE, Probe } from '../tank/probe.ts';
import type { Meter } from './meter.ts';
import type { StudyTank } from './study-tank.ts';

/** What a lived-in house has, and the paper's laboratory has not. */
export interface Fittings {
  /** The taps mix to this, so cooler water is drawn in greater volume. */
  tapC: number;
  /** The setting of the heater's own thermostats. */
  thermostatC: number;
  /** Of the probes' noise and offsets. Null for exact probes. */
  probeSeed: number | null;
}

/** The outlet is read this many times in a step with a draw. */
const OUTLET_READINGS = 6;
const THERMOSTAT_BAND_K = 5;
const THERMOSTAT_ABOVE_ELEMENT = 0.07;
const EXACT = { noiseK: 0, stepK: 0, offsetWithinK: 0 };

/** A simulated heater with its three probes. */
export class SimulatedHouse {
  readonly plant: Plant;
  /** What the elements gave, and what left the tank, in the last step. */
  powerW: ElementPowers = { lower: 0, upper: 0 };
  flowLMin = 0;
  private relayW: ElementPowers = { lower: 0, upper: 0 };
  private readonly calling = { lower: false, upper: false };
  private readonly elementHeights: Record<ElementName, number>;
  private readonly probes: { heightFraction: number; probe: Probe }[];

  constructor(
    private readonly tank: StudyTank,
    band: Band,
    private readonly fittings: Fittings | null,
  ) {
    const { V_l, V_m, sensors } = tank.plant;
    const totalM3 = totalVolumeM3(tank.plant);
    this.elementHeights = { lower: V_l / totalM3, upper: (V_l + V_m) / totalM3 };
    this.plant = new Plant(
      tank.plant,
      (height) => (height > this.elementHeights.lower ? mean([band.lowC, band.highC]) : tank.inletC),
      fittings || tank.plantFrom === 'layered' ? 'fitted' : 'paper',
    );
    const probeSeed = fittings?.probeSeed ?? null;
    const random = seededRandom(probeSeed ?? 1);
    this.probes = NODE_ROLES.flatMap((role) => sensors.find((sensor) => sensor.role === role) ?? []).map(
      ({ heightFraction, lagS }) => {
        const grade = { ...(probeSeed === null ? EXACT : DS18B20_GRADE), lagS };
        return { heightFraction, probe: new Probe(grade, random, this.plant.temperatureAtC(heightFraction)) };
      },
    );
  }

  /** Lower, middle and upper. */
  readProbesC(): number[] {
    return this.probes.map(({ probe }) => probe.readC());
  }

  /** One `DRAW_STEP_S` with the relays as asked, and this flow at the taps. */
  run(relayW: ElementPowers, tapLMin: number, pricePerKWh: number, meter: Meter): void {
    const { plant, fittings } = this;
    const { ambientC, inletC } = this.tank;
    const powerW = fittings ? this.throughThermostats(relayW, fittings) : relayW;
    const parts = tapLMin > 0 ? OUTLET_READINGS : 1;
    const partS = DRAW_STEP_S / parts;
    const drawnBeforeJ = plant.energyJ.drawn;
    this.flowLMin = 0;
    for (let part = 0; part < parts; part++) {
      const mixes = fittings !== null && plant.outletC > fittings.tapC;
      const flowLMin = mixes ? (tapLMin * (fittings.tapC - inletC)) / (plant.outletC - inletC) : tapLMin;
      plant.advance({ powerLowerW: powerW.lower, powerUpperW: powerW.upper, ambientC, inletC, flowLMin }, partS);
      for (const { probe, heightFraction } of this.probes) probe.follow(plant.temperatureAtC(heightFraction), partS);
      if (tapLMin > 0) meter.addDraw((tapLMin * partS) / 60, plant.outletC);
      this.flowLMin += flowLMin / parts;
    }
    meter.addHeating((powerW.lower + powerW.upper) * DRAW_STEP_S, pricePerKWh);
    meter.drawnJ += plant.energyJ.drawn - drawnBeforeJ;
    for (const element of ELEMENTS) if (relayW[element] > 0 && this.relayW[element] === 0) meter.switchings++;
    this.relayW = relayW;
    this.powerW = powerW;
  }

  private throughThermostats(relayW: ElementPowers, { thermostatC }: Fittings): ElementPowers {
    const { calling, tank } = this;
    for (const element of ELEMENTS) {
      const feltC = this.plant.temperatureAtC(this.elementHeights[element] + THERMOSTAT_ABOVE_ELEMENT);
      calling[element] = feltC < thermostatC - (calling[element] ? 0 : THERMOSTAT_BAND_K);
    }
    const upperFedW = tank.wiring === 'single-relay' && relayW.lower > 0 ? tank.elementW.upper : relayW.upper;
    const lowerWaits = tank.wiring !== 'independent' && calling.upper;
    return { lower: calling.lower && !lowerWaits ? relayW.lower : 0, upper: calling.upper ? upperFedW : 0 };
  }
}
