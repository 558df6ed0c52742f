import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod';
import { OUTBOX_PARTS, type OutboxChange, type OutboxView, type TestOutcome } from '../../../shared/api/outbox.ts';
import { UserError } from '../../../shared/errors.ts';
import { describedNoticeSchema, notice } from '../../../shared/notices/notice.ts';
import { type Clock, wallClock } from '../../system/clock.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { StoredFile } from '../../system/stored-file.ts';
import type { Host } from '../outgoing/host.ts';
import { readOrReport } from '../outgoing/settings-file.ts';
import { Courier, type Round } from './courier.ts';
import { HeartbeatCaller } from './heartbeat.ts';
import { messageFor, NoticeWatch, type OutgoingMessage, outgoingMessageSchema, TEST_NOTICE } from './messages.ts';
import { MqttLink, topicOf } from './mqtt-link.ts';
import { originOf, postToWebhook } from './webhook.ts';

const FAILING_AFTER_MS = 15 * 60_000;

const settingsSchema = z.object({
  /** Names this controller on a broker and in Home Assistant. */
  id: z.string().regex(/^[\da-f]{8}$/),
  webhook: OUTBOX_PARTS.webhook.nullable(),
  heartbeat: OUTBOX_PARTS.heartbeat.nullable(),
  mqtt: OUTBOX_PARTS.mqtt.nullable(),
  homeAssistant: OUTBOX_PARTS.homeAssistant.nullable(),
});
type Settings = z.output<typeof settingsSchema>;

const messages = z.array(outgoingMessageSchema);
/** What has been told and what still waits, so that a restart repeats nothing and loses nothing. */
const queueSchema = z.object({ told: z.array(describedNoticeSchema), webhook: messages, mqtt: messages });

/** Sends warnings and alarms to where the user named, with a heartbeat. Nothing here is ever waited for by control. */
export class Outbox {
  private readonly settingsFile: StoredFile<typeof settingsSchema>;
  private readonly queueFile: StoredFile<typeof queueSchema>;
  private readonly inTurn = oneAtATime();
  private readonly saveInTurn = oneAtATime();
  private settings: Settings = {
    id: randomBytes(4).toString('hex'),
    webhook: null,
    heartbeat: null,
    mqtt: null,
    homeAssistant: null,
  };
  private stored: z.output<typeof queueSchema> = { told: [], webhook: [], mqtt: [] };
  private phase: 'loaded' | 'open' | 'closed' = 'loaded';
  private watch = new NoticeWatch([]);
  private webhook?: Courier;
  private mqtt?: { link: MqttLink; courier: Courier };
  private heartbeat?: HeartbeatCaller;
  private failingSinceMs: number | null = null;

  /** `clock` paces what the outside world sees, so it is real time even beside a fast practice tank. */
  constructor(
    dataFolder: string,
    private readonly host: Host,
    private readonly clock: Clock = wallClock(),
  ) {
    this.settingsFile = new StoredFile(join(dataFolder, 'outbox.json'), settingsSchema);
    this.queueFile = new StoredFile(join(dataFolder, 'outbox-queue.json'), queueSchema);
  }

  async load(): Promise<void> {
    const report = (detail: string): void => this.host.raise(notice('outbox-lost', { values: { detail } }));
    this.settings = (await readOrReport(this.settingsFile, report)) ?? this.settings;
    this.stored =
      (await readOrReport(this.queueFile, (detail) => this.host.note('damaged-file', detail))) ?? this.stored;
    this.watch = new NoticeWatch(this.stored.told);
  }

  /** Called after each look at the heater. It only starts work, and waits for none. */
  tick(): void {
    this.open();
    if (this.phase === 'closed') return;
    this.heartbeat?.tick();
    this.mqtt?.link.tick();
    this.reportFailure();
    if (!this.webhook && !this.mqtt) return;
    const news = this.watch.news(this.host.status());
    if (news.length === 0) return;
    this.webhook?.post(news);
    this.mqtt?.courier.post(news);
    void this.saveQueue();
  }

  view(): OutboxView {
    const { id, webhook, heartbeat, mqtt, homeAssistant } = this.settings;
    return {
      webhook: webhook && {
        ...{ address: originOf(webhook.url), format: webhook.format },
        ...{ problem: this.webhook?.problem ?? null, waiting: this.webhook?.waiting.length ?? 0 },
      },
      heartbeat: heartbeat && {
        address: originOf(heartbeat.url),
        everyS: heartbeat.everyS,
        problem: this.heartbeat?.problem ?? null,
      },
      mqtt: mqtt && {
        ...{ address: mqtt.url, topic: topicOf(mqtt, id) },
        ...{
          problem: this.mqtt?.link.problem ?? this.mqtt?.courier.problem ?? null,
          waiting: this.mqtt?.courier.waiting.length ?? 0,
        },
      },
      homeAssistant,
    };
  }

