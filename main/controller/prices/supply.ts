import type { PriceOptions } from '../../../shared/control/tariff/price-options.ts';
import type { Exchange } from '../outgoing/request.ts';

/** Whole market days, in Unix seconds. */
export interface Span {
  fromS: number;
  toS: number;
}

/** A price source, ready to be asked. */
export interface Supply {
  /** Names the tariff too, so that prices are only ever merged with those of the same source. It holds no secret. */
  name: string;
  options: PriceOptions;
  /**
   * A day-ahead market is asked only for what is missing, once `publishedAt` (Central European time) has passed.
   * Anything else is looked at every `everyS`.
   */
  timing: { publishedAt: string } | { everyS: number };
  /** True where the address is the seller's own, which a fast clock must not call on. */
  isPublic?: boolean;
  /** One text for each page, day or entity. */
  fetch(span: Span, exchange: Exchange): Promise<string[]>;
  /** Whether something has arrived that `fetch` has not yet given. */
  hasNews?(): boolean;
  close?(): Promise<void>;
}

/** Every seller here delivers by the days of the coupled European auction: Britain's 23:00 is this zone's midnight. */
export const MARKET_ZONE = 'Europe/Berlin';
