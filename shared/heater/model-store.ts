import * as z from 'zod';
import { UserError } from '../errors.ts';
import { parseWith } from '../parse.ts';
import { type DeviceLink, deviceLinkSchema, type LinkKind, linkAddress, topicSchema } from './link.ts';
import { devicesOf, type HeaterProfile } from './profile.ts';

export const MODEL_BLOCK_WORDS = 26;

export const STORE_NOTICE =
  "This stores the model's numbers for the owner's own automation. The device does not run the model.";

interface StoreKind {
  label: string;
  /** What `at` is, in the user's words. */
  atLabel: string;
  /** Empty where there is no safe guess. */
  defaultAt: string;
  atSchema: z.ZodType<string>;
}

export const STORE_KINDS = {
  kvs: {
    label: 'Shelly key-value store',
    atLabel: 'Key',
    defaultAt: 'tankfit.model',
    atSchema: z.string().regex(/^[!-~]{1,42}$/, 'must be a key of 1 to 42 characters, without spaces'),
  },
  topic: {
    label: 'Retained MQTT topic',
    atLabel: 'Topic',
    defaultAt: 'tankfit/model',
    atSchema: topicSchema.refine(
      (topic) => !/(^|\/)(cmnd|command|set|rpc)(\/|$)/i.test(topic),
      'must not be a command topic',
    ),
  },
  registers: {
    label: 'Modbus register block',
    atLabel: `First of ${MODEL_BLOCK_WORDS} holding registers`,
    defaultAt: '',
    atSchema: z
      .string()
      .refine(
        (at) => /^\d+$/.test(at) && Number(at) + MODEL_BLOCK_WORDS <= 65_536,
        'must be a register from 0 to 65510',
      ),
  },
  entity: {
    label: 'Home Assistant text entity',
    atLabel: 'Entity',
    defaultAt: 'input_text.tankfit_model',
    atSchema: z.string().regex(/^(input_text|text)\.\w+$/, 'must be a text entity, such as input_text.tankfit_model'),
  },
} satisfies Record<string, StoreKind>;

export type StoreKindName = keyof typeof STORE_KINDS;

export const STORE_KIND_OF_LINK: Record<LinkKind, StoreKindName | undefined> = {
  shelly: 'kvs',
  tasmota: 'topic',
  esphome: 'topic',
  mqtt: 'topic',
  'esphome-web': undefined,
  modbus: 'registers',
  'modbus-rtu': 'registers',
  'home-assistant': 'entity',
};

/** Every register of these heater controllers has a meaning, and some wear out their flash. */
export function storeKindOf(link: DeviceLink): StoreKindName | undefined {
  const hasNoRoom = 'preset' in link && link.preset !== undefined && link.preset !== 'practice-tank';
  return hasNoRoom ? undefined : STORE_KIND_OF_LINK[link.kind];
}

/** A place on another maker's device that holds a model: `at` is a key, a topic, a register or an entity. */
export const modelStoreSchema = z
  .object({ link: deviceLinkSchema, at: z.string() })
  .superRefine(({ link, at }, context) => {
    const kind = storeKindOf(link);
    const message = kind
      ? STORE_KINDS[kind].atSchema.safeParse(at).error?.issues[0].message
      : 'this device has no room for a model';
    if (message) context.addIssue({ code: 'custom', path: [kind ? 'at' : 'link'], message });
  });

export type ModelStore = z.output<typeof modelStoreSchema>;

/** All that undoing a push needs. Null stands for an empty place. */
export const storeReceiptSchema = z.object({
  version: z.literal(1),
  store: modelStoreSchema,
  previous: z.json(),
  written: z.json(),
});

export type StoreReceipt = z.output<typeof storeReceiptSchema>;

export const describeStore = ({ link, at }: ModelStore): string => `"${at}" at ${linkAddress(link)}`;

/** The places that a heater's own devices offer. `at` is empty where the user must name it. */
export function storesOf(profile: HeaterProfile): ModelStore[] {
  return [...devicesOf(profile).values()].flatMap((link) => {
    const kind = storeKindOf(link);
    return kind ? [{ link, at: STORE_KINDS[kind].defaultAt }] : [];
  });
}

const STORE_URL = /^(shelly|mqtts?|modbus|home-assistants?):\/\/(?:([^/@]*)@)?([^/?#@]+)\/?([^?#]*)(?:\?(.*))?$/;

export const isStoreUrl = (url: string): boolean => /^(shelly|mqtts?|modbus|home-assistants?):/.test(url);

/** Reads `shelly://HOST/KEY`, `mqtt[s]://[USER@]HOST/TOPIC`, `modbus://HOST/REGISTER` or `home-assistant[s]://HOST/ENTITY`. */
export function parseStoreUrl(url: string): ModelStore {
  const match = STORE_URL.exec(url);
  if (!match || match[2]?.includes(':')) {
    const example = 'such as shelly://192.168.1.20/tankfit.model, and keep any password in its environment variable';
    throw new UserError('input', `The address of the model store cannot be used. Give one ${example}.`);
  }
  const [, scheme, username, host, path, query] = match;
  const options = new Map(
    (query?.split('&') ?? []).map((pair) => [pair.split('=')[0], pair.slice(pair.indexOf('=') + 1)]),
  );
  const topic = options.get('tasmota');
  const broker = { url: `${scheme}://${host}`, username, caFile: options.get('ca') };
  const candidate = {
    shelly: { kind: 'shelly', url: `http://${host}` },
    mqtt: topic ? { kind: 'tasmota', ...broker, topic } : { kind: 'mqtt', ...broker },
    modbus: { kind: 'modbus', url: `modbus://${host}`, unitId: Number(options.get('unit') ?? 1) },
    'home-assistant': { kind: 'home-assistant', url: `${scheme.endsWith('ts') ? 'https' : 'http'}://${host}` },
  }[scheme.replace(/ts$/, 't')];
  const source = `${scheme}://${host}`;
  const link = parseWith(deviceLinkSchema, candidate, source);
  const at = path || STORE_KINDS[storeKindOf(link) ?? 'registers'].defaultAt;
  return parseWith(modelStoreSchema, { link, at }, source);
}
