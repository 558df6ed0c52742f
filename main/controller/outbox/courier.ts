import { messageOf } from '../../../shared/errors.ts';
import type { Clock } from '../../system/clock.ts';
import { HttpRefusal } from '../outgoing/request.ts';
import type { OutgoingMessage } from './messages.ts';

const RETRY_MS = { first: 5000, longest: 600_000 };
const LONGEST_RETRY_AFTER_MS = 3_600_000;
/** Past this the oldest go: by then they are history, and the newest say what stands. */
const MOST_WAITING = 100;
/** The receiver will never take this message, and it must not hold up the next. */
const REFUSED_FOR_GOOD = [400, 413, 422];

export interface Round {
  send(message: OutgoingMessage, signal: AbortSignal): Promise<void>;
  /** Paces the retries. */
  clock: Clock;
  /** After a message has left the queue. */
  onSent(): void;
}

/** Takes messages to one destination, in order, and tries each until it arrives. */
export class Courier {
  problem: string | null = null;

  private readonly ending = new AbortController();
  private nap = new AbortController();
  private isRunning = false;

  constructor(
    public waiting: OutgoingMessage[],
    private readonly round: Round,
  ) {}

  /** Returns at once. */
  post(messages: OutgoingMessage[]): void {
    this.waiting = [...this.waiting, ...messages].slice(-MOST_WAITING);
    if (messages.length > 0) this.nap.abort();
    if (!this.isRunning) void this.deliver();
  }

  /** One try, past the queue. Where it gets through, what waits follows at once. */
  async test(message: OutgoingMessage): Promise<string | null> {
    this.problem = await this.round.send(message, this.ending.signal).then(() => null, messageOf);
    if (this.problem === null) this.hurry();
    return this.problem;
  }

  hurry(): void {
    this.nap.abort();
  }

  close(): void {
    this.ending.abort();
    this.nap.abort();
  }

  private async deliver(): Promise<void> {
    const { signal } = this.ending;
    this.isRunning = true;
    for (let pauseMs = RETRY_MS.first; this.waiting.length > 0 && !signal.aborted; ) {
      const [message] = this.waiting;
      const failure = await this.round.send(message, signal).then(
        () => null,
        (error: unknown) => error,
      );
      if (signal.aborted && failure !== null) break;
      this.problem = failure === null ? null : messageOf(failure);
      const refusal = failure instanceof HttpRefusal ? failure : undefined;
      if (failure === null || REFUSED_FOR_GOOD.includes(refusal?.status ?? 0)) {
        this.waiting = this.waiting.filter((other) => other !== message);
        this.round.onSent();
        pauseMs = RETRY_MS.first;
        continue;
      }
      this.nap = new AbortController();
      const askedMs = Math.min(1000 * (refusal?.retryAfterS ?? 0), LONGEST_RETRY_AFTER_MS);
      await this.round.clock.sleep(Math.max(pauseMs, askedMs), this.nap.signal);
      pauseMs = Math.min(2 * pauseMs, RETRY_MS.longest);
    }
    this.isRunning = false;
  }
}
