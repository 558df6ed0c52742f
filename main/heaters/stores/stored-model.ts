import { crc32 } from 'node:zlib';
import * as z from 'zod';
import { MODEL_BLOCK_WORDS } from '../../../shared/heater/model-store.ts';
import type { ModelFile } from '../../../shared/model-file/schema.ts';
import { roundToDigits } from '../../../shared/numerics/basics.ts';
import { jsonOrUndefined } from '../../../shared/parse.ts';
import { THREE_NODE_NAMES } from '../../../shared/tank/parameters.ts';
import { bytesOf, wordsOf } from '../modbus/registers.ts';

const LAYOUT_VERSION = 1;
const SIGNIFICANT_DIGITS = 7;

const ONE_NODE_ORDER = ['V', 'U'] as const;

/** What fits in a store, in m³ and W/K. A model that is absent or failed the gate is null. */
export interface StoredModel {
  simulated: boolean;
  oneNode: Record<(typeof ONE_NODE_ORDER)[number], number> | null;
  threeNode: Record<(typeof THREE_NODE_NAMES)[number], number> | null;
}

export function storedModelOf({ simulated, oneNode, threeNode }: ModelFile): StoredModel {
  return { simulated, oneNode: oneNode?.parameters ?? null, threeNode: threeNode?.parameters ?? null };
}

const rounded = (value: number): number => roundToDigits(value, SIGNIFICANT_DIGITS);

function listed<Name extends string>(order: readonly Name[], values: Record<Name, number> | null): number[] | null {
  return values && order.map((name) => rounded(values[name]));
}

function named<Name extends string>(order: readonly Name[], values: number[] | null): Record<Name, number> | null {
  return (
    values && (Object.fromEntries(order.map((name, index) => [name, rounded(values[index])])) as Record<Name, number>)
  );
}

const textSchema = z.object({
  tankfit: z.literal(LAYOUT_VERSION),
  sim: z.boolean(),
  one: z.array(z.number()).length(ONE_NODE_ORDER.length).nullable(),
  three: z.array(z.number()).length(THREE_NODE_NAMES.length).nullable(),
});

const sealed = (head: string): string => `${head},"crc":"${crc32(head).toString(16).padStart(8, '0')}"}`;

/** One line of JSON, well inside a Shelly's 253 characters. The checksum covers all that precedes `,"crc"`. */
export function encodeText({ simulated, oneNode, threeNode }: StoredModel): string {
  const one = listed(ONE_NODE_ORDER, oneNode);
  const three = listed(THREE_NODE_NAMES, threeNode);
  return sealed(JSON.stringify({ tankfit: LAYOUT_VERSION, sim: simulated, one, three }).slice(0, -1));
}

/** Null for anything that is not an intact model in this layout. */
export function decodeText(text: string): StoredModel | null {
  const fields = textSchema.safeParse(jsonOrUndefined(text)).data;
  if (!fields || sealed(text.slice(0, text.lastIndexOf(',"crc"'))) !== text) return null;
  return {
    simulated: fields.sim,
    oneNode: named(ONE_NODE_ORDER, fields.one),
    threeNode: named(THREE_NODE_NAMES, fields.three),
  };
}

const BLOCK_MAGIC = 0x5446;
const FLAGS = { oneNode: 1, threeNode: 2, simulated: 4 };
const VALUES_AT_BYTE = 8;
const CHECKSUM_AT_BYTE = MODEL_BLOCK_WORDS * 2 - 4;

/** "TF", the version, flags, a spare word, ten float32 and a CRC-32, all with the high word first. */
export function encodeBlock({ simulated, oneNode, threeNode }: StoredModel): number[] {
  const flags = (oneNode ? FLAGS.oneNode : 0) | (threeNode ? FLAGS.threeNode : 0) | (simulated ? FLAGS.simulated : 0);
  const bytes = Buffer.concat([bytesOf([BLOCK_MAGIC, LAYOUT_VERSION, flags])], MODEL_BLOCK_WORDS * 2);
  const values = [...(listed(ONE_NODE_ORDER, oneNode) ?? [0, 0]), ...(listed(THREE_NODE_NAMES, threeNode) ?? [])];
  for (const [index, value] of values.entries()) bytes.writeFloatBE(value, VALUES_AT_BYTE + 4 * index);
  bytes.writeUInt32BE(crc32(bytes.subarray(0, CHECKSUM_AT_BYTE)), CHECKSUM_AT_BYTE);
  return wordsOf(bytes);
}

export function decodeBlock(words: number[]): StoredModel | null {
  const [magic, version, flags] = words;
  if (words.length !== MODEL_BLOCK_WORDS || magic !== BLOCK_MAGIC || version !== LAYOUT_VERSION) return null;
  const bytes = bytesOf(words);
  if (bytes.readUInt32BE(CHECKSUM_AT_BYTE) !== crc32(bytes.subarray(0, CHECKSUM_AT_BYTE))) return null;
  const values = [...ONE_NODE_ORDER, ...THREE_NODE_NAMES].map((_, index) =>
    bytes.readFloatBE(VALUES_AT_BYTE + 4 * index),
  );
  return {
    simulated: (flags & FLAGS.simulated) !== 0,
    oneNode: named(ONE_NODE_ORDER, flags & FLAGS.oneNode ? values : null),
    threeNode: named(THREE_NODE_NAMES, flags & FLAGS.threeNode ? values.slice(ONE_NODE_ORDER.length) : null),
  };
}
