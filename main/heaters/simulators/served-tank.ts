import { ELEMENTS, type ElementName } from '../../../shared/heater/heater.ts';
import { PracticeTank, type PracticeTankOptions } from '../../../shared/heater/practice-tank.ts';
import type { HeaterProfile } from '../../../shared/heater/profile.ts';
import type { TankSpec } from '../../../shared/tank/tank-spec.ts';
import { DAY_MS } from '../../../shared/time.ts';
import { HIGHEST_SPEED, HOLD_MS, type SimulatorMark } from '../simulator-mark.ts';

const LONGEST_LEAP_MS = 7 * DAY_MS;

export interface SimulatorClock {
  readonly speed: number;
  nowMs(): number;
  pace?(epochMs: number): void;
}

/**
 * Runs at `speed`, but waits where a client has told it to be. A client that stays away is not waited for: the clock
 * then catches up with all the time that it held back, so that leases end as they would on a real device.
 */
export class PacedClock implements SimulatorClock {
  private anchor: { simulatedMs: number; realMs: number; held: boolean };

  constructor(readonly speed: number) {
    this.anchor = { simulatedMs: Date.now(), realMs: performance.now(), held: false };
  }

  nowMs(): number {
    const elapsedMs = performance.now() - this.anchor.realMs;
    const isWaiting = this.anchor.held && elapsedMs < HOLD_MS;
    return this.anchor.simulatedMs + (isWaiting ? 0 : Math.round(elapsedMs * this.speed));
  }

  pace(epochMs: number): void {
    const nowMs = this.nowMs();
    const simulatedMs = epochMs > nowMs ? Math.min(epochMs, nowMs + LONGEST_LEAP_MS) : nowMs;
    this.anchor = { simulatedMs, realMs: performance.now(), held: true };
  }
}

export interface RelayState {
  on: boolean;
  powerW: number;
  /** Until the relay's timer flips it; Infinity where none is running. */
  flipsInS: number;
  /** Why the device opened it by itself. The next on-command clears this. */
  protection?: string;
}

/** The practice tank as a device sees it: numbered relays, four probes and a clock. */
export class ServedTank {
  readonly relays: ElementName[];
  private readonly tank: PracticeTank;
  private readonly timers = new Map<string, { atMs: number; fire(): void }>();
  private isFiring = false;
  private readonly powerLimitsW = new Map<number, number>();
  private readonly protections = new Map<number, string>();
  private tankMs: number;

  constructor(
    private readonly clock: SimulatorClock,
    options: PracticeTankOptions,
  ) {
    this.tankMs = clock.nowMs();
    this.tank = new PracticeTank(this.tankMs, options);
    this.relays = this.spec.wiring === 'single-relay' ? ['lower'] : [...ELEMENTS];
  }

  get spec(): TankSpec {
    return this.tank.spec;
  }

  now(): PracticeTank {
    if (this.isFiring) return this.tank;
    const nowMs = Math.max(this.tankMs, this.clock.nowMs());
    for (;;) {
      const due = [...this.timers].filter(([, { atMs }]) => atMs <= nowMs).sort(([, a], [, b]) => a.atMs - b.atMs);
      if (due.length === 0) break;
      const [name, { atMs, fire }] = due[0];
      this.timers.delete(name);
      this.tankMs = Math.max(this.tankMs, atMs);
      this.tank.advanceTo(this.tankMs);
      this.isFiring = true;
      fire();
      this.isFiring = false;
    }
    this.tankMs = nowMs;
    this.tank.advanceTo(nowMs);
    return this.tank;
  }

  /** Replaces the timer of that name. It fires with the tank at its own moment, however late the next look is. */
  schedule(name: string, atMs: number, fire: () => void): void {
    this.now();
    this.timers.set(name, { atMs, fire });
  }

  mark(): SimulatorMark {
    return { simulated: true, speed: Math.min(this.clock.speed, HIGHEST_SPEED), timeMs: this.clock.nowMs() };
  }

  pace(epochMs: number): SimulatorMark {
    this.clock.pace?.(epochMs);
    return this.mark();
  }

  /** Lower, middle, upper and the room. */
  temperaturesC(): number[] {
    const { nodesC, ambientC } = this.now().read();
    return [nodesC.lower, nodesC.middle, nodesC.upper, ambientC].map(Number);
  }

  relay(index: number): RelayState {
    if (this.stateOf(index).powerW > (this.powerLimitsW.get(index) ?? Infinity)) this.protect(index, 'overpower');
    return { ...this.stateOf(index), protection: this.protections.get(index) };
  }

  /** Above this, the relay opens at the next look. */
  limitPower(index: number, limitW: number): void {
    this.powerLimitsW.set(index, limitW);
  }

  /** Opens a relay as a device's own protection does. */
  protect(index: number, cause: string): void {
    this.setRelay(index, false);
    this.protections.set(index, cause);
  }

  private stateOf(index: number): RelayState {
    const tank = this.now();
    const relay = this.relays[index];
    const remainingS = tank.relayRemainingS(relay);
    const fed: readonly ElementName[] = this.relays.length === 1 ? ELEMENTS : [relay];
    return {
      on: remainingS > 0,
      powerW: fed.reduce((sumW, element) => sumW + tank.powerW(element), 0),
      flipsInS: remainingS > 0 ? remainingS : ((this.timers.get(relay)?.atMs ?? Infinity) - this.tankMs) / 1000,
    };
  }

  /** `onFlip` is told when the timer has flipped it. */
  setRelay(index: number, on: boolean, flipAfterS = Infinity, onFlip?: () => void): void {
    const relay = this.relays[index];
    if (on) this.protections.delete(index);
    this.now().setRelay(relay, on ? flipAfterS : 0);
    this.schedule(relay, this.tankMs + flipAfterS * 1000, () => {
      this.setRelay(index, !on);
      onFlip?.();
    });
  }

  /** A profile for this tank, from the device's names for its probes and relays. */
  profile(link: HeaterProfile['link'], probes: string[], relays: string[]): HeaterProfile {
    const [lower, middle, upper, ambient] = probes;
    const switches = Object.fromEntries(this.relays.map((relay, index) => [`${relay}Element`, relays[index]]));
    return { version: 1, link, channels: { lower, middle, upper, ambient, ...switches }, tank: this.spec };
  }
}

export interface Simulator {
  url: string;
  profile: HeaterProfile;
  close(): Promise<void>;
}
