import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { storeTarget } from '../../../main/install/store-target.ts';
import { UnknownOutcomeError } from '../../../main/install/target.ts';
import { UserError } from '../../../shared/errors.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { scratchFolder } from '../../support/paths.ts';

const place = vi.hoisted(() => ({ content: null, write: null }));

vi.mock('../../../main/heaters/connect-device.ts', () => ({
  contextFrom: () => ({}),
  connectDevice: async () => ({ identity: { id: 'relay', name: 'Relay' }, close: async () => undefined }),
}));
vi.mock('../../../main/heaters/stores/slots.ts', async () => {
  const { encodeText } = await import('../../../main/heaters/stores/stored-model.ts');
  const slot = { read: async () => place.content, write: (content) => place.write(content), encode: encodeText };
  return { openSlot: async () => ({ ...slot, close: async () => undefined }) };
});

function targetHolding(content) {
  place.content = content;
  const store = { link: { kind: 'shelly', url: 'http://127.0.0.1:1' }, at: 'model' };
  return storeTarget(store, join(scratchFolder(), 'receipts.json'));
}

it('a push whose answer is lost says so, and undo brings back what it replaced', async () => {
  const target = targetHolding("the owner's own");
  place.write = async (content) => {
    place.content = content;
    if (content !== "the owner's own") throw new UserError('unreachable', 'The link dropped.');
  };
  await expect(target.push(goodModelFile(), true)).rejects.toBeInstanceOf(UnknownOutcomeError);
  await target.undo();
  expect(place.content).toBe("the owner's own");
});

it('a push that the store did not take leaves nothing to undo', async () => {
  const target = targetHolding(null);
  place.write = async () => undefined;
  await expect(target.push(goodModelFile(), false)).rejects.toThrow(/did not read back/);
  expect((await target.preview(null)).revision).toBeNull();
});
