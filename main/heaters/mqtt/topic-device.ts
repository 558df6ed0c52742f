import { UserError } from '../../../shared/errors.ts';
import {
  type Channel,
  type ChannelValue,
  SENSOR_UNITS,
  type SensorUnit,
  standardValue,
} from '../../../shared/heater/channel.ts';
import { type LinkOf, linkAddress, type TopicSwitch } from '../../../shared/heater/link.ts';
import { jsonOrUndefined } from '../../../shared/parse.ts';
import {
  type Device,
  type DeviceContext,
  type DeviceIdentity,
  type DeviceSnapshot,
  leaseByTimeout,
  snapshotOfStates,
  switchesThatWereOn,
} from '../device.ts';
import { valueAtPath } from '../json-values.ts';
import { orClose } from '../link-errors.ts';
import { Broker, type Message } from './broker.ts';

/** Half as long again as ESPHome's default interval. */
const DEFAULT_STALE_AFTER_S = 90;
const FIRST_READING_TIMEOUTS = 3;
const MOST_TOPICS = 2000;

export interface SensorTopic {
  label: string;
  topic: string;
  path?: string;
  unit: SensorUnit;
}

export type SwitchTopics = TopicSwitch & { label: string };

/** Where a device's channels are. A preset may add to the maps as it learns of more. */
export interface TopicMap {
  sensors: Map<string, SensorTopic>;
  switches: Map<string, SwitchTopics>;
  availability?: { topic: string; offline: string };
  staleAfterS?: number;
  deviceTimeoutS?: number;
  handBackSwitches?: Record<string, string>;
}

const fieldOf = (text: string, path: string | undefined): unknown =>
  path === undefined ? text.trim() : valueAtPath(jsonOrUndefined(text), path);

/** A device that publishes in its own time, so each value is only as good as its age. */
export class TopicDevice implements Device {
  /** By topic, then by path, so that a message without a field does not erase or refresh it. */
  private readonly fields = new Map<string, Map<string | undefined, { value: unknown; liveAtMs: number }>>();
  /** Switches that were told to close and have not reported since: their old "off" proves nothing. */
  private readonly unanswered = new Set<string>();

  constructor(
    readonly identity: DeviceIdentity,
    private readonly broker: Broker,
    private readonly map: TopicMap,
    private readonly context: DeviceContext,
  ) {
    broker.onDisconnect(() => this.fields.clear());
  }

  take({ topic, text, retained }: Message): void {
    if (!this.fields.has(topic) && this.fields.size >= MOST_TOPICS) return;
    if (topic === this.map.availability?.topic && text.trim() === this.map.availability.offline) {
      for (const fields of this.fields.values()) for (const field of fields.values()) field.liveAtMs = -Infinity;
    }
    const switches = [...this.map.switches].filter(([, { stateTopic }]) => stateTopic === topic);
    const sensors = [...this.map.sensors.values()].filter((sensor) => sensor.topic === topic);
    const fields = this.fields.get(topic) ?? new Map();
    this.fields.set(topic, fields);
    for (const path of [undefined, ...sensors.map(({ path }) => path), ...switches.map(([, { path }]) => path)]) {
      const value = fieldOf(text, path);
      if (value !== undefined) fields.set(path, { value, liveAtMs: retained ? -Infinity : this.context.clock.nowMs() });
    }
    for (const [id, { path }] of switches)
      if (!retained && fieldOf(text, path) !== undefined) this.unanswered.delete(id);
  }

  async channels(wanted: string[]): Promise<Channel[]> {
    const haveReported = (): boolean => wanted.every((id) => this.valueFor(id) !== null);
    await this.broker.changes.until(haveReported, FIRST_READING_TIMEOUTS * this.context.timeoutMs);
    const sensors = [...this.map.sensors].map(([id, { label, unit }]): Channel => ({ id, label, kind: unit.kind }));
    const switches = [...this.map.switches].map(
      ([id, { label, meter, onPayload }]): Channel => ({
        id,
        label,
        kind: 'switch',
        meter,
        modulating: onPayload.includes('{watts}'),
        ...(onPayload.includes('{seconds}') ? { leased: true } : leaseByTimeout(this.map.deviceTimeoutS)),
      }),
    );
    return [...sensors, ...switches];
  }

