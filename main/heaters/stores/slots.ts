import * as z from 'zod';
import { UserError } from '../../../shared/errors.ts';
import type { JsonValue } from '../../../shared/heater/heater.ts';
import type { BrokerLink, LinkOf, ModbusLink } from '../../../shared/heater/link.ts';
import { effectiveMap } from '../../../shared/heater/modbus-map.ts';
import { MODEL_BLOCK_WORDS, type ModelStore } from '../../../shared/heater/model-store.ts';
import { parseWith } from '../../../shared/parse.ts';
import { Changes } from '../changes.ts';
import type { DeviceContext } from '../device.ts';
import { fetchEntities } from '../home-assistant/entities.ts';
import { valueAtPath } from '../json-values.ts';
import { ShellyRefusal, ShellyRpc } from '../shelly/rpc.ts';
import { encodeBlock, encodeText, type StoredModel } from './stored-model.ts';

const NO_SUCH_KEY = -105;

/** One place that holds one value. Null is an empty place. */
export interface Slot {
  encode(model: StoredModel): JsonValue;
  read(): Promise<JsonValue>;
  write(content: JsonValue): Promise<void>;
  close(): Promise<void>;
}

function shellySlot(link: LinkOf<'shelly'>, key: string, context: DeviceContext): Slot {
  const rpc = new ShellyRpc(link, context);
  const unlessAbsent = (error: unknown): { value: null } => {
    if (error instanceof ShellyRefusal && error.code === NO_SUCH_KEY) return { value: null };
    throw error;
  };
  return {
    encode: encodeText,
    read: async () => ((await rpc.call('KVS.Get', { key }).catch(unlessAbsent)).value ?? null) as JsonValue,
    async write(value) {
      await (value === null
        ? rpc.call('KVS.Delete', { key }).catch(unlessAbsent)
        : rpc.call('KVS.Set', { key, value }));
    },
    close: async () => undefined,
  };
}

async function topicSlot(link: BrokerLink, topic: string, context: DeviceContext): Promise<Slot> {
  if (link.kind === 'mqtt' && Object.values(link.switches).some(({ commandTopic }) => commandTopic === topic)) {
    throw new UserError('input', `${topic} switches the heater. Choose a topic that nothing else uses.`);
  }
  const broker = await (await import('../mqtt/broker.ts')).Broker.connect(link, context);
  let held: string | null = null;
  broker.onMessage(({ text, retained }) => {
    if (retained) held = text;
  });
  return {
    encode: encodeText,
    // Only a new subscription shows what the broker really keeps, and an empty topic shows as silence.
    async read() {
      held = null;
      await broker.subscribe([topic]);
      await broker.changes.until(() => held !== null, context.timeoutMs / 4);
      await broker.unsubscribe(topic);
      return held;
    },
    write: (content) => broker.retain(topic, String(content ?? '')),
    close: () => broker.close(),
  };
}

async function registerSlot(link: ModbusLink, address: number, { timeoutMs }: DeviceContext): Promise<Slot> {
  const { sensors, switches } = effectiveMap(link);
  const holding = [
    ...Object.entries(sensors).filter(([, { table }]) => table === 'holding'),
    ...Object.entries(switches).filter(([, { control }]) => control !== 'coil'),
  ];
  const inTheWay = holding.find(([, entry]) => entry.address >= address && entry.address < address + MODEL_BLOCK_WORDS);
  if (inTheWay) {
    const block = `Registers ${address} to ${address + MODEL_BLOCK_WORDS - 1}`;
    throw new UserError('input', `${block} include the map's "${inTheWay[0]}". Choose a block that nothing else uses.`);
  }
  const connection = new (await import('../modbus/modbus-connection.ts')).ModbusConnection(link, timeoutMs);
  const wordsSchema = z.array(z.int().min(0).max(0xffff)).length(MODEL_BLOCK_WORDS);
  return {
    encode: encodeBlock,
    async read() {
      const words = await connection.read('holding', address, MODEL_BLOCK_WORDS);
      return words.some((word) => word !== 0) ? words : null;
    },
    write: (content) =>
      connection.write(
        address,
        parseWith(wordsSchema, content ?? Array(MODEL_BLOCK_WORDS).fill(0), 'The register block'),
      ),
    close: () => connection.close(),
  };
}

async function entitySlot(link: LinkOf<'home-assistant'>, id: string, context: DeviceContext): Promise<Slot> {
  const connection = await (await import('../home-assistant/connection.ts')).HomeAssistantConnection.open(
    link,
    context,
  );
  return {
    encode: encodeText,
    async read() {
      const entity = (await fetchEntities(connection)).find((other) => other.id === id);
      if (entity) return entity.state === '' || entity.state === 'unknown' ? null : entity.state;
      throw new UserError(
        'input',
        `${connection.what} has no entity "${id}". Create a text helper with a maximum length of 255.`,
      );
    },
    // A text entity on a device takes its new state only when the device has answered.
    async write(content) {
      const changes = new Changes();
      let changed = false;
      const unsubscribe = await connection.subscribe(
        { type: 'subscribe_events', event_type: 'state_changed' },
        ({ data }) => {
          changed ||= valueAtPath(data, 'entity_id') === id;
          changes.announce();
        },
      );
      const service = { domain: id.split('.')[0], service: 'set_value', target: { entity_id: id } };
      await connection.send({ type: 'call_service', ...service, service_data: { value: content ?? '' } });
      await changes.until(() => changed, context.timeoutMs / 4);
      await unsubscribe();
    },
    close: () => connection.close(),
  };
}

export async function openSlot({ link, at }: ModelStore, context: DeviceContext): Promise<Slot> {
  switch (link.kind) {
    case 'shelly':
      return shellySlot(link, at, context);
    case 'modbus':
    case 'modbus-rtu':
      return registerSlot(link, Number(at), context);
    case 'home-assistant':
      return entitySlot(link, at, context);
    case 'esphome-web':
      throw new UserError('input', "ESPHome's web server has no room for a model. Use MQTT or Home Assistant.");
    default:
      return topicSlot(link, at, context);
  }
}
