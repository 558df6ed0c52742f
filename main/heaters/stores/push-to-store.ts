import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../../shared/errors.ts';
import type { JsonValue } from '../../../shared/heater/heater.ts';
import {
  describeStore,
  type ModelStore,
  modelStoreSchema,
  type StoreReceipt,
} from '../../../shared/heater/model-store.ts';
import { requireDeployable } from '../../../shared/model-file/gate.ts';
import type { ModelFile } from '../../../shared/model-file/schema.ts';
import { checkModelTarget, type ModelTarget, type TargetCheck } from '../../../shared/model-file/target-check.ts';
import { parseWith } from '../../../shared/parse.ts';
import { connectDevice, contextFrom, type LinkOptions } from '../connect-device.ts';
import { openSlot, type Slot } from './slots.ts';
import { decodeBlock, decodeText, type StoredModel, storedModelOf } from './stored-model.ts';

export interface StorePreview {
  /** Null where the place is empty, or holds something else. */
  current: StoredModel | null;
  next: StoredModel;
  check: TargetCheck;
}

export interface StorePush {
  receipt: StoreReceipt;
  readBack: StoredModel;
}

export interface PushOptions extends LinkOptions {
  /** The user has seen the preview's reason, and wants to go on. */
  confirmed?: boolean;
  /** Awaited before the store is changed, since a link that then drops would take the old content with it. */
  keepReceipt?(receipt: StoreReceipt): Promise<void>;
}

function decode(content: JsonValue): StoredModel | null {
  if (typeof content === 'string') return decodeText(content);
  const isBlock =
    Array.isArray(content) && content.every((word) => Number.isInteger(word) && word === (Number(word) & 0xffff));
  return isBlock ? decodeBlock(content as number[]) : null;
}

async function withSlot<Result>(
  store: ModelStore,
  options: LinkOptions,
  work: (slot: Slot) => Promise<Result>,
): Promise<Result> {
  const slot = await openSlot(parseWith(modelStoreSchema, store, 'The model store'), contextFrom(options));
  try {
    return await work(slot);
  } finally {
    await slot.close();
  }
}

/** A heater's id is made of its devices' ids, so a store on any of those devices belongs to that heater. */
async function targetOf(model: ModelFile, { link }: ModelStore, options: LinkOptions): Promise<ModelTarget> {
  const device = await connectDevice(link, options);
  await device.close();
  const { id, name } = device.identity;
  const isPart = (part: string): boolean => part === id || part.startsWith(id.endsWith('/') ? id : `${id}/`);
  const heaterId = model.heater?.id.split('+').some(isPart) ? model.heater.id : id;
  return { id: heaterId, name, simulated: device.simulator !== undefined };
}

function checkPush(model: ModelFile, target: ModelTarget, store: ModelStore, content: JsonValue): TargetCheck {
  const check = checkModelTarget(model, target);
  if (check.outcome === 'refused' || content === null || decode(content)) return check;
  const taken = `${describeStore(store)} holds something that is not a model this TankFit can read, which would be replaced.`;
  return { outcome: 'confirm', reason: check.outcome === 'confirm' ? `${check.reason} ${taken}` : taken };
}

/** Writes and reads back. Where the two differ, what was there before is put back. */
async function replace(slot: Slot, store: ModelStore, from: JsonValue, to: JsonValue): Promise<void> {
  await slot.write(to);
  if (isDeepStrictEqual(await slot.read(), to)) return;
  await slot.write(from);
  const outcome = isDeepStrictEqual(await slot.read(), from)
    ? 'It holds what it held before'
    : 'Its content is now in doubt';
  const remedy = 'Check that it is writable and large enough (a Home Assistant text needs a maximum length of 255).';
  throw new UserError('refused', `${describeStore(store)} did not read back as written. ${outcome}. ${remedy}`);
}

export function readStore(store: ModelStore, options: LinkOptions = {}): Promise<StoredModel | null> {
  return withSlot(store, options, async (slot) => decode(await slot.read()));
}

/** The old and the new values, and whether the push needs a confirmation. Changes nothing. */
export async function previewStore(
  model: ModelFile,
  store: ModelStore,
  options: LinkOptions = {},
): Promise<StorePreview> {
  const next = storedModelOf(requireDeployable(model));
  const content = await withSlot(store, options, (slot) => slot.read());
  return {
    current: decode(content),
    next,
    check: checkPush(model, await targetOf(model, store, options), store, content),
  };
}

export async function pushToStore(model: ModelFile, store: ModelStore, options: PushOptions = {}): Promise<StorePush> {
  const next = storedModelOf(requireDeployable(model));
  const target = await targetOf(model, store, options);
  return withSlot(store, options, async (slot) => {
    const previous = await slot.read();
    const check = checkPush(model, target, store, previous);
    if (check.outcome === 'refused') throw new UserError('refused', check.reason);
    if (check.outcome === 'confirm' && !options.confirmed) {
      throw new UserError('refused', `${check.reason} Confirm to go on, or choose another place.`);
    }
    const written = slot.encode(next);
    const receipt: StoreReceipt = { version: 1, store, previous, written };
    await options.keepReceipt?.(receipt);
    await replace(slot, store, previous, written);
    return { receipt, readBack: decode(written) ?? next };
  });
}

/** Puts back what a push replaced, unless something else has been stored since. Returns the model now held. */
export function undoPush(
  { store, previous, written }: StoreReceipt,
  options: LinkOptions = {},
): Promise<StoredModel | null> {
  return withSlot(store, options, async (slot) => {
    const current = await slot.read();
    if (isDeepStrictEqual(current, previous)) return decode(previous);
    if (!isDeepStrictEqual(current, written)) {
      throw new UserError('refused', `${describeStore(store)} has changed since that push, so it is left as it is.`);
    }
    await replace(slot, store, written, previous);
    return decode(previous);
  });
}
