import { localMidnightS, localTime, secondOfDay } from '../../../shared/control/local-time.ts';
import { HOUR_S } from '../../../shared/time.ts';
import { HttpRefusal } from '../outgoing/request.ts';
import { MARKET_ZONE, type Span, type Supply } from './supply.ts';

/** At its longest, a dead source is asked 48 times a day. aWATTar, the strictest, allows 100. */
const RETRY_S = { first: 300, longest: 1800 };
/** A seller may bar an address that keeps sending a wrong token. */
const AFTER_REFUSED_TOKEN_S = 3 * HOUR_S;
const LONGEST_RETRY_AFTER_S = 6 * HOUR_S;
/** Controllers must not all call in the same minute. */
const LONGEST_SPREAD_S = 600;

/** When a source is asked, and for which days. */
export class Timetable {
  private readonly spreadS = Math.random() * LONGEST_SPREAD_S;
  private triedAtS = Number.NEGATIVE_INFINITY;
  private waitS = 0;
  private failures = 0;

  constructor(private readonly timing: Supply['timing']) {}

  /** Until when a market has published prices by `nowS`. Any other source only owes the present one. */
  dueUntilS(nowS: number): number {
    if (!('publishedAt' in this.timing)) return nowS + 1;
    const isOut = localTime(nowS, MARKET_ZONE).secondOfDay >= secondOfDay(this.timing.publishedAt) + this.spreadS;
    return localMidnightS(nowS, MARKET_ZONE, isOut ? 2 : 1);
  }

  /** The days that lack prices; where none does, those that are out. */
  span(nowS: number, pricedUntilS: number): Span {
    const toS = this.dueUntilS(nowS);
    return { fromS: localMidnightS(pricedUntilS < toS ? pricedUntilS : nowS, MARKET_ZONE), toS };
  }

  isDue(nowS: number, pricedUntilS: number): boolean {
    // A clock that was set back must not put the next try off for as long.
    if (nowS >= this.triedAtS && nowS < this.triedAtS + this.waitS) return false;
    return 'everyS' in this.timing || pricedUntilS < this.dueUntilS(nowS);
  }

  /** `failure` is null after a try that brought all that is due. */
  tried(nowS: number, failure: unknown): void {
    this.triedAtS = nowS;
    this.failures = failure === null ? 0 : this.failures + 1;
    const backoffS = Math.min(RETRY_S.first * 2 ** Math.max(0, this.failures - 1), RETRY_S.longest);
    const askedS =
      failure instanceof HttpRefusal ? (failure.refusesCredentials ? AFTER_REFUSED_TOKEN_S : failure.retryAfterS) : 0;
    this.waitS = Math.max(
      'everyS' in this.timing ? this.timing.everyS : backoffS,
      Math.min(askedS, LONGEST_RETRY_AFTER_S),
    );
  }
}
