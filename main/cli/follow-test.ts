import { createInterface } from 'node:readline';
import { messageOf } from '../../shared/errors.ts';
import { type TestCommand, type TestStatus, testCommandSchema } from '../../shared/procedure/test-runner.ts';
import type { Station } from '../station/station.ts';
import type { Clock } from '../system/clock.ts';
import { printNote } from './output.ts';

/** How long a heater that has stopped answering is waited for, to hand it back, before the command gives up. */
const WAITS_TO_HAND_BACK_S = 120;

export interface FollowOptions {
  /** Someone is at the keyboard: typed commands are taken, and a pause waits for one. */
  attended: boolean;
  skipFlush: boolean;
}

/** Answers a test's questions from the flags and the keyboard, until nothing more can be done in this run. */
export class TestFollower {
  private station: Station | null = null;
  private isListening = false;
  private answered = '';
  private leavingSinceMs: number | null = null;
  private leave: () => void = () => undefined;

  constructor(
    private readonly clock: Clock,
    private readonly options: FollowOptions,
  ) {}

  async follow(station: Station, interrupted: AbortSignal): Promise<void> {
    const left = new Promise<void>((resolve) => {
      this.leave = resolve;
    });
    this.station = station;
    interrupted.addEventListener('abort', this.leave);
    if (interrupted.aborted) return;
    const keyboard = this.options.attended ? createInterface({ input: process.stdin }) : null;
    this.isListening = keyboard !== null;
    keyboard?.on('line', (line) => this.obey(line.trim()));
    keyboard?.on('close', () => {
      this.isListening = false;
    });
    try {
      await Promise.race([left, station.released()]);
    } finally {
      this.station = null;
      keyboard?.close();
    }
  }

  onChange({ state, instruction, choices }: TestStatus): void {
    if (!this.station) return;
    if (instruction.code === 'flush' && this.options.skipFlush) this.answerOnce('go-on');
    const awaitsPerson = state === 'paused' || instruction.code === 'restore';
    if (state === 'running' || (this.isListening && (awaitsPerson || instruction.code === 'switch'))) {
      this.leavingSinceMs = null;
      return;
    }
    if (awaitsPerson && choices.includes('hand-back')) this.answerOnce('hand-back');
    this.leavingSinceMs ??= this.clock.nowMs();
    if (this.clock.nowMs() - this.leavingSinceMs > WAITS_TO_HAND_BACK_S * 1000) this.leave();
  }

  private answerOnce(command: TestCommand): void {
    if (this.answered === command) return;
    this.answered = command;
    // The test may have moved on by itself meanwhile.
    this.station?.command(command).catch(() => undefined);
  }

  private obey(line: string): void {
    const command = testCommandSchema.safeParse(line).data;
    if (command) this.station?.command(command).catch((error: unknown) => printNote(messageOf(error)));
    else if (line !== '')
      printNote(`"${line}" is not a command. Type one of: ${testCommandSchema.options.join(', ')}.`);
  }
}
