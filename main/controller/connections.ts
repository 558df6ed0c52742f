import type { RouteHandlers } from '../../shared/api/controller-routes.ts';
import type { OUTBOX_ROUTES } from '../../shared/api/outbox.ts';
import type { PRICE_ROUTES } from '../../shared/api/price-feed.ts';
import { messageOf } from '../../shared/errors.ts';
import type { Clock } from '../system/clock.ts';
import { Outbox } from './outbox/outbox.ts';
import { type ControllerParts, type Host, hostOf } from './outgoing/host.ts';
import { PriceFeed } from './prices/price-feed.ts';

/** The outside world's time. Tests shorten it. */
export interface Patience {
  clock?: Clock;
  /** For a price source's reply. */
  timeoutMs?: number;
}

/** Everything by which a controller reaches out, other than to its heater. */
export class Connections {
  readonly host: Host;
  readonly prices: PriceFeed;
  readonly outbox: Outbox;

  private lastFault = '';

  constructor(
    dataFolder: string,
    controller: ControllerParts,
    controllerClock: Clock,
    { clock, timeoutMs }: Patience = {},
  ) {
    const host = hostOf(controller, controllerClock);
    this.host = host;
    this.prices = new PriceFeed(dataFolder, host, timeoutMs);
    this.outbox = new Outbox(dataFolder, host, clock);
  }

  async load(): Promise<void> {
    await this.prices.load();
    await this.outbox.load();
  }

  /** It runs inside the control loop, which a fault here must not stop. */
  tick(): void {
    for (const part of [this.outbox, this.prices]) {
      try {
        part.tick();
      } catch (error) {
        if (messageOf(error) !== this.lastFault) this.host.note('internal', `A connection failed. ${messageOf(error)}`);
        this.lastFault = messageOf(error);
      }
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.prices.close(), this.outbox.close()]);
  }

  handlers(): Pick<RouteHandlers, keyof typeof PRICE_ROUTES | keyof typeof OUTBOX_ROUTES> {
    const { prices, outbox } = this;
    return {
      priceFeed: () => prices.view(),
      changePriceFeed: ({ body }) => prices.change(body),
      addPrices: ({ body }) => prices.add(body.tariff),
      fetchPrices: () => prices.fetchNow(),
      outbox: () => outbox.view(),
      changeOutbox: ({ body }) => outbox.change(body),
      testOutbox: () => outbox.test(),
    };
  }
}
