import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { ControllerClient } from '../../../main/controller/client/client.ts';
import { CONTROLLER_ROUTES } from '../../../shared/api/controller-routes.ts';
import { LONGEST_BOOST_S } from '../../../shared/control/override.ts';
import { ControllerRig, TOKEN } from '../../support/controller.ts';

let rig = null;
let client = null;
beforeEach(async () => {
  rig = await new ControllerRig().start();
  client = await rig.serve();
});
afterEach(() => rig.stop());

const nowS = () => rig.nowMs / 1000;
const override = () => rig.controller.status().override;
const patch = (body) => client.call('patchConfiguration', { body });
const send = (method, path, body, token = TOKEN) =>
  fetch(rig.server.url + path, { method, body, headers: { authorization: `Bearer ${token}` } });

async function restart(outageS) {
  await rig.cutPower(outageS);
  await rig.start();
  client = await rig.serve();
}

describe('boost and away', () => {
  test('the newest replaces the other, and either can be ended', async () => {
    expect(override()).toBeNull();
    const untilS = nowS() + 86_400;
    expect((await client.call('away', { body: { untilS } })).override).toEqual({ kind: 'away', untilS });
    expect((await (await send('POST', '/v1/boost')).json()).override.kind).toBe('boost');
    expect((await client.call('endOverride', {})).override).toBeNull();
    await restart(10);
    expect((await client.call('endOverride', {})).override).toBeNull();
  });

  test('outlive a power cut, and end by themselves, also while the controller is down', async () => {
    const untilS = nowS() + 600;
    await client.call('away', { body: { untilS } });
    await restart(60);
    expect(override()).toEqual({ kind: 'away', untilS });
    await rig.runFor(600);
    expect(rig.events.map(({ code }) => code)).toContain('override-ended');
    await client.call('boost', { body: {} });
    await restart(60);
    expect(override().kind).toBe('boost');
    await restart(LONGEST_BOOST_S);
    expect(override()).toBeNull();
  });

  test('away keeps the heat off, and a boost fills the tank and then ends', async () => {
    await client.call('away', { body: { untilS: nowS() + 7 * 86_400 } });
    await rig.runFor(600);
    const empty = await client.call('household', {});
    expect([rig.heatW, empty.next.why, empty.hotWater.leftL]).toEqual([0, expect.stringMatching(/return/), 0]);
    await client.call('boost', { body: {} });
    await rig.runFor(600);
    expect((await client.call('household', {})).next).toMatchObject({
      when: 'now',
      why: expect.stringMatching(/Boost/),
    });
    await rig.runFor(3 * 3600);
    const { override, hotWater } = await client.call('household', {});
    expect([override, hotWater.leftL / hotWater.fullL > 0.7]).toEqual([null, true]);
  });

  test('a boost passes through the guard', async () => {
    rig.alterReading = (reading) => ({ ...reading, nodesC: { lower: null, middle: null, upper: null } });
    await client.call('boost', { body: {} });
    await rig.runFor(120);
    expect([override().kind, rig.heatW, rig.controller.status().notices[0].severity]).toEqual(['boost', 0, 'alarm']);
  });

  test('a clock that is set back does not prolong a boost', async () => {
    await client.call('boost', { body: {} });
    rig.clockErrorMs = -400 * 86_400_000;
    expect(override()).toBeNull();
  });

  test('a time that has passed, milliseconds, a stray key and a boost while off are refused', async () => {
    for (const body of [{ untilS: nowS() - 1 }, { untilS: rig.nowMs }, { until: 1 }, {}])
      expect((await send('POST', '/v1/away', JSON.stringify(body))).status).toBe(400);
    expect((await send('POST', '/v1/boost', '{"hours":2}')).status).toBe(400);
    await patch({ settings: { mode: 'off' } });
    await expect(client.call('boost', { body: {} })).rejects.toThrow(/switched off/);
    expect(override()).toBeNull();
  });
});

