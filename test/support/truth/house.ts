// The truth that the product is judged against: a heater with its own thermostats, its probes and its household.
import { type Dice, dice } from './dice.ts';
import { DAY_S, type Tap, tapsOfDay } from './household.ts';
import { ParcelTank, TAP_C } from './parcel-tank.ts';
import type { ElementName, HouseSpec, ProbeName } from './random-house.ts';

/** Shaped as a controller's step takes it. Power and flow are means since the last step. */
export interface Readings {
  timeS: number;
  temperaturesC: Partial<Record<ProbeName, number>>;
  powerW?: Record<ElementName, number>;
  flowLMin?: number;
  ambientC?: number;
  inletC?: number;
}

const ELEMENTS = ['lower', 'upper'] as const;
const LONGEST_PART_S = 30;
const THERMOSTAT_ABOVE_ELEMENT_M = 0.1;
const THERMOSTAT_LAG_S = 60;
const FALLEN_PROBE_LAG_S = 240;

export class House {
  readonly water: ParcelTank;
  timeS: number;
  /** `tapL` and `coldL` are counted at the taps; `drawnL` left the tank. Water under 40 °C is cold. */
  readonly totals = { electricJ: 0, tapL: 0, coldL: 0, drawnL: 0, hottestC: -Infinity };
  /** What the elements really gave, as means over the last step. */
  readonly powerW = { lower: 0, upper: 0 };
  isCutOut = false;
  /** A leak or a tap left open, in litres a minute out of the tank. */
  leakLMin = 0;
  private flowLMin = 0;
  private readonly noise: Dice;
  private readonly tipC: Record<ProbeName, number>;
  private readonly fallen = new Map<ProbeName, number>();
  private readonly health = { lower: 1, upper: 1 };
  private readonly thermostats: Record<ElementName, { height: number; feltC: number; isCalling: boolean }>;
  private taps: Tap[] = [];
  private nextDay: number;

  constructor(
    readonly spec: HouseSpec,
    water = new ParcelTank(spec.tank, spec.startC),
  ) {
    const { tank, startC, startS, volumeL } = spec;
    const thermostatOver = (m3: number) => ({
      height: (1000 * m3) / volumeL + THERMOSTAT_ABOVE_ELEMENT_M / tank.heightM,
      feltC: startC,
      isCalling: startC < spec.thermostatC - spec.thermostatBandK,
    });
    this.water = water;
    this.timeS = startS;
    this.nextDay = Math.floor(startS / DAY_S);
    this.noise = dice(spec.seed, 4);
    this.tipC = { lower: startC, middle: startC, upper: startC };
    this.thermostats = { lower: thermostatOver(tank.V_l), upper: thermostatOver(tank.V_l + tank.V_m) };
  }

  get roomC(): number {
    const { meanC, swingK } = this.spec.room;
    return meanC - swingK * Math.cos((2 * Math.PI * (this.timeS - 4 * 3600)) / DAY_S);
  }

  get inletC(): number {
    const { meanC, swingK } = this.spec.inlet;
    return meanC + swingK * Math.sin((2 * Math.PI * this.timeS) / (5.3 * DAY_S));
  }

  /** Litres at 40 °C that could be drawn now. */
  hotWaterL(): number {
    return this.water.hotWaterL(this.inletC);
  }

  /** From now on the element gives this share of its power: nothing, unless told. */
  killElement(element: ElementName, shareLeft = 0): void {
    this.health[element] = shareLeft;
  }

  /** From now on the probe feels this share of the water's excess over the room: nothing, unless told. */
  dropProbe(probe: ProbeName, contact = 0): void {
    this.fallen.set(probe, contact);
  }

  /** A relay is closed where its power is above zero. Under `single-relay` wiring either closes the one relay. */
  step(relayW: Partial<Record<ElementName, number>>, seconds: number): Readings {
    const parts = Math.ceil(seconds / LONGEST_PART_S);
    const { powerW, totals, water } = this;
    const [endS, drawnBeforeL] = [this.timeS + seconds, totals.drawnL];
    powerW.lower = powerW.upper = 0;
    for (let part = 0; part < parts; part++) {
      const partS = seconds / parts;
      const { roomC } = this;
      const [lowerW, upperW] = this.elementsW(relayW.lower > 0, relayW.upper > 0);
      this.runTaps(partS);
      water.advance(partS, lowerW, upperW, roomC);
      this.feel(partS, roomC);
      powerW.lower += lowerW / parts;
      powerW.upper += upperW / parts;
      this.timeS += partS;
    }
    this.timeS = endS;
    totals.electricJ += (powerW.lower + powerW.upper) * seconds;
    totals.hottestC = Math.max(totals.hottestC, water.hottestC());
    this.flowLMin = (60 * (totals.drawnL - drawnBeforeL)) / seconds;
    return this.read();
  }