  /** A destination that is new or replaced is told of what stands. */
  change(change: OutboxChange): Promise<OutboxView> {
    return this.inTurn(async () => {
      this.open();
      const before = this.settings;
      const { webhook = before.webhook, heartbeat = before.heartbeat, mqtt = before.mqtt } = change;
      const { homeAssistant = mqtt && before.homeAssistant } = change;
      if (homeAssistant && !mqtt)
        throw new UserError('input', 'Home Assistant is reached through an MQTT broker. Name that too.');
      await this.settingsFile.write({ id: before.id, webhook, heartbeat, mqtt, homeAssistant });
      this.settings = { id: before.id, webhook, heartbeat, mqtt, homeAssistant };
      this.host.clear('outbox-lost');
      this.host.note('outbox', `Where notices go has changed: ${Object.keys(change).join(', ')}.`);
      if (!this.webhook && !this.mqtt) this.watch = new NoticeWatch([]);
      const standing = (): OutgoingMessage[] =>
        this.watch.told.map((told) => messageFor('raised', told, this.host.status()));
      if (change.webhook !== undefined) this.openWebhook(standing());
      if (change.heartbeat !== undefined) this.openHeartbeat();
      if (change.mqtt !== undefined || change.homeAssistant !== undefined) {
        const { mqtt: old } = this;
        const staysPut =
          mqtt?.url === before.mqtt?.url && homeAssistant?.discoveryPrefix === before.homeAssistant?.discoveryPrefix;
        await old?.link.close(!staysPut);
        old?.courier.close();
        this.openMqtt(change.mqtt === undefined ? (old?.courier.waiting ?? []) : standing());
        await this.mqtt?.link.tried();
      }
      await this.saveQueue();
      return this.view();
    });
  }

  async test(): Promise<TestOutcome[]> {
    this.open();
    const message = messageFor('test', TEST_NOTICE, this.host.status());
    const tries = [
      ['webhook', this.webhook?.test(message)],
      ['mqtt', this.mqtt?.courier.test(message)],
      ['heartbeat', this.heartbeat?.call()],
    ] as const;
    const outcomes = tries.flatMap(
      ([destination, outcome]) => outcome?.then((problem) => ({ destination, problem })) ?? [],
    );
    if (outcomes.length === 0)
      throw new UserError('refused', 'There is nowhere to send a test. Name a webhook or a broker first.');
    return Promise.all(outcomes);
  }

  close(): Promise<void> {
    this.phase = 'closed';
    return this.inTurn(async () => {
      for (const part of [this.webhook, this.mqtt?.courier, this.heartbeat]) part?.close();
      await this.mqtt?.link.close(false);
      await this.saveInTurn(async () => undefined);
    });
  }

  /** Put off until the controller has started, so that a start that fails has told nobody it is there. */
  private open(): void {
    if (this.phase !== 'loaded') return;
    this.phase = 'open';
    this.openWebhook(this.stored.webhook);
    this.openMqtt(this.stored.mqtt);
    this.openHeartbeat();
  }

  private courier(waiting: OutgoingMessage[], send: Round['send']): Courier {
    const courier = new Courier(waiting, { send, clock: this.clock, onSent: () => void this.saveQueue() });
    courier.post([]);
    return courier;
  }

  private openWebhook(waiting: OutgoingMessage[]): void {
    const { webhook } = this.settings;
    this.webhook?.close();
    this.webhook = webhook
      ? this.courier(waiting, (message, signal) => postToWebhook(webhook, message, signal))
      : undefined;
  }

  private openMqtt(waiting: OutgoingMessage[]): void {
    const { id, mqtt, homeAssistant } = this.settings;
    const { host, clock } = this;
    const onConnect = (): void => this.mqtt?.courier.hurry();
    const link =
      mqtt && new MqttLink(mqtt, { id, discoveryPrefix: homeAssistant?.discoveryPrefix, host, clock, onConnect });
    this.mqtt = link ? { link, courier: this.courier(waiting, (message) => link.send(message)) } : undefined;
  }

  private openHeartbeat(): void {
    const { heartbeat } = this.settings;
    this.heartbeat?.close();
    this.heartbeat = heartbeat ? new HeartbeatCaller(heartbeat, this.clock) : undefined;
  }

  private reportFailure(): void {
    const detail =
      this.webhook?.problem ?? this.mqtt?.link.problem ?? this.mqtt?.courier.problem ?? this.heartbeat?.problem;
    const nowMs = this.clock.nowMs();
    this.failingSinceMs = detail ? Math.min(this.failingSinceMs ?? nowMs, nowMs) : null;
    if (!detail) this.host.clear('notices-not-sent');
    else if (nowMs - (this.failingSinceMs ?? nowMs) >= FAILING_AFTER_MS)
      this.host.raise(notice('notices-not-sent', { values: { detail } }));
  }

  /** On a full disk the queue lives in memory, which is when its notices matter most. */
  private saveQueue(): Promise<void> {
    return this.saveInTurn(() => {
      const queue = {
        told: this.watch.told,
        webhook: this.webhook?.waiting ?? [],
        mqtt: this.mqtt?.courier.waiting ?? [],
      };
      return this.queueFile.write(queue).catch(() => undefined);
    });
  }
}
