import { messageOf } from '../../shared/errors.ts';
import type { Heater, HeaterSnapshot, Reading } from '../../shared/heater/heater.ts';
import { type HandBackOutcome, handBackFault, handBackFaultText } from '../../shared/procedure/hand-back.ts';
import type { Alarm } from '../../shared/procedure/vocabulary.ts';
import { isConfirmedOff } from '../../shared/safety/switches.ts';
import type { Clock } from '../system/clock.ts';
import { GuardedHeater } from './guarded-heater.ts';
import type { JobWriter } from './job-writer.ts';
import { Takeover } from './takeover.ts';

/** A relay that will not open must not keep the household from its hot water for longer than this. */
const WAITS_FOR_OFF_S = 90;

/** A heater while a test holds it: its guard, and when it is due to be handed back. */
export class HeldHeater {
  /** Null while the heater is in its own hands. */
  guarded: GuardedHeater | null = null;
  /** Why the heater could not be handed back. */
  problem: Alarm | null = null;

  private readonly takeover: Takeover;
  private handBackAtMs: number | null = null;
  /** Without a switch or a meter to read, the technician's word stands for one. */
  private toldOn: Reading['switchedOn'] = { lower: null, upper: null };

  constructor(
    private readonly heater: Heater,
    private readonly clock: Clock,
    private readonly jobWriter: JobWriter,
    /** The practice tank has no household to go without hot water. */
    readonly isOffExpected: boolean,
  ) {
    this.takeover = new Takeover(heater, clock, {
      asFound: () => jobWriter.job.takenOver?.snapshot ?? null,
      keep: (snapshot) => this.recordTakeover(snapshot),
      handedBack: (outcome) => this.recordHandBack(outcome),
    });
  }

  /** Null while no hand-back is due. */
  get handBackInS(): number | null {
    return this.handBackAtMs === null ? null : Math.max(0, (this.handBackAtMs - this.clock.nowMs()) / 1000);
  }

  async takeOver(): Promise<GuardedHeater> {
    const guarded = this.newGuard();
    // Should the takeover fail halfway, the heater is held and due back at once.
    await this.takeover.take(() => {
      this.guarded = guarded;
      this.handBackWithin(0);
    });
    this.keep();
    return guarded;
  }

  /** Guards a heater that is already taken over, as after a crash. */
  hold(): void {
    this.guarded = this.newGuard();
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
    await this.takeover.handBack(this.jobWriter.job.tank, patienceS).catch((error: unknown) => {
      this.problem = { code: 'hand-back-failed', detail: messageOf(error) };
    });
  }

  /** A new guard trusts nothing from before. */
  private newGuard(): GuardedHeater {
    const { heater } = this;
    const read = async (): Promise<Reading> => {
      const reading = await heater.read();
      return heater.info.switching === 'manual' ? { ...reading, switchedOn: this.toldOn } : reading;
    };
    const [switchOn, switchOff] = [heater.switchOn.bind(heater), heater.switchOff.bind(heater)];
    return new GuardedHeater({ info: heater.info, read, switchOn, switchOff }, this.jobWriter.job.tank, this.clock);
  }

  private async recordTakeover(snapshot: HeaterSnapshot): Promise<void> {
    const { jobWriter } = this;
    const { id, name, simulated } = this.heater.info;
    const takenOver = { at: new Date(this.clock.nowMs()).toISOString(), snapshot };
    await jobWriter.commit({ takenOver, heater: { id, name }, simulated: simulated || jobWriter.job.simulated });
    jobWriter.event('taken-over', `The state and settings of ${name} were recorded, and it was switched off.`);
  }

  private async recordHandBack(outcome: HandBackOutcome): Promise<void> {
    const { jobWriter } = this;
    const switchedOn = jobWriter.job.takenOver?.snapshot.switchedOn ?? { lower: null, upper: null };
    const fault = outcome === 'off' && this.isOffExpected ? null : handBackFault(outcome);
    this.guarded = null;
    this.toldOn = { lower: null, upper: null };
    this.keep();
    jobWriter.event('handed-back', fault ? handBackFaultText(fault) : 'The heater is as it was found.');
    jobWriter.save({ takenOver: null, handBack: { outcome, switchedOn } });
    await jobWriter.settle();
  }
}
