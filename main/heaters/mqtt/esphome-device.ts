import { UserError } from '../../../shared/errors.ts';
import type { DeviceWarning } from '../../../shared/heater/channel.ts';
import { type Channel, sensorUnitNamed } from '../../../shared/heater/channel.ts';
import { type LinkOf, linkAddress } from '../../../shared/heater/link.ts';
import { jsonOrUndefined } from '../../../shared/parse.ts';
import type { Device, DeviceContext } from '../device.ts';
import { objectFrom, textFrom } from '../json-values.ts';
import { orClose } from '../link-errors.ts';
import { Broker, type Message } from './broker.ts';
import { TopicDevice, type TopicMap } from './topic-device.ts';

const MOST_ENTITIES = 500;

/** ESPHome's state topics carry bare numbers. Names and units come from its Home Assistant discovery messages. */
class EsphomeDevice extends TopicDevice {
  private readonly entities: TopicMap;
  private readonly withoutUnit = new Set<string>();
  private readonly announced = new Set<string>();

  constructor(
    broker: Broker,
    private readonly link: LinkOf<'esphome'>,
    context: DeviceContext,
  ) {
    const availability = { topic: `${link.topic}/status`, offline: 'offline' };
    const entities: TopicMap = { ...link, sensors: new Map(), switches: new Map(), availability };
    super({ id: `${linkAddress(link)}/${link.topic}`, name: link.topic }, broker, entities, context);
    this.entities = entities;
    for (const id of [...Object.keys(link.units ?? {}), ...Object.values(link.handBackSwitches ?? {})]) this.learn(id);
  }

  override take(message: Message): void {
    const config = message.topic.endsWith('/config') ? objectFrom(jsonOrUndefined(message.text)) : undefined;
    const id = this.entityAt(config ? textFrom(config.stat_t ?? config.state_topic) : message.topic);
    if (id !== undefined && !this.announced.has(id) && this.announced.size + this.withoutUnit.size < MOST_ENTITIES) {
      this.learn(id, textFrom(config?.name), config?.unit_of_meas ?? config?.unit_of_measurement);
      if (config) this.announced.add(id);
    }
    if (!config) super.take(message);
  }

  override async channels(wanted: string[]): Promise<Channel[]> {
    // A switch that is neither retained nor announced shows itself only once it has been switched.
    for (const id of wanted) if (id.startsWith('switch/') && !this.entities.switches.has(id)) this.learn(id);
    const channels = await super.channels(wanted);
    const unusable = wanted.find((id) => this.withoutUnit.has(id));
    if (unusable === undefined) return channels;
    throw new UserError(
      'input',
      `The unit of "${unusable}" is not known. Give it under "units" in the profile's link.`,
    );
  }

  warnings(): DeviceWarning[] {
    const unknown = [...this.withoutUnit].filter((id) => !this.announced.has(id));
    return unknown.length === 0
      ? []
      : [
          {
            code: 'unit-unannounced',
            message: `No unit is announced for ${unknown.join(', ')}. Give the units of those you need.`,
          },
        ];
  }

  private entityAt(stateTopic: string | undefined): string | undefined {
    const prefix = `${this.link.topic}/`;
    if (!stateTopic?.startsWith(prefix)) return undefined;
    return /^((?:sensor|switch)\/[^/]+)\/state$/.exec(stateTopic.slice(prefix.length))?.[1];
  }

  private learn(id: string, label: string = id.split('/')[1], announcedUnit?: unknown): void {
    const stateTopic = `${this.link.topic}/${id}/state`;
    if (id.startsWith('switch/')) {
      const words = { onPayload: 'ON', offPayload: 'OFF', onState: 'ON', offState: 'OFF' };
      this.entities.switches.set(id, { label, stateTopic, commandTopic: `${this.link.topic}/${id}/command`, ...words });
      return;
    }
    const unit = sensorUnitNamed(this.link.units?.[id] ?? announcedUnit);
    if (unit) this.entities.sensors.set(id, { label, topic: stateTopic, unit });
    this.withoutUnit[unit ? 'delete' : 'add'](id);
  }
}

export async function connectEsphome(link: LinkOf<'esphome'>, context: DeviceContext): Promise<Device> {
  const broker = await Broker.connect(link, context);
  return orClose(broker, async () => {
    const device = new EsphomeDevice(broker, link, context);
    broker.onMessage((message) => device.take(message));
    const topicsOf = (domain: string): string[] => [
      `${link.discoveryPrefix ?? 'homeassistant'}/${domain}/+/+/config`,
      `${link.topic}/${domain}/+/state`,
    ];
    await broker.subscribe([`${link.topic}/status`, ...topicsOf('sensor'), ...topicsOf('switch')]);
    return device;
  });
}