describe('PATCH /v1/configuration', () => {
  test('changes only the keys that are given, at any depth', async () => {
    await patch({ settings: { timeZone: 'Europe/Berlin', band: { lowC: 44, highC: 50 } } });
    const before = await client.call('configuration', {});
    const after = await patch({ settings: { mode: 'off', band: { lowC: 45 } }, tariff: { basePricePerKWh: 0.3 } });
    expect(after).toEqual({
      settings: { ...before.settings, mode: 'off', band: { lowC: 45, highC: 50 } },
      tariff: { ...before.tariff, basePricePerKWh: 0.3 },
    });
    expect(after.settings.timeZone).toBe('Europe/Berlin');
  });

  test('replaces a tariff of another kind, and removes one by null', async () => {
    const slots = [{ startS: nowS(), durationS: 3600, pricePerKWh: 0.1 }];
    const { tariff } = await patch({ tariff: { kind: 'series', currency: 'EUR', slots } });
    expect([tariff.slots, tariff.periods, tariff.name]).toEqual([slots, undefined, undefined]);
    expect((await patch({ tariff: null })).tariff).toBeNull();
  });

  test('checks the merged whole, and changes nothing where that fails', async () => {
    const before = await client.call('configuration', {});
    await expect(patch({ settings: { band: { lowC: 60 } } })).rejects.toThrow(/settings\.band/);
    await expect(patch({ settings: { mod: 'off' } })).rejects.toThrow(/"mod"/);
    await expect(patch({ mode: 'off' })).rejects.toThrow(/"mode"/);
    expect(await client.call('configuration', {})).toEqual(before);
  });
});

test('JSON is refused past 64 levels, and brackets in text are no levels', async () => {
  const answer = await send('PUT', '/v1/model', '['.repeat(2 ** 20));
  expect([answer.status, (await answer.json()).error.message]).toEqual([400, expect.stringMatching(/64 levels/)]);
  const name = `\\"${'['.repeat(70)}`;
  expect((await patch({ tariff: { name } })).tariff.name).toBe(name);
});

describe("the household's token", () => {
  const issue = async () => (await client.call('issueHouseholdToken', {})).token;
  const summaryWith = (token) => new ControllerClient({ url: rig.server.url, token }).call('household', {});

  test('reads, boosts and sets away, and is refused on every other route', async () => {
    const token = await issue();
    const allowed = [];
    for (const { method, path } of Object.values(CONTROLLER_ROUTES)) {
      const { status } = await send(method, path, method === 'GET' ? undefined : '{}', token);
      if (status !== 403) allowed.push(`${method} ${path} ${status}`);
    }
    expect(allowed.sort()).toEqual([
      'DELETE /v1/override 200',
      'GET /v1/day 200',
      'GET /v1/history 200',
      'GET /v1/history.csv 200',
      'GET /v1/household 200',
      'GET /v1/status 200',
      'POST /v1/away 400',
      'POST /v1/boost 200',
    ]);
  });

  test('outlives a restart, can be shown again, and is not on the disk', async () => {
    expect(await client.call('householdToken', {})).toEqual({ issuedAtS: null, token: null });
    const token = await issue();
    await restart(10);
    expect((await summaryWith(token)).name).toBe(rig.info.name);
    expect((await client.call('householdToken', {})).token).toBe(token);
    expect(rig.controller.householdToken.show('a-later-token')).toMatchObject({ token: null });
    const files = readdirSync(rig.dataFolder, { recursive: true }).filter((name) => /\.(jsonl?|csv)$/.test(name));
    expect(files.filter((name) => readFileSync(join(rig.dataFolder, name), 'utf8').includes(token))).toEqual([]);
  });

  test('stops working once it is replaced or revoked', async () => {
    const [first, second] = [await issue(), await issue()];
    await expect(summaryWith(first)).rejects.toThrow(/refused the token/);
    await summaryWith(second);
    await client.call('revokeHouseholdToken', {});
    await expect(summaryWith(second)).rejects.toThrow(/refused the token/);
    await restart(10);
    await expect(summaryWith(second)).rejects.toThrow(/refused the token/);
  });
});
