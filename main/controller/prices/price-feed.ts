import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { type PriceFeedChange, type PriceFeedView, priceSourceSchema } from '../../../shared/api/price-feed.ts';
import { localMidnightS } from '../../../shared/control/local-time.ts';
import { slotEndS } from '../../../shared/control/tariff/prices.ts';
import { mergeSlots, pricedUntilS, recentSlots } from '../../../shared/control/tariff/renew-series.ts';
import { chargesSchema, type SeriesTariff, type Tariff } from '../../../shared/control/tariff/tariff.ts';
import { messageOf, UserError } from '../../../shared/errors.ts';
import { notice } from '../../../shared/notices/notice.ts';
import { HOUR_S } from '../../../shared/time.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { StoredFile } from '../../system/stored-file.ts';
import type { Host } from '../outgoing/host.ts';
import { ANSWER_WITHIN_MS } from '../outgoing/request.ts';
import { readOrReport } from '../outgoing/settings-file.ts';
import { openSupply } from './open-supply.ts';
import { type FreshPrices, readReplies } from './read-replies.ts';
import type { Supply } from './supply.ts';
import { Timetable } from './timetable.ts';

const LOOK_EVERY_S = 30;
/** Auctions are often an hour or two late, and nothing is lost by it. */
const LATE_AFTER_S = 2 * HOUR_S;
const WARN_WITHIN_S = 3 * HOUR_S;
const WHOLE_FETCH_MS = 45_000;

/** `charges` wait here for the source's first prices. From then on the tariff holds them. */
const settingsSchema = z.object({ source: priceSourceSchema.nullable(), charges: chargesSchema.nullable() });
type Settings = z.output<typeof settingsSchema>;

interface Feed {
  supply: Supply;
  timetable: Timetable;
  ending: AbortController;
  fetching: Promise<void> | null;
  fetchedAtS: number | null;
  problem: { sinceS: number; message: string } | null;
  /** Saves reading the same replies again. */
  last?: { key: string; fresh: FreshPrices };
}

/** Keeps the controller's tariff filled from one source. The tariff on disk is the last good prices. */
export class PriceFeed {
  private readonly file: StoredFile<typeof settingsSchema>;
  private readonly inTurn = oneAtATime();
  private settings: Settings = { source: null, charges: null };
  private feed: Feed | null = null;
  private lookedAtS = Number.NEGATIVE_INFINITY;

  constructor(
    dataFolder: string,
    private readonly host: Host,
    private readonly timeoutMs = ANSWER_WITHIN_MS,
  ) {
    this.file = new StoredFile(join(dataFolder, 'price-source.json'), settingsSchema);
  }

  async load(): Promise<void> {
    const report = (detail: string): void => this.host.raise(notice('price-source-lost', { values: { detail } }));
    this.settings = (await readOrReport(this.file, report)) ?? this.settings;
  }

  /** Called after each look at the heater. It only starts work, and waits for none. */
  tick(): void {
    const nowS = this.host.nowS();
    if (!this.settings.source) return;
    this.feed ??= this.openFeed();
    const { feed } = this;
    if (!feed || feed.fetching) return;
    const hasNews = feed.supply.hasNews?.() === true;
    if (!hasNews && Math.abs(nowS - this.lookedAtS) < LOOK_EVERY_S) return;
    this.lookedAtS = nowS;
    if (hasNews || feed.timetable.isDue(nowS, this.suppliedUntilS(feed))) void this.fetch(feed);
    else this.report(feed);
  }

  view(): PriceFeedView {
    const { feed, series, settings } = this;
    const untilS = pricedUntilS(series, this.host.nowS());
    return {
      source: settings.source && { kind: settings.source.kind, name: feed?.supply.name ?? '' },
      charges: (feed && !this.suppliedBy(feed) ? settings.charges : series?.charges) ?? null,
      currency: this.host.configuration().tariff?.currency ?? null,
      pricesUntilS: untilS > this.host.nowS() ? untilS : null,
      fetchedAtS: feed?.fetchedAtS ?? null,
      problem: feed?.problem?.message ?? null,
    };
  }

  /** A new source is tried at once. It is kept even where that fails, and the answer says why. */
  async change({ source, charges }: PriceFeedChange): Promise<PriceFeedView> {
    await this.inTurn(async () => {
      const settings = {
        source: source === undefined ? this.settings.source : source,
        charges: charges === undefined ? this.view().charges : charges,
      };
      if (charges && !settings.source && !this.series)
        throw new UserError('refused', 'Charges are added to spot prices. Name a source, or send prices, first.');
      await this.file.write(settings);
      this.settings = settings;
      this.host.clear('price-source-lost');
      if (source !== undefined) {
        await this.closeFeed();
        // A look at the heater may have opened the new feed while the old one closed.
        this.feed ??= this.openFeed();
        this.host.note(
          'price-source',
          this.feed ? `Prices now come from ${this.feed.supply.name}.` : 'Prices no longer renew themselves.',
        );
      }
      const series = this.feed ? this.suppliedBy(this.feed) : this.series;
      if (series && charges !== undefined) await this.store({ ...series, charges: charges ?? undefined });
    });
    return source ? this.fetchNow() : this.view();
  }

  async fetchNow(): Promise<PriceFeedView> {
    if (!this.feed) throw new UserError('refused', 'No price source is set. Name one first.');
    await this.fetch(this.feed);
    return this.view();
  }

