import { setTimeout as delay } from 'node:timers/promises';
import { type ControlledTank, controlledTank, type LiveInNeeds } from '../../shared/control/setup.ts';
import { rearmControl, stepControl } from '../../shared/control/step.ts';
import { messageOf } from '../../shared/errors.ts';
import type { Heater, Reading } from '../../shared/heater/heater.ts';
import type { ModelFile } from '../../shared/model-file/schema.ts';
import { ALL_OFF, driveElements, type GuardState, initialGuard, observeHeater } from '../../shared/safety/guard.ts';
import { nextLookInS } from '../../shared/safety/pace.ts';
import { nodeC } from '../../shared/safety/sensors.ts';
import { heatingW, isConfirmedOff } from '../../shared/safety/switches.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import { HeaterPort } from '../station/heater-port.ts';
import type { Clock } from '../system/clock.ts';
import type { Memory } from './memory.ts';
import { type Situation, UNEVENTFUL } from './situation.ts';
import type { Look } from './storage/control-log.ts';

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
  liveIn(): LiveInNeeds | null;
  onLook(): void;
}

/** Everyday control: look, take one control step, and send its commands. It is stopped while a test has the heater. */
export class ControlLoop {
  situation: Situation = { ...UNEVENTFUL, activity: 'halted', reason: 'The controller is starting.' };

  private readonly port: HeaterPort;
  private model: ModelFile | null = null;
  private controlled: ControlledTank;
  private inControl = false;
  private rearmWanted = false;
  private running: Promise<void> | null = null;
  private stopping = false;
  private nap = new AbortController();
  private awaitingLook: (() => void)[] = [];

  constructor(private readonly parts: LoopParts) {
    this.port = new HeaterPort(parts.heater, parts.clock);
    this.controlled = controlledTank({ tank: parts.tank, heater: parts.heater.info }, null);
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

  private async run(): Promise<void> {
    const { clock, memory, onLook } = this.parts;
    while (!this.stopping) {
      const waiting = this.awaitingLook.splice(0);
      if (this.nap.signal.aborted) this.nap = new AbortController();
      await this.tick().catch((error: unknown) => this.halt(error));
      onLook();
      for (const resolve of waiting) resolve();
      if (memory.isSaveDue(clock.nowMs() / 1000)) await memory.save(clock.nowMs() / 1000);
      await clock.sleep(
        1000 * (this.inControl ? nextLookInS(this.controlled, this.guard) : IDLE_LOOK_S),
        this.nap.signal,
      );
    }
    for (const resolve of this.awaitingLook.splice(0)) resolve();
    this.parts.heater.allowFallback?.(false);
    if (this.inControl) await this.switchOff();
    this.inControl = false;
  }

  private async halt(cause: unknown): Promise<void> {
    if (this.inControl) await this.driveOff();
    const state = this.inControl ? 'A fault keeps the heat off.' : 'The heater could not be taken over yet.';
    this.situation = { ...UNEVENTFUL, activity: 'halted', reason: `${state} ${messageOf(cause)}` };
  }

  private get guard(): GuardState {
    return this.parts.memory.control.guard ?? initialGuard(this.controlled, this.port.nowS());
  }

  private set guard(guard: GuardState | null) {
    this.parts.memory.control = { ...this.parts.memory.control, guard };
  }

  private async tick(): Promise<void> {
    const { heater, tank, memory, activeModel } = this.parts;
    if (!this.inControl && !this.parts.isStandby()) {
      await this.parts.takeHeater();
      this.guard = null;
      this.inControl = true;
    }
    // A tank that was switched off may be drained, so it stays off even if the controller dies.
    heater.allowFallback?.(this.inControl && memory.configuration.settings.mode !== 'off');
    if (this.rearmWanted) memory.control = rearmControl(memory.control);
    this.rearmWanted = false;
    if (!this.inControl) return this.standBy();

    const look = await this.port.look();
    if (activeModel() !== this.model) {
      this.model = activeModel();
      this.controlled = controlledTank({ tank, heater: heater.info }, this.model);
    }
    const { override, configuration } = memory;
    const setup = { ...this.controlled, ...configuration, override, liveIn: this.parts.liveIn() };
    const { state, decision } = stepControl(memory.control, look, setup);
    memory.control = state;
    await this.port.send(decision.commands);

    const { activity, fallback, reason, alarms, notices, nextHeat, estimate } = decision;
    const { reading } = look;
    const hotWaterL = estimate.water?.hotWaterL ?? null;
    this.situation = { activity, fallback, reason, alarms, notices, hotWaterL, nextHeat, reading };
    const outletC = estimate.water?.layersC.at(-1);
    if (reading) this.record(reading, { drawnL: estimate.drawnL, outletC, isShifting: activity !== 'thermostat' });
    if (decision.boostDone && memory.override === override) void memory.endOverride();
  }

  private async standBy(): Promise<void> {
    const reading = await this.observe();
    if (reading) this.record(reading);
    const reason =
      'The heater is left as it was found, until a test finishes, a model is pushed or control is started.';
    this.situation = { ...UNEVENTFUL, activity: 'standby', reason, reading };
  }

  /** Logs the reading without the spikes and fault values that the guard has seen through. */
  private record(reading: Reading, estimated?: Pick<Look, 'drawnL' | 'outletC' | 'isShifting'>): void {
    const { sensors, switches, timeS } = this.guard;
    const nodesC = { lower: nodeC(sensors, 'lower'), middle: nodeC(sensors, 'middle'), upper: nodeC(sensors, 'upper') };
    const powerW = { ...ALL_OFF };
    for (const each of switches) powerW[each.element] = heatingW(this.controlled, each);
    this.parts.memory.record({ timeS, reading: { ...reading, nodesC }, powerW, ...estimated });
  }

  private async observe(): Promise<Reading | null> {
    const look = await this.port.look();
    this.guard = observeHeater(this.controlled, this.guard, look);
    return look.reading;
  }

  private async driveOff(): Promise<void> {
    const { state, commands } = driveElements(this.controlled, this.guard, ALL_OFF, this.port.nowS());
    this.guard = state;
    await this.port.send(commands);
  }

  /** A test that starts next must find the switches open, or it would hand them back closed. */
  private async switchOff(): Promise<void> {
    for (let look = 0; look < LOOKS_FOR_OFF; look++) {
      await this.driveOff();
      const answered = await this.observe();
      if (!answered || this.guard.switches.every(isConfirmedOff)) return;
      await this.parts.clock.sleep(1000);
    }
  }
}