  async read(ids: string[]): Promise<ChannelValue[]> {
    await this.broker.ready();
    if (this.isOffline()) {
      throw new UserError(
        'unreachable',
        `${this.identity.name} is offline, says its broker. Check its power and network.`,
      );
    }
    return ids.map((id) => this.valueFor(id));
  }

  snapshot(switchIds: string[]): Promise<DeviceSnapshot> {
    return snapshotOfStates(this, switchIds);
  }

  switchOn(id: string, leaseS: number, powerW: number): Promise<void> {
    const payload = this.switchNamed(id)
      .onPayload.replaceAll('{seconds}', String(Math.max(1, Math.floor(leaseS))))
      .replaceAll('{watts}', String(Math.round(powerW)));
    return this.command(id, payload, true);
  }

  switchOff(id: string): Promise<void> {
    return this.command(id, this.switchNamed(id).offPayload, false);
  }

  async restore(snapshot: DeviceSnapshot): Promise<void> {
    for (const id of switchesThatWereOn(snapshot, this.map.handBackSwitches)) {
      const { handBackPayload, onPayload } = this.switchNamed(id);
      await this.command(id, handBackPayload ?? onPayload, true);
    }
  }

  close(): Promise<void> {
    return this.broker.close();
  }

  private async command(id: string, payload: string, on: boolean): Promise<void> {
    if (on && this.valueFor(id) !== true) this.unanswered.add(id);
    await this.broker.publish(this.switchNamed(id).commandTopic, payload);
    await this.broker.changes.until(() => this.valueFor(id) === on, this.context.timeoutMs / 4);
  }

  private switchNamed(id: string): SwitchTopics {
    const found = this.map.switches.get(id);
    if (!found) throw new UserError('input', `${this.identity.name} has no switch "${id}". Check the profile.`);
    return found;
  }

  private isFresh(liveAtMs: number): boolean {
    return this.context.clock.nowMs() - liveAtMs <= (this.map.staleAfterS ?? DEFAULT_STALE_AFTER_S) * 1000;
  }

  private availability(): unknown {
    return this.map.availability && this.fields.get(this.map.availability.topic)?.get(undefined)?.value;
  }

  private isOffline(): boolean {
    return this.availability() !== undefined && this.availability() === this.map.availability?.offline;
  }

  private isAlive(): boolean {
    if (this.availability() !== undefined) return !this.isOffline();
    return [...this.fields.values()].some((fields) => this.isFresh(fields.get(undefined)?.liveAtMs ?? -Infinity));
  }

  private valueFor(id: string): ChannelValue {
    const sensor = this.map.sensors.get(id);
    if (sensor) {
      const field = this.fields.get(sensor.topic)?.get(sensor.path);
      return field && this.isFresh(field.liveAtMs) ? standardValue(field.value, sensor.unit) : null;
    }
    // A switch reports only when it changes, so its last word stands for as long as the device is alive.
    const topics = this.map.switches.get(id);
    if (!topics || this.unanswered.has(id) || !this.isAlive()) return null;
    const state = String(this.fields.get(topics.stateTopic)?.get(topics.path)?.value).toLowerCase();
    if (state === topics.onState.toLowerCase()) return true;
    return state === topics.offState.toLowerCase() ? false : null;
  }
}

export async function connectFreeTopics(link: LinkOf<'mqtt'>, context: DeviceContext): Promise<Device> {
  const sensors = Object.entries(link.sensors);
  const switches = Object.entries(link.switches);
  const map: TopicMap = {
    ...link,
    sensors: new Map(sensors.map(([id, sensor]) => [id, { ...sensor, label: id, unit: SENSOR_UNITS[sensor.unit] }])),
    switches: new Map(switches.map(([id, topics]) => [id, { ...topics, label: id }])),
  };
  const topics = [
    ...switches.map(([, { stateTopic }]) => stateTopic).sort(),
    ...sensors.map(([, { topic }]) => topic).sort(),
  ];
  const identity = { id: `${linkAddress(link)}/${topics.at(0) ?? ''}`, name: `MQTT device at ${linkAddress(link)}` };
  const broker = await Broker.connect(link, context);
  return orClose(broker, async () => {
    const device = new TopicDevice(identity, broker, map, context);
    broker.onMessage((message) => device.take(message));
    await broker.subscribe([...topics, ...(link.availability ? [link.availability.topic] : [])]);
    return device;
  });
}
