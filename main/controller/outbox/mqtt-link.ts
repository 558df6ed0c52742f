import type { NoticeBroker } from '../../../shared/api/outbox.ts';
import { messageOf } from '../../../shared/errors.ts';
import type { Clock } from '../../system/clock.ts';
import { HomeAssistantDevice } from '../home-assistant/device.ts';
import { BrokerConnection } from '../outgoing/broker-connection.ts';
import type { Host } from '../outgoing/host.ts';
import type { OutgoingMessage } from './messages.ts';

const HEARTBEAT_EVERY_MS = 60_000;

interface MqttParts {
  id: string;
  /** Absent without Home Assistant. */
  discoveryPrefix?: string;
  host: Host;
  clock: Clock;
  onConnect(): void;
}

export const topicOf = ({ topic }: NoticeBroker, id: string): string => topic ?? `tankfit/${id}`;

/** The controller on a broker: its availability, its heartbeat, its notices, and its device in Home Assistant. */
export class MqttLink {
  readonly topic: string;

  private readonly broker: BrokerConnection;
  private readonly device?: HomeAssistantDevice;
  private beatAtMs = Number.NEGATIVE_INFINITY;
  private refusal: string | null = null;

  constructor(
    settings: NoticeBroker,
    private readonly parts: MqttParts,
  ) {
    const { id, discoveryPrefix, host, clock } = parts;
    const topic = topicOf(settings, id);
    this.topic = topic;
    const retain = (where: string, text: string): void => this.offer(where, text, true);
    if (discoveryPrefix) this.device = new HomeAssistantDevice({ id, topic }, discoveryPrefix, { host, clock, retain });
    this.broker = new BrokerConnection(settings, {
      clientId: `tankfit-${id}`,
      will: { topic: `${topic}/availability`, text: 'offline' },
      topics: this.device?.topics ?? [],
      onMessage: (message) => this.device?.hear(message),
      onConnect: () => {
        this.refusal = null;
        this.device?.announce();
        retain(`${topic}/availability`, 'online');
        parts.onConnect();
      },
    });
  }

  get problem(): string | null {
    return this.broker.problem ?? this.refusal;
  }

  /** Resolves after a try to connect, whatever came of it. */
  async tried(): Promise<void> {
    await this.broker.requireConnection().catch(() => undefined);
  }

  send(message: OutgoingMessage): Promise<void> {
    return this.broker.publish(`${this.topic}/notices`, JSON.stringify(message));
  }

  tick(): void {
    if (!this.broker.isConnected) return;
    const { clock, host } = this.parts;
    this.device?.publishState();
    if (Math.abs(clock.nowMs() - this.beatAtMs) < HEARTBEAT_EVERY_MS) return;
    this.beatAtMs = clock.nowMs();
    this.offer(`${this.topic}/heartbeat`, JSON.stringify({ atS: Math.round(host.nowS()) }), false);
  }

  /** `removesDevice`: for good, and not merely until the next start. */
  close(removesDevice: boolean): Promise<void> {
    const emptied = removesDevice ? (this.device?.retainedTopics ?? []) : [];
    return this.broker.close({
      ...Object.fromEntries(emptied.map((topic) => [topic, ''])),
      [`${this.topic}/availability`]: 'offline',
    });
  }

  private offer(topic: string, text: string, retain: boolean): void {
    if (!this.broker.isConnected) return;
    this.broker.publish(topic, text, retain).catch((error: unknown) => {
      if (this.broker.isConnected) this.refusal = messageOf(error);
    });
  }
}
