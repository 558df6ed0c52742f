import { setTimeout as delay } from 'node:timers/promises';
import { type Decision, stepPolicy } from '../../shared/control/policy/policy.ts';
import type { Observation, PolicySetup } from '../../shared/control/policy/setup.ts';
import { messageOf } from '../../shared/errors.ts';
import type { ElementPowers, Heater, Reading } from '../../shared/heater/heater.ts';
import type { ModelFile } from '../../shared/model-file/schema.ts';
import { ALL_OFF } from '../../shared/safety/guard.ts';
import { hottestSensor, isSpared, nodeC, type SensorState } from '../../shared/safety/sensors.ts';
import { heatingW, isConfirmedOff } from '../../shared/safety/switches.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import { GuardedHeater } from '../station/guarded-heater.ts';
import type { Clock } from '../system/clock.ts';
import type { Memory } from './memory.ts';
import { type Situation, UNEVENTFUL } from './situation.ts';

const IDLE_LOOK_S = 10;
const LOOKS_FOR_OFF = 5;
/** In real time. A heater that does not answer must not hold up the API. */
const LONGEST_WAIT_FOR_LOOK_MS = 5000;

export interface LoopParts {
  heater: Heater;
  tank: TankSpec;
  clock: Clock;
  memory: Memory;
  isStandby(): boolean;
  takeHeater(): Promise<void>;
  activeModel(): ModelFile | null;
  onLook(): void;
}

/** The elements' power as a test of this very heater found it. Another heater's says nothing about this one. */
function measuredElementW({ heater, tank }: ModelFile, heaterId: string): ElementPowers | undefined {
  const assumed = tank.assumed.some((key) => key === 'lowerElementW' || key === 'upperElementW');
  return heater?.id === heaterId && !assumed ? { lower: tank.lowerElementW, upper: tank.upperElementW } : undefined;
}

const sparedWarning = ({ name }: SensorState): string =>
  `The ${name} sensor gives no usable reading, so control goes on without it. Check its cable.`;

/** Everyday control: look, decide, and ask the guard for heat. It is stopped while a test has the heater. */
export class ControlLoop {
  situation: Situation = { ...UNEVENTFUL, activity: 'halted', reason: 'The controller is starting.' };

  private guarded: GuardedHeater;
  private inControl = false;
  private rearmWanted = false;
  private running: Promise<void> | null = null;
  private stopping = false;
  private nap = new AbortController();
  private awaitingLook: (() => void)[] = [];

  constructor(private readonly parts: LoopParts) {
    this.guarded = this.newGuard();
  }

  start(): void {
    this.running ??= this.run();
  }

  /** Resolves with the elements switched off. The heater is not handed back. */
  async stop(): Promise<void> {
    this.stopping = true;
    this.nap.abort();
    await this.running;
    this.running = null;
    this.stopping = false;
  }

  /** Looks at once, so that a change takes effect before its sender is answered. */
  nextLook(): Promise<void> {
    if (!this.running || this.stopping) return Promise.resolve();
    this.nap.abort();
    const looked = new Promise<void>((resolve) => this.awaitingLook.push(resolve));
    return Promise.race([looked, delay(LONGEST_WAIT_FOR_LOOK_MS, undefined, { ref: false })]);
  }

  /** Clears the guard's trips at the next look. One whose cause remains returns at once. */
  rearm(): void {
    this.rearmWanted = true;
  }

  private newGuard(): GuardedHeater {
    return new GuardedHeater(this.parts.heater, this.parts.tank, this.parts.clock, { selfClearing: true });
  }

  private async run(): Promise<void> {
    const { clock, memory, onLook } = this.parts;
    while (!this.stopping) {
      const waiting = this.awaitingLook.splice(0);
      if (this.nap.signal.aborted) this.nap = new AbortController();
      await this.tick().catch((error: unknown) => this.halt(error));
      onLook();
      for (const resolve of waiting) resolve();
      if (memory.isSaveDue(clock.nowMs() / 1000)) await memory.save(clock.nowMs() / 1000);
      await clock.sleep(1000 * (this.inControl ? this.guarded.nextLookInS : IDLE_LOOK_S), this.nap.signal);
    }
    for (const resolve of this.awaitingLook.splice(0)) resolve();
    this.parts.heater.allowFallback?.(false);
    if (this.inControl) await this.switchOff();
    this.inControl = false;
  }

