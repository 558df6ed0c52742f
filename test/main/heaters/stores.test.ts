import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { contextFrom } from '../../../main/heaters/connect-device.ts';
import { previewStore, pushToStore, readStore, undoPush } from '../../../main/heaters/stores/push-to-store.ts';
import { openSlot } from '../../../main/heaters/stores/slots.ts';
import {
  decodeBlock,
  decodeText,
  encodeBlock,
  encodeText,
  storedModelOf,
} from '../../../main/heaters/stores/stored-model.ts';
import { parseStoreUrl, storeReceiptSchema } from '../../../shared/heater/model-store.ts';
import { failureOf, kept, open, PATIENT, steppedTank } from '../../support/links/basics.ts';
import { startHomeAssistant } from '../../support/links/home-assistant.ts';
import { run, startMosquitto } from '../../support/links/programs.ts';
import { SIMULATORS } from '../../support/links/simulators.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { fixture } from '../../support/paths.ts';

const MODEL = goodModelFile();
const NEWER = goodModelFile({ oneNode: { U: 1.5 } });
const simulated = async (kind) => kept(await SIMULATORS[kind](steppedTank().served, 0)).profile;

async function textHelper(max) {
  const home = kept(await startHomeAssistant());
  home.set('input_text.tankfit_model', 'unknown', { max });
  return {
    home,
    store: { link: home.link, at: 'input_text.tankfit_model' },
    options: { secrets: home.secrets, timeoutMs: 4000 },
  };
}

const STORES = {
  'Shelly KVS': async () => ({
    store: { link: (await simulated('shelly')).link, at: 'tankfit.model' },
    options: PATIENT,
    other: { mine: 1 },
  }),
  'a Modbus block': async () => ({
    store: { link: (await simulated('modbus')).link, at: '110' },
    options: PATIENT,
    other: Array(26).fill(7),
  }),
  'a retained topic on mosquitto': async () => ({
    store: parseStoreUrl(kept(await startMosquitto()).url),
    options: { timeoutMs: 4000 },
    other: 'mine',
  }),
  'a Home Assistant text': async () => ({ ...(await textHelper(255)), other: 'mine' }),
};

describe.each(Object.entries(STORES))('%s', (_, start) => {
  test('push, read back, and undo step by step to empty', async () => {
    const { store, options } = await start();
    const first = await pushToStore(MODEL, store, options);
    expect(first.readBack).toEqual(storedModelOf(MODEL));
    expect(await previewStore(NEWER, store, options)).toEqual({
      current: storedModelOf(MODEL),
      next: storedModelOf(NEWER),
      check: { outcome: 'allowed' },
    });
    const second = await pushToStore(NEWER, store, options);
    expect((await failureOf(undoPush(first.receipt, options))).message).toMatch(/has changed since/);
    await undoPush(storeReceiptSchema.parse(JSON.parse(JSON.stringify(second.receipt))), options);
    expect(await readStore(store, options)).toEqual(storedModelOf(MODEL));
    await undoPush(first.receipt, options);
    expect(await readStore(store, options)).toBeNull();
  });

  test("someone else's data is replaced only after a confirmation, and undo restores it", async () => {
    const { store, options, other } = await start();
    const slot = kept(await openSlot(store, contextFrom(options)));
    await slot.write(other);
    expect(await failureOf(pushToStore(MODEL, store, options))).toMatchObject({
      kind: 'refused',
      message: expect.stringMatching(/would be replaced/),
    });
    await undoPush((await pushToStore(MODEL, store, { ...options, confirmed: true })).receipt, options);
    expect(await slot.read()).toEqual(other);
  });
});

