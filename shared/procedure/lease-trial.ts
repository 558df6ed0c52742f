import type { Judgement } from './wiring-check.ts';

/** When a call was sent and when it was answered, in seconds since the trial began. */
interface Call {
  fromS: number;
  toS: number;
}

/** An on-command, its repeats, and what the switch then showed. */
export interface LeaseTrial {
  leaseS: number;
  commands: Call[];
  looks: (Call & { on: boolean })[];
}

export type LeaseVerdict =
  | { kind: 'holds' | 'endless'; leaseS: number }
  | { kind: 'ends-early'; leaseS: number; afterS: number }
  | { kind: 'unknown' }
  | { kind: 'stuck' };

/** A timer, or its report, may be this share early or late. */
const TOLERANCE = 0.25;
const LEAST_LATENESS_S = 3;

export const expiryLimitS = (leaseS: number): number => leaseS + Math.max(LEAST_LATENESS_S, TOLERANCE * leaseS);

/** A device acts at some time within each call, so a slow link gives no verdict, never a wrong one. */
export function judgeLease({ leaseS, commands, looks }: LeaseTrial): LeaseVerdict {
  const lastOn = looks.findLast(({ on }) => on);
  const [first, latest] = [commands.at(0), commands.at(-1)];
  if (!first || !latest || !lastOn) return { kind: 'unknown' };
  const opened = looks.find(({ fromS, on }) => !on && fromS >= lastOn.toS && fromS >= latest.toS);
  if (!opened) {
    const isOverdue = lastOn.fromS >= latest.toS + expiryLimitS(leaseS) - 1;
    return isOverdue ? { kind: 'endless', leaseS } : { kind: 'unknown' };
  }
  const dueFromS = latest.fromS + (1 - TOLERANCE) * leaseS;
  if (opened.toS < dueFromS) return { kind: 'ends-early', leaseS, afterS: opened.toS - latest.fromS };
  const wasRenewed = commands.length > 1 && commands[1].toS < first.fromS + leaseS && lastOn.fromS > first.toS + leaseS;
  return wasRenewed ? { kind: 'holds', leaseS } : { kind: 'unknown' };
}

export const isDisproved = ({ kind }: LeaseVerdict): boolean => kind === 'endless' || kind === 'ends-early';

const UNLEASED = 'The link counts as having no timer: tests must be attended, and a controller cannot run on it.';

export function describeLease(verdict: LeaseVerdict): Judgement {
  switch (verdict.kind) {
    case 'holds':
      return { outcome: 'pass', message: `A lease of ${verdict.leaseS} s was renewed, and then ended by itself.` };
    case 'endless':
      return {
        outcome: 'warn',
        code: 'check-lease-fails',
        message: `A lease of ${verdict.leaseS} s did not end by itself. ${UNLEASED}`,
      };
    case 'ends-early': {
      const seen = `A lease of ${verdict.leaseS} s ended ${Math.round(verdict.afterS)} s after the last on-command`;
      return {
        outcome: 'warn',
        code: 'check-lease-fails',
        message: `${seen}: the timer does not restart, or is shorter than stated. ${UNLEASED}`,
      };
    }
    case 'stuck':
      return {
        outcome: 'fail',
        code: 'check-not-off',
        message: '"Off" was not confirmed. Switch the breaker off and look for a stuck relay.',
      };
    case 'unknown':
      return {
        outcome: 'skipped',
        code: 'check-incomplete',
        message: 'The switch could not be watched through a lease. Run the check again.',
      };
  }
}
