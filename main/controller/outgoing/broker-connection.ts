import { randomBytes } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { IClientOptions, MqttClient } from 'mqtt';
import type { BrokerAccess } from '../../../shared/api/connection-fields.ts';
import { messageOf, UserError } from '../../../shared/errors.ts';
import { unreachable, within } from '../../heaters/link-errors.ts';
import type { Message } from '../../heaters/mqtt/broker.ts';
import { errorCode, readTextFile } from '../../system/files.ts';

const ANSWER_WITHIN_MS = 10_000;
const FAREWELL_WITHIN_MS = 2000;
const KEEP_ALIVE_S = 30;
const RETRY_MS = { first: 500, longest: 60_000 };
const LARGEST_MESSAGE_BYTES = 2 ** 20;
const REFUSED_CREDENTIALS = ['4', '5', '134', '135'];
const REFUSED_PROTOCOL = ['1', '132'];
const FIRST_REFUSAL_CODE = 128;

export interface BrokerSession {
  /** A steady one makes the broker end a dead connection, and send its will, before it accepts the next. */
  clientId?: string;
  will?: { topic: string; text: string };
  topics: string[];
  /** `retained` is also true for a live message that was sent to be retained, where the broker speaks MQTT 5. */
  onMessage(message: Message): void;
  onConnect?(): void;
}

/** Unlike a heater's link, it may start with the broker down: it keeps trying, and says why it is not connected. */
export class BrokerConnection {
  readonly what: string;
  problem: string | null = null;

  private client?: MqttClient;
  private isReady = false;
  private protocolVersion: 4 | 5 = 5;
  private attempt: Promise<void> = Promise.resolve();
  private nap = new AbortController();
  private isClosed = false;

  constructor(
    private readonly access: BrokerAccess,
    private readonly session: BrokerSession,
  ) {
    this.what = `the MQTT broker at ${access.url}`;
    void this.stayConnected();
  }

  get isConnected(): boolean {
    return this.isReady && this.client?.connected === true;
  }

  /** Tries at once where it is waiting to, and throws the reason where that fails. */
  async requireConnection(): Promise<MqttClient> {
    if (!this.isConnected) {
      this.nap.abort();
      await delay(0);
      await this.attempt;
    }
    if (this.client && this.isConnected) return this.client;
    throw new UserError('unreachable', this.problem ?? `The connection to ${this.what} is closed.`);
  }

  /** Resolves once the broker has it. Nothing is sent again later: that is the caller's choice. */
  async publish(topic: string, text: string, retain = false): Promise<void> {
    const client = this.client && this.isConnected ? this.client : await this.requireConnection();
    try {
      await within(ANSWER_WITHIN_MS, this.what, client.publishAsync(topic, text, { qos: 1, retain }));
    } catch (error) {
      if (REFUSED_CREDENTIALS.includes(errorCode(error) ?? ''))
        throw new UserError(
          'unreachable',
          `Writing to ${topic} is not allowed by ${this.what}. Check its access list.`,
        );
      client.stream.destroy();
      throw unreachable(this.what, error);
    }
  }

  /** `farewell` is retained first, by topic, since a polite end sends no will. */
  async close(farewell: Record<string, string> = {}): Promise<void> {
    this.isClosed = true;
    this.nap.abort();
    const { client } = this;
    if (client && this.isConnected) {
      const sent = Object.entries(farewell).map(([topic, text]) =>
        client.publishAsync(topic, text, { qos: 1, retain: true }),
      );
      await within(
        FAREWELL_WITHIN_MS,
        this.what,
        Promise.all(sent).then(() => client.endAsync()),
      ).catch(() => undefined);
    }
    client?.end(true);
    client?.stream.destroy();
  }

  private async stayConnected(): Promise<void> {
    for (let pauseMs = RETRY_MS.first; !this.isClosed; pauseMs = Math.min(2 * pauseMs, RETRY_MS.longest)) {
      const startMs = performance.now();
      this.attempt = this.connect().catch((error: unknown) => {
        this.problem = this.describe(error);
      });
      await this.attempt;
      const { client } = this;
      if (client && this.isConnected) {
        await new Promise<void>((resolve) => client.once('close', resolve));
        this.problem = `The connection to ${this.what} was lost.`;
      }
      this.isReady = false;
      client?.end(true);
      if (performance.now() - startMs > RETRY_MS.longest) pauseMs = RETRY_MS.first;
      this.nap = new AbortController();
      if (!this.isClosed) await delay(pauseMs, undefined, { signal: this.nap.signal }).catch(() => undefined);
    }
  }

  private async connect(): Promise<void> {
    const [{ default: mqtt }, options] = await Promise.all([import('mqtt'), this.clientOptions()]);
    if (this.isClosed) return;
    const client = mqtt.connect(this.access.url, options);
    this.client = client;
    client.on('message', (topic, payload, { retain }) => {
      if (payload.length <= LARGEST_MESSAGE_BYTES)
        this.session.onMessage({ topic, text: payload.toString(), retained: retain });
    });
    try {
      await new Promise((resolve, reject) => {
        client.on('connect', resolve).on('error', reject);
        client.on('close', () => reject(new Error('it closed the connection')));
      });
    } catch (error) {
      if (this.protocolVersion === 4 || !REFUSED_PROTOCOL.includes(errorCode(error) ?? '')) throw error;
      client.end(true);
      this.protocolVersion = 4;
      return this.connect();
    }
    await this.subscribe(client);
    this.isReady = true;
    this.problem = null;
    this.session.onConnect?.();
  }

  private async clientOptions(): Promise<IClientOptions> {
    const { username, password, caFile } = this.access;
    const { clientId = `tankfit-${randomBytes(6).toString('hex')}`, will } = this.session;
    return {
      ...{ clientId, username, password, protocolVersion: this.protocolVersion },
      ca: caFile && (await readTextFile(caFile)),
      will: will && { topic: will.topic, payload: will.text, qos: 1, retain: true },
      keepalive: KEEP_ALIVE_S,
      connectTimeout: ANSWER_WITHIN_MS,
      reconnectPeriod: 0,
      // The broker then keeps a larger message to itself.
      properties: { maximumPacketSize: LARGEST_MESSAGE_BYTES },
    };
  }

  private async subscribe(client: MqttClient): Promise<void> {
    const { topics } = this.session;
    if (topics.length === 0) return;
    const grants = await within(ANSWER_WITHIN_MS, this.what, client.subscribeAsync(topics, { qos: 0, rap: true }));
    const refused = grants.find(({ qos }) => qos >= FIRST_REFUSAL_CODE);
    if (refused)
      throw new UserError(
        'unreachable',
        `Reading ${refused.topic} is not allowed by ${this.what}. Check its access list.`,
      );
  }

  private describe(error: unknown): string {
    if (!REFUSED_CREDENTIALS.includes(errorCode(error) ?? '')) return messageOf(unreachable(this.what, error));
    return `The user name or the password was refused by ${this.what}. Set them again.`;
  }
}