test('the gate: a failed model is left out, and a failed or simulated file never reaches a real device', async () => {
  const { home, store, options } = await textHelper(255);
  const confirmed = { ...options, confirmed: true };
  for (const model of [
    goodModelFile({ oneNode: { U: -1 }, threeNode: { U_m: -1 } }),
    goodModelFile({ simulated: true }),
  ]) {
    expect(await failureOf(pushToStore(model, store, confirmed))).toMatchObject({ kind: 'refused' });
  }
  expect(home.serviceCalls).toEqual([]);
  await pushToStore(goodModelFile({ threeNode: { U_m: -1 } }), store, options);
  expect(await readStore(store, options)).toMatchObject({ oneNode: { V: 0.156 }, threeNode: null });
});

test("a heater's own model needs no confirmation, and another heater's does", async () => {
  const [own, other] = [await simulated('shelly'), await simulated('shelly')];
  const { id, name } = (await open(own)).info;
  const model = { ...goodModelFile({ simulated: true }), heater: { id, name } };
  expect((await previewStore(model, { link: own.link, at: 'model' }, PATIENT)).check.outcome).toBe('allowed');
  expect((await failureOf(pushToStore(model, { link: other.link, at: 'model' }, PATIENT))).message).toMatch(
    /was fitted on/,
  );
});

test('a text helper that is too short fails the read-back', async () => {
  const { store, options } = await textHelper(100);
  expect((await failureOf(pushToStore(MODEL, store, options))).message).toMatch(
    /did not read back.*holds what it held before.*255/,
  );
});

test("a block never covers a switch's register, or a heater controller's settings", async () => {
  const { link } = await simulated('modbus');
  const messageAt = async (store) =>
    (await failureOf(pushToStore(MODEL, store, { ...PATIENT, confirmed: true }))).message;
  expect(await messageAt({ link, at: '1' })).toMatch(/include the map's "upperElement"/);
  expect(await messageAt({ link: { ...link, preset: 'my-pv-elwa2' }, at: '100' })).toMatch(/no room for a model/);
  expect(await messageAt({ link, at: '190' })).toMatch(/Illegal data address/);
});

describe('the layouts', () => {
  const { text, block, receipt } = JSON.parse(readFileSync(fixture('formats/stored-model-v1.json'), 'utf8'));
  const stored = storedModelOf(MODEL);

  test('version 1 is written and read unchanged', () => {
    expect([encodeText(stored), encodeBlock(stored)]).toEqual([text, block]);
    expect([decodeText(text), decodeBlock(block)]).toEqual([stored, stored]);
    expect(storeReceiptSchema.parse(receipt).written).toBe(text);
  });

  test('any changed character or bit is noticed', () => {
    const texts = [...text].map(
      (character, at) => `${text.slice(0, at)}${character === '1' ? '2' : '1'}${text.slice(at + 1)}`,
    );
    const blocks = block.flatMap((word, at) =>
      Array.from({ length: 16 }, (_, bit) => block.with(at, word ^ (1 << bit))),
    );
    expect([...texts.map(decodeText), ...blocks.map(decodeBlock)].filter((model) => model !== null)).toEqual([]);
  });

  test("the longest numbers fit a Shelly's 253 characters, even with their quotes escaped", () => {
    const long = (parameters) => Object.fromEntries(Object.keys(parameters).map((name) => [name, 0.0000012345678]));
    const longest = encodeText({ simulated: false, oneNode: long(stored.oneNode), threeNode: long(stored.threeNode) });
    expect(JSON.stringify(longest).length).toBeLessThanOrEqual(253);
  });

  test("the documentation's Python reader accepts it", async () => {
    const page = readFileSync(new URL('../../../docs/links/model-stores.md', import.meta.url), 'utf8');
    const program = `${/```python\n(.*?)```/s.exec(page)[1]}\nimport sys\nprint(read_model(sys.argv[1])["three"][1])`;
    expect(await run('/usr/bin/python3', ['-c', program, text])).toBe('0.0932\n');
    await expect(run('/usr/bin/python3', ['-c', program, text.replace('0.0932', '0.0933')])).rejects.toThrow(/damaged/);
  });
});