  /** Prices sent by hand join those that are held, so that tomorrow's do not take today's away. */
  async add(sent: Tariff): Promise<PriceFeedView> {
    await this.inTurn(async () => {
      const { feed, series } = this;
      const held = series?.currency === sent.currency ? series : null;
      if (feed && (sent.kind !== 'series' || (series && !held))) {
        const needed = `only prices${series ? ` in ${series.currency}` : ''} can be added`;
        throw new UserError('refused', `While ${feed.supply.name} is the source, ${needed}. Remove the source first.`);
      }
      if (sent.kind !== 'series') return this.store(sent);
      const slots = mergeSlots(recentSlots(held?.slots ?? [], this.host.nowS()), sent.slots);
      const charges = sent.charges ?? (feed || held ? this.view().charges : null) ?? undefined;
      return this.store({ ...sent, name: feed?.supply.name ?? sent.name, slots, charges });
    });
    return this.view();
  }

  /** Resolves once no fetch is under way. */
  async settled(): Promise<void> {
    await this.feed?.fetching;
  }

  async close(): Promise<void> {
    this.settings = { ...this.settings, source: null };
    await this.inTurn(() => this.closeFeed());
  }

  private get series(): SeriesTariff | null {
    const { tariff } = this.host.configuration();
    return tariff?.kind === 'series' ? tariff : null;
  }

  private suppliedBy({ supply }: Feed): SeriesTariff | null {
    return this.series?.name === supply.name ? this.series : null;
  }

  private suppliedUntilS(feed: Feed): number {
    return pricedUntilS(this.suppliedBy(feed), this.host.nowS());
  }

  private openFeed(): Feed | null {
    if (!this.settings.source) return null;
    const supply = openSupply(this.settings.source);
    return {
      supply,
      timetable: new Timetable(supply.timing),
      ending: new AbortController(),
      fetching: null,
      fetchedAtS: null,
      problem: null,
    };
  }

  private async closeFeed(): Promise<void> {
    const { feed } = this;
    this.feed = null;
    this.host.clear('prices-late');
    feed?.ending.abort();
    await feed?.supply.close?.();
  }

  /** Never rejects. */
  private fetch(feed: Feed): Promise<void> {
    feed.fetching ??= this.renew(feed)
      .then(
        () => null,
        (error: unknown) => error,
      )
      .then((failure) => {
        const nowS = this.host.nowS();
        feed.fetching = null;
        feed.timetable.tried(nowS, failure);
        feed.problem =
          failure === null
            ? null
            : { sinceS: feed.problem?.sinceS ?? nowS, message: this.withoutSecret(messageOf(failure)) };
        if (feed === this.feed) this.report(feed);
      });
    return feed.fetching;
  }

  private async renew(feed: Feed): Promise<void> {
    const { supply, timetable, ending } = feed;
    const what = supply.name;
    if (supply.isPublic && this.host.speed() !== 1)
      throw new UserError('refused', `${what} is not asked while the clock runs fast. Set the speed to 1.`);
    const startS = this.host.nowS();
    const span = timetable.span(startS, this.suppliedUntilS(feed));
    const signal = AbortSignal.any([ending.signal, AbortSignal.timeout(WHOLE_FETCH_MS)]);
    const texts = await supply.fetch(span, { what, signal, timeoutMs: this.timeoutMs });
    const { timeZone } = this.host.configuration().settings;
    const calendar = { timeZone, zeroS: localMidnightS(startS, timeZone) };
    const key = JSON.stringify([calendar, texts]);
    if (feed.last?.key !== key) feed.last = { key, fresh: await readReplies(texts, supply, calendar) };
    const { fresh } = feed.last;
    if (!fresh.slots.some((slot) => slotEndS(slot) > startS))
      throw new UserError('unreachable', `${what} has no prices yet for the time that is due.`);
    await this.inTurn(async () => (feed === this.feed ? this.merge(feed, fresh) : undefined));
    feed.fetchedAtS = this.host.nowS();
    if (pricedUntilS(this.suppliedBy(feed), startS) < span.toS)
      throw new UserError('unreachable', `${what} has prices for only part of the time that is due.`);
  }

  private async merge(feed: Feed, { slots, currency }: FreshPrices): Promise<void> {
    const held = this.suppliedBy(feed);
    if (
      held &&
      currency !== undefined &&
      currency !== held.currency &&
      pricedUntilS(held, this.host.nowS()) > this.host.nowS()
    )
      throw new UserError(
        'input',
        `${feed.supply.name} now gives ${currency}, and the held prices are in ${held.currency}. They change over once those run out.`,
      );
    const kept = held && (currency ?? held.currency) === held.currency ? held.slots : [];
    const merged = mergeSlots(kept, slots);
    // Old prices go only when new ones come, or a file that is read each minute would be saved each hour.
    if (held && isDeepStrictEqual(recentSlots(merged, this.host.nowS()), recentSlots(kept, this.host.nowS()))) return;
    await this.store({
      ...{ version: 1, kind: 'series', name: feed.supply.name },
      currency: currency ?? this.host.configuration().tariff?.currency ?? '$',
      slots: recentSlots(merged, this.host.nowS()),
      charges: this.view().charges ?? undefined,
    });
  }

  private async store(tariff: Tariff): Promise<void> {
    await this.host.configure({ tariff });
  }

  private report(feed: Feed): void {
    const nowS = this.host.nowS();
    const isRunningOut = this.suppliedUntilS(feed) < nowS + WARN_WITHIN_S;
    if (!feed.problem || (!isRunningOut && nowS - feed.problem.sinceS < LATE_AFTER_S)) this.host.clear('prices-late');
    else
      this.host.raise(
        notice('prices-late', {
          severity: isRunningOut ? 'warning' : 'info',
          values: { detail: feed.problem.message },
        }),
      );
  }

  private withoutSecret(message: string): string {
    const { source } = this.settings;
    return source && 'token' in source ? message.replaceAll(source.token, '…') : message;
  }
}
