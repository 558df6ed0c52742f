import { seededRandom } from '../numerics/random.ts';
import { paperTankOfVolume } from '../tank/paper-tank.ts';
import type { LayeredParameters } from '../tank/parameters.ts';
import { Plant, type StartTemperatures } from '../tank/plant.ts';
import { DS18B20_GRADE, Probe, type ProbeGrade } from '../tank/probe.ts';
import { expectedElementW, type TankSpec, tankSpecSchema, waterVolumeM3 } from '../tank/tank-spec.ts';
import { ELEMENTS, type ElementName, type Reading } from './heater.ts';

export const PRACTICE_TANK_SPEC: TankSpec = tankSpecSchema.parse({ volumeL: 189.3, elementW: 4500, heightM: 1.2 });

const ROOM_C = 21.1;
const INLET_C = 20;
const THERMOSTAT_DEADBAND_K = 5;
const LONGEST_STEP_MS = 5000;

export interface PracticeTankOptions {
  /** Size, rating, wiring, room and inlet. */
  tank?: TankSpec;
  /** Replaces the paper's tank scaled to `tank`. */
  physics?: LayeredParameters;
  seed?: number;
  /** A newly filled tank, at the inlet's temperature, unless given. */
  startC?: StartTemperatures;
  probes?: ProbeGrade;
  /** Where the heater's own thermostats open. */
  thermostatC?: number;
  /** The household's water use. */
  drawLMin?: (epochMs: number) => number;
  hasFlowMeter?: boolean;
}

/** A whole simulated heater: the plant, its probes, its relays with their timers, and its own thermostats in series. */
export class PracticeTank {
  readonly spec: TankSpec;
  readonly physics: LayeredParameters;
  readonly plant: Plant;
  readonly hasFlowMeter: boolean;

  private readonly probes: Probe[];
  private readonly roomProbe: Probe;
  private readonly inletProbe: Probe;
  private readonly roomC: number;
  private readonly inletC: number;
  private readonly thermostatC: number;
  private readonly thermostatHeights: Record<ElementName, number>;
  private readonly drawLMin: (epochMs: number) => number;
  private readonly calling: Record<ElementName, boolean> = { lower: true, upper: true };
  private readonly onUntilMs: Record<ElementName, number> = { lower: -Infinity, upper: -Infinity };
  private readonly share: Record<ElementName, number> = { lower: 1, upper: 1 };
  private tap = { flowLMin: 0, untilMs: -Infinity };

  constructor(
    private nowMs: number,
    options: PracticeTankOptions = {},
  ) {
    this.spec = options.tank ?? PRACTICE_TANK_SPEC;
    this.physics = options.physics ?? paperTankOfVolume(waterVolumeM3(this.spec));
    this.roomC = this.spec.ambientC ?? ROOM_C;
    this.inletC = this.spec.inletC ?? INLET_C;
    this.plant = new Plant(this.physics, options.startC ?? this.inletC);
    this.hasFlowMeter = options.hasFlowMeter ?? true;
    this.drawLMin = options.drawLMin ?? (() => 0);
    // With a switch for each element the thermostats are only a backstop; otherwise they pass the power along.
    this.thermostatC = options.thermostatC ?? (this.spec.wiring === 'independent' ? 68 : 50);
    const { V_l, V_m, V_u } = this.physics;
    const aboveElement = (belowM3: number): number => belowM3 / (V_l + V_m + V_u) + 0.033;
    this.thermostatHeights = { lower: aboveElement(V_l), upper: aboveElement(V_l + V_m) };
    const random = seededRandom(options.seed ?? 1);
    const probeIn = (startC: number): Probe => new Probe(options.probes ?? DS18B20_GRADE, random, startC);
    this.probes = this.physics.sensors.map(({ heightFraction }) => probeIn(this.plant.temperatureAtC(heightFraction)));
    this.roomProbe = probeIn(this.roomC);
    this.inletProbe = probeIn(this.inletC);
    this.updateThermostats();
  }

  /** Closes a relay for `forS` seconds (Infinity: for good; 0: opens it), at a share of the element's power. */
  setRelay(element: ElementName, forS: number, share = 1): void {
    for (const relay of this.spec.wiring === 'single-relay' ? ELEMENTS : [element]) {
      this.onUntilMs[relay] = forS > 0 ? this.nowMs + forS * 1000 : -Infinity;
      this.share[relay] = share;
    }
  }

  /** Seconds until the relay opens by itself: 0 where it is open, Infinity where it has no timer. */
  relayRemainingS(element: ElementName): number {
    return Math.max(0, (this.onUntilMs[element] - this.nowMs) / 1000);
  }

  openTap(flowLMin: number, forS: number): void {
    this.tap = { flowLMin, untilMs: this.nowMs + forS * 1000 };
  }

  get flowLMin(): number {
    return this.drawLMin(this.nowMs) + (this.nowMs < this.tap.untilMs ? this.tap.flowLMin : 0);
  }

  /** What really reaches an element, after the relay and the thermostats. */
  powerW(element: ElementName): number {
    const waitsForUpper = element === 'lower' && this.spec.wiring !== 'independent' && this.calling.upper;
    const fed = this.relayRemainingS(element) > 0 && this.calling[element] && !waitsForUpper;
    return fed ? this.share[element] * expectedElementW(this.spec) : 0;
  }

  advanceTo(epochMs: number): void {
    while (this.nowMs < epochMs) {
      const changesMs = [this.onUntilMs.lower, this.onUntilMs.upper, this.tap.untilMs].filter(
        (atMs) => atMs > this.nowMs,
      );
      const untilMs = Math.min(epochMs, this.nowMs + LONGEST_STEP_MS, ...changesMs);
      const stepS = (untilMs - this.nowMs) / 1000;
      const { roomC: ambientC, inletC, flowLMin, plant } = this;
      plant.advance(
        { powerLowerW: this.powerW('lower'), powerUpperW: this.powerW('upper'), ambientC, inletC, flowLMin },
        stepS,
      );
      for (const [index, probe] of this.probes.entries()) {
        probe.follow(plant.temperatureAtC(this.physics.sensors[index].heightFraction), stepS);
      }
      this.updateThermostats();
      this.nowMs = untilMs;
    }
  }

  read(): Reading {
    const nodesC: Reading['nodesC'] = { lower: null, middle: null, upper: null };
    const tankC: number[] = [];
    for (const [index, { role }] of this.physics.sensors.entries()) {
      if (role === 'tank') tankC.push(this.probes[index].readC());
      else nodesC[role] = this.probes[index].readC();
    }
    const lower = this.powerW('lower');
    const upper = this.powerW('upper');
    const oneMeter = this.spec.wiring === 'single-relay';
    return {
      nodesC,
      tankC,
      ambientC: this.roomProbe.readC(),
      inletC: this.inletProbe.readC(),
      flowLMin: this.hasFlowMeter ? this.flowLMin : null,
      powerW: oneMeter ? { lower: null, upper: null, total: lower + upper } : { lower, upper, total: null },
      switchedOn: { lower: this.relayRemainingS('lower') > 0, upper: this.relayRemainingS('upper') > 0 },
    };
  }

  private updateThermostats(): void {
    for (const element of ELEMENTS) {
      const waterC = this.plant.temperatureAtC(this.thermostatHeights[element]);
      if (waterC >= this.thermostatC) this.calling[element] = false;
      else if (waterC < this.thermostatC - THERMOSTAT_DEADBAND_K) this.calling[element] = true;
    }
  }
}