  private async halt(cause: unknown): Promise<void> {
    if (this.inControl) await this.guarded.drive(ALL_OFF);
    const state = this.inControl ? 'A fault keeps the heat off.' : 'The heater could not be taken over yet.';
    this.situation = { ...UNEVENTFUL, activity: 'halted', reason: `${state} ${messageOf(cause)}` };
  }

  private async tick(): Promise<void> {
    if (!this.inControl && !this.parts.isStandby()) {
      await this.parts.takeHeater();
      this.guarded = this.newGuard();
      this.inControl = true;
    }
    // A tank that was switched off may be drained, so it stays off even if the controller dies.
    this.parts.heater.allowFallback?.(this.inControl && this.parts.memory.configuration.settings.mode !== 'off');
    if (this.rearmWanted) this.guarded.rearm();
    this.rearmWanted = false;
    const reading = await this.guarded.observe();
    const { timeS } = this.guarded.state;
    if (reading) this.parts.memory.record({ timeS, reading: this.believed(reading), powerW: this.heatingW() });
    if (this.inControl) return this.control(reading);
    const reason =
      'The heater is left as it was found, until a test finishes, a model is pushed or control is started.';
    this.situation = { ...UNEVENTFUL, activity: 'standby', reason, reading };
  }

  private async control(reading: Reading | null): Promise<void> {
    const { alarms, state } = this.guarded;
    const { limitC } = this.parts.tank;
    const tooHot = (hottestSensor(state.sensors)?.temperatureC ?? 0) >= limitC;
    if (reading && alarms.length === 0 && !tooHot) {
      const { powerW, law, ...words } = this.decide({ ...this.believed(reading), timeS: state.timeS });
      const warnings = [...state.sensors.filter(isSpared).map(sparedWarning), ...words.warnings];
      this.situation = { ...words, activity: law, warnings, alarms, reading };
      return this.guarded.drive(powerW);
    }
    // The policy must not take heat that the guard withheld for an element that gives none.
    const { memory } = this.parts;
    memory.policy = { ...memory.policy, last: null, unanswered: { lower: null, upper: null } };
    if (alarms.length > 0 || tooHot) {
      const cause =
        alarms.length > 0 ? 'The safety guard keeps the heat off' : `The water is over the limit of ${limitC} °C`;
      const reason = `${cause}. Control resumes by itself once the cause has gone.`;
      this.situation = { ...UNEVENTFUL, activity: 'halted', reason, alarms, reading };
    }
    this.situation.reading = reading;
    return this.guarded.drive(ALL_OFF);
  }

  private decide(seen: Observation): Decision {
    const { heater, tank, memory, activeModel } = this.parts;
    const model = activeModel();
    const setup: PolicySetup = {
      ...memory.configuration,
      tank,
      elementW: model ? measuredElementW(model, heater.info.id) : undefined,
      elements: heater.info.elements,
      modulating: heater.info.modulating,
      oneNode: model?.oneNode?.parameters ?? null,
      threeNode: model?.threeNode?.parameters ?? null,
    };
    const { state, decision } = stepPolicy(memory.policy, seen, setup);
    memory.policy = state;
    return decision;
  }

  /** The reading without the spikes and fault values that the guard has seen through. */
  private believed(reading: Reading): Reading {
    const { sensors } = this.guarded.state;
    const nodesC = { lower: nodeC(sensors, 'lower'), middle: nodeC(sensors, 'middle'), upper: nodeC(sensors, 'upper') };
    return { ...reading, nodesC };
  }

  private heatingW(): ElementPowers {
    const { config, state } = this.guarded;
    const powerW = { ...ALL_OFF };
    for (const element of state.switches) powerW[element.element] = heatingW(config, element);
    return powerW;
  }

  /** A test that starts next must find the switches open, or it would hand them back closed. */
  private async switchOff(): Promise<void> {
    for (let look = 0; look < LOOKS_FOR_OFF; look++) {
      await this.guarded.drive(ALL_OFF);
      const answered = await this.guarded.observe();
      if (!answered || this.guarded.state.switches.every(isConfirmedOff)) return;
      await this.parts.clock.sleep(1000);
    }
  }
}