  read(): Readings {
    const { probes, fitted, meters, meterGain } = this.spec;
    const shown = (trueC: number, { noiseK, stepK } = probes.upper) =>
      Math.round((trueC + noiseK * this.noise.bell()) / stepK) * stepK;
    const readings: Readings = { timeS: this.timeS, temperaturesC: {} };
    for (const name of fitted)
      readings.temperaturesC[name] = shown(this.tipC[name] + probes[name].offsetK, probes[name]);
    if (meters.power)
      readings.powerW = { lower: this.powerW.lower * meterGain.power, upper: this.powerW.upper * meterGain.power };
    if (meters.flow) readings.flowLMin = this.flowLMin * meterGain.flow;
    if (meters.room) readings.ambientC = shown(this.roomC);
    if (meters.inlet) readings.inletC = shown(this.inletC);
    return readings;
  }

  private elementsW(lowerRelay: boolean, upperRelay: boolean): [number, number] {
    const { wiring, elements, trueElementW } = this.spec;
    if (this.isCutOut) return [0, 0];
    const oneRelay = wiring === 'single-relay' && (lowerRelay || upperRelay);
    const upperCalls = elements.includes('upper') && this.thermostats.upper.isCalling;
    const lowerCalls =
      elements.includes('lower') && this.thermostats.lower.isCalling && (wiring === 'independent' || !upperCalls);
    return [
      lowerCalls && (lowerRelay || oneRelay) ? trueElementW.lower * this.health.lower : 0,
      upperCalls && (upperRelay || oneRelay) ? trueElementW.upper * this.health.upper : 0,
    ];
  }

  private runTaps(partS: number): void {
    const { totals, timeS, water } = this;
    while (this.nextDay * DAY_S < timeS + partS) this.taps.push(...tapsOfDay(this.spec.household, this.nextDay++));
    while (this.taps.length > 0 && this.taps[0].endS <= timeS) this.taps.shift();
    let tapL = 0;
    let flowLMin = 0;
    for (let i = 0; i < this.taps.length && this.taps[i].startS < timeS + partS; i++) {
      const tap = this.taps[i];
      const openS = Math.min(tap.endS, timeS + partS) - Math.max(tap.startS, timeS);
      if (openS <= 0) continue;
      tapL += (tap.flowLMin * openS) / 60;
      flowLMin += tap.flowLMin;
    }
    if (tapL === 0 && this.leakLMin === 0) return;
    const { inletC } = this;
    const outletC = water.temperatureAtC(1);
    const hotShare = outletC > TAP_C ? (TAP_C - inletC) / (outletC - inletC) : 1;
    const litres = tapL * hotShare + (this.leakLMin * partS) / 60;
    water.draw(litres, inletC, flowLMin * hotShare + this.leakLMin);
    totals.tapL += tapL;
    totals.drawnL += litres;
    if (outletC < TAP_C) totals.coldL += tapL;
  }

  private feel(partS: number, roomC: number): void {
    const { probes, fitted, thermostatC, thermostatBandK, cutOutC } = this.spec;
    for (const name of fitted) {
      const waterC = this.water.temperatureAtC(probes[name].heightFraction);
      const contact = this.fallen.get(name);
      const feltC = contact === undefined ? waterC : roomC + contact * (waterC - roomC);
      const lagS = contact === undefined ? probes[name].lagS : FALLEN_PROBE_LAG_S;
      this.tipC[name] += (feltC - this.tipC[name]) * (1 - Math.exp(-partS / lagS));
    }
    for (const element of ELEMENTS) {
      const thermostat = this.thermostats[element];
      thermostat.feltC +=
        ((this.water.temperatureAtC(thermostat.height) - thermostat.feltC) * partS) / THERMOSTAT_LAG_S;
      if (thermostat.feltC >= thermostatC) thermostat.isCalling = false;
      else if (thermostat.feltC <= thermostatC - thermostatBandK) thermostat.isCalling = true;
    }
    if (this.thermostats.upper.feltC >= cutOutC) this.isCutOut = true;
  }
}
