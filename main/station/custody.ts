import { messageOf } from '../../shared/errors.ts';
import type { Heater, Reading } from '../../shared/heater/heater.ts';
import { isConfirmedOff } from '../../shared/procedure/guard/switches.ts';
import type { Alarm } from '../../shared/procedure/vocabulary.ts';
import type { Clock } from '../system/clock.ts';
import { GuardedHeater } from './guarded-heater.ts';
import type { Journal } from './journal.ts';
import { HAND_BACK_NOTICES, type HandBackOutcome, restoreHeater } from './restore-heater.ts';

/** A relay that will not open must not keep the household from its hot water for longer than this. */
const WAITS_FOR_OFF_S = 90;

/** The heater from the moment that TankFit takes it over until it is as it was found. */
export class Custody {
  /** Null while the heater is in its own hands. */
  guarded: GuardedHeater | null = null;
  /** Why the heater could not be handed back. */
  problem: Alarm | null = null;

  private outcome: HandBackOutcome = 'restored';
  private handBackAtMs: number | null = null;
  /** Without a switch or a meter to read, the technician's word stands for one. */
  private toldOn: Reading['switchedOn'] = { lower: null, upper: null };

  constructor(
    private readonly heater: Heater,
    private readonly clock: Clock,
    private readonly journal: Journal,
    /** A controller lends its heater switched off, and the practice tank has no household. */
    private readonly isOffExpected: boolean,
  ) {}

  /** What the user must know about the last hand-back. */
  get notice(): string | null {
    const { outcome } = this;
    const isPlain = outcome === 'restored' || (outcome === 'off' && this.isOffExpected);
    return isPlain || this.guarded ? null : HAND_BACK_NOTICES[outcome];
  }

  /** Null while no hand-back is due. */
  get handBackInS(): number | null {
    return this.handBackAtMs === null ? null : Math.max(0, (this.handBackAtMs - this.clock.nowMs()) / 1000);
  }

  /** How the heater was found is on disk before anything on it changes, and an earlier record is never replaced. */
  async takeOver(): Promise<GuardedHeater> {
    const { heater, journal } = this;
    if (!journal.job.takenOver) {
      const { id, name, simulated } = heater.info;
      const at = new Date(this.clock.nowMs()).toISOString();
      const takenOver = { at, snapshot: await heater.snapshot() };
      await journal.commit({ takenOver, heater: { id, name }, simulated: simulated || journal.job.simulated });
      journal.event('taken-over', `The state and settings of ${name} were recorded, and it was switched off.`);
    }
    const guarded = this.hold();
    this.handBackWithin(0);
    await heater.takeControl();
    this.keep();
    return guarded;
  }

  /** Guards a heater that is already taken over, as after a crash. A new guard trusts nothing from before. */
  hold(): GuardedHeater {
    const { heater } = this;
    const read = async (): Promise<Reading> => {
      const reading = await heater.read();
      return heater.info.switching === 'manual' ? { ...reading, switchedOn: this.toldOn } : reading;
    };
    const [switchOn, switchOff] = [heater.switchOn.bind(heater), heater.switchOff.bind(heater)];
    this.guarded = new GuardedHeater(
      { info: heater.info, read, switchOn, switchOff },
      this.journal.job.tank,
      this.clock,
    );
    return this.guarded;
  }

  keep(): void {
    this.handBackAtMs = null;
    this.problem = null;
  }

  handBackWithin(waitS: number): void {
    this.handBackAtMs = Math.min(this.handBackAtMs ?? Number.POSITIVE_INFINITY, this.clock.nowMs() + waitS * 1000);
  }

  /** The technician says that every switch is now as it was asked to be. */
  noteSwitched(): void {
    for (const { element, commandedW } of this.guarded?.state.switches ?? []) {
      this.toldOn = { ...this.toldOn, [element]: commandedW > 0 };
    }
  }

  /** Whether the time has come, with the elements off. A heater that is switched by hand waits for the technician. */
  isHandBackDue(): boolean {
    if (!this.guarded || this.handBackAtMs === null || this.heater.info.switching === 'manual') return false;
    const overdueS = (this.clock.nowMs() - this.handBackAtMs) / 1000;
    return overdueS >= (this.guarded.state.switches.every(isConfirmedOff) ? 0 : WAITS_FOR_OFF_S);
  }

  /** Never rejects: a failure is kept in `problem`, and the heater stays held so that it is tried again. */
  async handBack(patienceS: number): Promise<void> {
    const { heater, clock, journal } = this;
    const { takenOver, tank } = journal.job;
    if (!takenOver) return;
    try {
      this.outcome = await restoreHeater({ heater, snapshot: takenOver.snapshot, tank, clock, patienceS });
    } catch (error) {
      this.problem = { code: 'hand-back-failed', detail: messageOf(error) };
      return;
    }
    this.guarded = null;
    this.toldOn = { lower: null, upper: null };
    this.keep();
    journal.event('handed-back', this.notice ?? 'The heater is as it was found.');
    journal.save({ takenOver: null });
    await journal.settle();
  }
}
