import { randomBytes } from 'node:crypto';
import { Socket } from 'node:net';
import mqtt, { type IClientOptions, type MqttClient } from 'mqtt';
import { UserError } from '../../../shared/errors.ts';
import { type BrokerLink, linkAddress, secretRequestFor } from '../../../shared/heater/link.ts';
import { errorCode, readTextFile } from '../../system/files.ts';
import { Changes } from '../changes.ts';
import type { DeviceContext } from '../device.ts';
import { noAnswer, orClose, unreachable, within } from '../link-errors.ts';
import { secretAdvice } from '../secrets.ts';

const RECONNECT_EVERY_MS = 1000;
const KEEP_ALIVE_S = 10;
const LARGEST_MESSAGE_BYTES = 2 ** 18;
const REFUSED_CREDENTIALS = ['4', '5', '134', '135'];
const SUBSCRIPTION_REFUSED = 128;

export interface Message {
  topic: string;
  text: string;
  /** From the broker's store, and so of unknown age. */
  retained: boolean;
}

async function clientOptions(link: BrokerLink, { secrets, timeoutMs }: DeviceContext): Promise<IClientOptions> {
  const [ca, cert, key] = await Promise.all(
    [link.caFile, link.certificateFile, link.keyFile].map((path) => path && readTextFile(path)),
  );
  return {
    clientId: `tankfit-${randomBytes(6).toString('hex')}`,
    username: link.username,
    password: link.username ? await secrets(secretRequestFor(link)) : undefined,
    ca,
    cert,
    key,
    keepalive: KEEP_ALIVE_S,
    connectTimeout: timeoutMs,
    reconnectPeriod: RECONNECT_EVERY_MS,
    reconnectOnConnackError: true,
    // A command that could not be sent must fail now, and not switch an element when the broker comes back.
    queueQoSZero: false,
  };
}

/** A connection to an MQTT broker that reconnects and subscribes again by itself. */
export class Broker {
  readonly what: string;
  /** Announced after each message, and when the connection comes or goes. */
  readonly changes = new Changes();
  private lastError?: Error;

  private constructor(
    private readonly client: MqttClient,
    private readonly link: BrokerLink,
    private readonly timeoutMs: number,
  ) {
    this.what = `the MQTT broker at ${linkAddress(link)}`;
    client.on('error', (error) => {
      this.lastError = error;
      this.changes.announce();
    });
    client.on('connect', () => {
      this.lastError = undefined;
      if (client.stream instanceof Socket) client.stream.setNoDelay();
      this.changes.announce();
    });
  }

  static async connect(link: BrokerLink, context: DeviceContext, will?: IClientOptions['will']): Promise<Broker> {
    const options = { ...(await clientOptions(link, context)), will };
    let client: MqttClient;
    try {
      client = mqtt.connect(link.url, options);
    } catch (error) {
      throw unreachable(`the MQTT broker at ${linkAddress(link)}`, error);
    }
    const broker = new Broker(client, link, context.timeoutMs);
    return orClose(broker, async () => {
      await broker.changes.until(() => client.connected || broker.lastError !== undefined, context.timeoutMs);
      broker.requireConnection();
      return broker;
    });
  }

  onMessage(listener: (message: Message) => void): void {
    this.client.on('message', (topic, payload, { retain }) => {
      if (payload.length > LARGEST_MESSAGE_BYTES) return;
      listener({ topic, text: payload.toString('utf8'), retained: retain });
      this.changes.announce();
    });
  }

  onReconnect(listener: () => void): void {
    this.client.on('connect', listener);
  }

  onDisconnect(listener: () => void): void {
    this.client.on('close', listener);
  }

  /** Gives a reconnection that is under way the time to finish. */
  async ready(): Promise<void> {
    await this.changes.until(() => this.client.connected, this.timeoutMs);
    this.requireConnection();
  }

  async subscribe(topics: string[]): Promise<void> {
    if (topics.length === 0) return;
    const grants = await this.send(() => this.client.subscribeAsync([...new Set(topics)]));
    const refused = grants.find(({ qos }) => qos === SUBSCRIPTION_REFUSED);
    if (refused)
      throw new UserError(
        'unreachable',
        `Reading ${refused.topic} is not allowed by ${this.what}. Check its access list.`,
      );
  }

  async unsubscribe(topic: string): Promise<void> {
    await this.send(() => this.client.unsubscribeAsync(topic));
  }

  /** Never retained, and never sent again later. */
  async publish(topic: string, text: string): Promise<void> {
    await this.send(() => this.client.publishAsync(topic, text, { qos: 0, retain: false }));
  }

  /** For data only: a retained command would switch the device again each time that it reconnects. */
  async retain(topic: string, text: string): Promise<void> {
    await this.send(() => this.client.publishAsync(topic, text, { qos: 1, retain: true }));
  }

  async close(): Promise<void> {
    // A polite end first, so that a last "off" is flushed.
    const { client } = this;
    await within(this.timeoutMs, this.what, client.endAsync(!client.connected)).catch(() => client.stream.destroy());
  }

  private async send<Result>(work: () => Promise<Result>): Promise<Result> {
    await this.ready();
    try {
      return await within(this.timeoutMs, this.what, work());
    } catch (error) {
      throw unreachable(this.what, error);
    }
  }

  private requireConnection(): void {
    if (this.client.connected) return;
    if (!this.lastError) throw noAnswer(this.what, this.timeoutMs);
    if (!REFUSED_CREDENTIALS.includes(errorCode(this.lastError) ?? '')) throw unreachable(this.what, this.lastError);
    const cause = this.link.username
      ? `The password of "${this.link.username}" was refused by ${this.what}.`
      : `A "username" and its password are needed for ${this.what}.`;
    throw new UserError('unreachable', `${cause} ${secretAdvice(secretRequestFor(this.link))}`);
  }
}
