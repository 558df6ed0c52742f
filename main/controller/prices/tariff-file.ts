import { unwatchFile, watchFile } from 'node:fs';
import { localMidnightS } from '../../../shared/control/local-time.ts';
import type { Tariff } from '../../../shared/control/tariff/tariff.ts';
import { messageOf } from '../../../shared/errors.ts';
import { notice } from '../../../shared/notices/notice.ts';
import { type PriceTerms, readPriceFile } from '../../import/read-price-file.ts';
import type { Host } from '../outgoing/host.ts';
import type { PriceFeed } from './price-feed.ts';

/** In real time. A file is read once it has been found the same twice. */
const LOOK_EVERY_MS = 1000;

/** The file of `--tariff`. It replaces the stored tariff at the start, and is sent again whenever it changes. */
export class TariffFile {
  private settling?: NodeJS.Timeout;

  constructor(
    private readonly path: string,
    private readonly terms: PriceTerms,
    private readonly host: Host,
    private readonly prices: PriceFeed,
  ) {}

  /** Beside a price source it only adds, or each start would throw the last good prices away. */
  async load(): Promise<void> {
    const tariff = await this.read();
    await (this.prices.view().source ? this.prices.add(tariff) : this.host.configure({ tariff }));
  }

  report(error: unknown): void {
    this.host.raise(notice('tariff-file-unread', { values: { detail: messageOf(error) } }));
  }

  /** Gives the function that ends the watch. */
  watch(): () => void {
    const reload = (): Promise<unknown> =>
      this.read()
        .then((tariff) => this.prices.add(tariff))
        .catch((error: unknown) => this.report(error));
    const onChange = (): void => {
      clearTimeout(this.settling);
      this.settling = setTimeout(reload, 1.5 * LOOK_EVERY_MS);
    };
    watchFile(this.path, { interval: LOOK_EVERY_MS, persistent: false }, onChange);
    return () => {
      unwatchFile(this.path, onChange);
      clearTimeout(this.settling);
    };
  }

  private async read(): Promise<Tariff> {
    const { timeZone } = this.host.configuration().settings;
    const calendar = { timeZone, zeroS: localMidnightS(this.host.nowS(), timeZone) };
    const { tariff, notes } = await readPriceFile(this.path, calendar, this.terms);
    for (const { code, message, nextStep } of notes) this.host.note(code, `${message} ${nextStep}`);
    return tariff;
  }
}
