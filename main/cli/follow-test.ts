import { createInterface } from 'node:readline';
import { messageOf } from '../../shared/errors.ts';
import { type TestCommand, type TestStatus, testCommandSchema } from '../../shared/procedure/test-runner.ts';
import type { Alarm } from '../../shared/procedure/vocabulary.ts';
import { formatDuration } from '../../shared/tank/display.ts';
import { DAY_S } from '../../shared/time.ts';
import type { Station } from '../station/station.ts';
import type { Clock } from '../system/clock.ts';
import { printNote } from './output.ts';

/** How long a heater that answers is given to be handed back. */
const WAITS_TO_HAND_BACK_S = 120;
/** One that does not answer is off meanwhile, so leaving would leave the house cold. A simulator has no house. */
const WAITS_FOR_LINK_S = { real: DAY_S, simulated: 3600 };

export const isOfLink = ({ code }: Alarm): boolean => code === 'link-lost' || code === 'hand-back-failed';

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
  private wasLinkLost = false;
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

  onChange({ state, instruction, choices, alarms, heater }: TestStatus): void {
    if (!this.station) return;
    if (instruction.code === 'flush' && this.options.skipFlush) this.answerOnce('go-on');
    const awaitsPerson = state === 'paused' || instruction.code === 'restore';
    if (state === 'running' || (this.isListening && (awaitsPerson || instruction.code === 'switch'))) {
      this.leavingSinceMs = null;
      this.wasLinkLost = false;
      return;
    }
    if (awaitsPerson && choices.includes('hand-back')) this.answerOnce('hand-back');
    this.leavingSinceMs ??= this.clock.nowMs();
    const forLinkS = WAITS_FOR_LINK_S[heater.simulated ? 'simulated' : 'real'];
    if (!this.wasLinkLost && alarms.some(isOfLink)) {
      this.wasLinkLost = true;
      printNote(
        `Waiting up to ${formatDuration(forLinkS)} for the heater to answer, to hand it back. Ctrl+C gives up.`,
      );
    }
    const waitS = this.wasLinkLost ? forLinkS : WAITS_TO_HAND_BACK_S;
    if (this.clock.nowMs() - this.leavingSinceMs > waitS * 1000) this.leave();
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
