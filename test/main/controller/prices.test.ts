import { readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_CONTROL_SETTINGS } from '../../../shared/control/settings.ts';
import { hasPriceAt, priceAt } from '../../../shared/control/tariff/prices.ts';
import { PAPER_TARIFF } from '../../../shared/control/tariff/tariff.ts';
import { ControllerRig } from '../../support/controller.ts';
import { EVENTUALLY, failureOf, kept } from '../../support/links/basics.ts';
import { mqttPeer, startMosquitto } from '../../support/links/programs.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';
import { REPLIES, referenceSlots } from '../../support/price-replies.ts';
import { MARKET, PRICE_TOKEN, priceServer } from '../../support/price-server.ts';

const at = (iso) => Date.parse(`${iso}+02:00`) / 1000;
const HOUR_S = 3600;

async function started(startS = at('2026-06-01T18:00'), { timeoutMs = 20_000, ...serverOptions } = {}) {
  const rig = new ControllerRig({ startMs: 1000 * startS });
  const server = kept(await priceServer(() => rig.nowMs / 1000, serverOptions));
  await rig.start({ patience: { timeoutMs } });
  onTestFinished(() => rig.stop());
  await rig.controller.configure({ settings: { ...DEFAULT_CONTROL_SETTINGS, mode: 'thermostat', timeZone: MARKET } });
  const client = await rig.serve();
  return {
    ...{ rig, server, client },
    set: (source, charges) => client.call('changePriceFeed', { body: { source, charges } }),
    tariff: () => rig.controller.memory.configuration.tariff,
    late: () => rig.controller.status().notices.find(({ code }) => code === 'prices-late'),
    /** Time stands still while a reply is on its way. */
    async runFor(durationS) {
      for (let leftS = durationS; leftS > 0; leftS -= 150) {
        await rig.runFor(150);
        await rig.controller.connections.prices.settled();
      }
    },
  };
}

test.each([
  [{ kind: 'entsoe', area: 'DE-LU', token: PRICE_TOKEN }, 'EUR', 1, 1],
  [{ kind: 'nord-pool', area: 'SE3' }, 'EUR', 1, 2],
  [{ kind: 'energi-data-service', area: 'DK1' }, 'DKK', 7.46, 1],
  [{ kind: 'awattar', area: 'AT' }, 'EUR', 1, 1],
  [{ kind: 'octopus', tariffCode: 'E-1R-AGILE-24-10-01-C' }, 'GBP', 1, 3],
  [{ kind: 'tibber', token: PRICE_TOKEN }, 'EUR', 1, 1],
  [{ kind: 'home-assistant', token: PRICE_TOKEN, entities: ['sensor.price'] }, 'SEK', 1, 1],
])("$kind gives today's and tomorrow's prices", async (source, currency, factor, requests) => {
  const { rig, server, set, tariff } = await started();
  const view = await set({ ...source, url: server.url });
  expect(view).toMatchObject({ problem: null, currency, pricesUntilS: at('2026-06-03T00:00') });
  for (const { startS, price } of referenceSlots(at('2026-06-01T00:00'), view.pricesUntilS, 900, MARKET))
    expect(priceAt(tariff(), MARKET, startS)).toBeCloseTo(factor * price, 9);
  expect(server.requests).toHaveLength(requests);
  expect(JSON.stringify([view, rig.events, rig.controller.status(), tariff()])).not.toContain(PRICE_TOKEN);
});

test('a market is left alone until its hour, and is then asked for tomorrow only', async () => {
  const { server, set, runFor, tariff } = await started(at('2026-06-01T12:00'));
  await set({ kind: 'nord-pool', area: 'SE3', url: server.url }, { feePerKWh: 0.1, vatPercent: 25 });
  await runFor(0.95 * HOUR_S);
  expect(server.requests).toHaveLength(1);
  await runFor(HOUR_S);
  expect(server.requests.map(({ query }) => query.date)).toEqual(['2026-06-01', '2026-06-02']);
  expect(priceAt(tariff(), MARKET, at('2026-06-02T18:00'))).toBeCloseTo(0.5, 9);
});

test('a restart keeps the source and the prices, and asks for nothing', async () => {
  const { rig, server, set, runFor, tariff } = await started();
  await set({ kind: 'tibber', token: PRICE_TOKEN, url: server.url });
  const before = tariff();
  await rig.cutPower(60);
  await rig.start();
  await runFor(600);
  expect([tariff(), server.requests.length]).toEqual([before, 1]);
  expect(rig.controller.connections.prices.view().source).toEqual({ kind: 'tibber', name: 'Tibber' });
  if (process.platform !== 'win32') expect(statSync(join(rig.dataFolder, 'price-source.json')).mode & 0o077).toBe(0);
});

describe('a bad reply changes nothing', () => {
  const tomorrow = referenceSlots(at('2026-06-02T00:00'), at('2026-06-03T00:00'), HOUR_S, MARKET);
  const sound = JSON.stringify(REPLIES.awattar(tomorrow));
  test('and is named', async () => {
    const { client, server, set, tariff } = await started();
    await set({ kind: 'awattar', area: 'AT', url: server.url });
    const before = tariff();
    for (const [reply, problem] of [
      [{ body: sound.slice(0, 900) }, /not valid JSON/],
      [{ body: '<html>Sign in to the Wi-Fi</html>' }, /web page/],
      [{ body: `${sound}${' '.repeat(2 ** 20)}` }, /more than 1 MB/],
      [{ body: sound.replace('"marketprice":40', '"marketprice":"soon"') }, /"soon" is not a price/],
      [{ body: sound.replace('"marketprice":40', '"marketprice":999999') }, /no market allows/],
      [{ body: sound.replaceAll('Eur/', 'CHF/') }, /now gives CHF/],
      [{ body: PAPER_TARIFF }, /time-of-use/],
      [{ status: 302, headers: { location: `${server.url}/elsewhere` } }, /not followed/],
      [{ status: 500 }, /HTTP 500/],
      [{ body: '' }, /no prices/],
      [{ body: REPLIES.awattar([]) }, /no prices/],
    ]) {
      server.answer = () => reply;
      expect((await client.call('fetchPrices', {})).problem).toMatch(problem);
      expect(tariff()).toBe(before);
    }
    expect(server.requests.filter(({ url }) => url.pathname === '/elsewhere')).toEqual([]);
  });

  test('and control goes on while a reply hangs', async () => {
    const { rig, server, set } = await started(at('2026-06-01T12:50'));
    await set({ kind: 'awattar', area: 'AT', url: server.url });
    server.answer = () => null;
    let reads = 0;
    rig.onCall = (name) => {
      if (name === 'read') reads++;
    };
    await rig.runFor(2 * HOUR_S);
    await vi.waitFor(() => expect(server.requests).toHaveLength(2), EVENTUALLY);
    reads = 0;
    await rig.runFor(HOUR_S);
    expect(reads).toBeGreaterThanOrEqual(120);
    expect(server.requests).toHaveLength(2);
  });

  test('and one that never comes is given up', async () => {
    const { server, set, tariff } = await started(undefined, { timeoutMs: 50 });
    server.answer = () => null;
    expect((await set({ kind: 'awattar', area: 'AT', url: server.url })).problem).toMatch(/no answer within/);
    expect(tariff()).toEqual(PAPER_TARIFF);
  });

  test("and Octopus's next page is not fetched from another address", async () => {
    const { server, set } = await started();
    const other = kept(await priceServer(() => 0));
    server.answer = () => ({ body: REPLIES.octopus(tomorrow, `${other.url}/page`) });
    const { problem } = await set({ kind: 'octopus', tariffCode: 'E-1R-AGILE-24-10-01-C', url: server.url });
    expect([problem, other.requests]).toEqual([expect.stringMatching(/another address/), []]);
  });
});

test.each([
  [{ status: 503 }, [5, 10, 20, 30, 30]],
  [{ status: 429, headers: { 'retry-after': '3000' } }, [50]],
  [{ status: 401 }, []],
])('after %j the tries are %j minutes apart', async (reply, gapsMin) => {
  const { rig, server, set, runFor, late } = await started();
  const timesMin = [];
  server.answer = () => {
    timesMin.push(rig.nowMs / 60_000);
    return reply;
  };
  await set({ kind: 'awattar', area: 'AT', url: server.url });
  await runFor((gapsMin.length === 5 ? 115 : 90) * 60);
  const gaps = timesMin.slice(1).map((timeMin, index) => timeMin - timesMin[index]);
  expect(gaps.map((gap, index) => gap >= gapsMin[index] && gap <= gapsMin[index] + 3)).toEqual(gapsMin.map(() => true));
  expect(late().severity).toBe('warning');
});

test.each(['entsoe', 'tibber'])('a wrong token for %s is named, and not shown', async (kind) => {
  const { rig, server, set } = await started();
  const { problem } = await set({ kind, area: 'FI', token: 'not-the-token', url: server.url });
  expect(problem).toMatch(/Check the token/);
  expect(JSON.stringify([problem, rig.controller.status(), rig.events])).not.toContain('not-the-token');
});

const csvOf = (date) =>
  `time;ct/kWh\n${Array.from({ length: 24 }, (_, hour) => `${date} ${hour}:00;${10 + hour},5`).join('\n')}\n`;

test('a watched file is read when it changes, and a bad one changes nothing', async () => {
  const { set, runFor, tariff, late } = await started();
  const path = join(scratchFolder(), 'prices.csv');
  const save = async (text) => {
    writeFileSync(path, Buffer.from(`\uFEFF${text}`, 'utf16le'));
    utimesSync(path, 1, 1);
    await runFor(150);
  };
  expect((await set({ kind: 'file', path })).problem).toMatch(/no such file/);
  await save(csvOf('2026-06-01'));
  await save(csvOf('2026-06-02'));
  const before = tariff();
  expect([before.slots.length, priceAt(before, MARKET, at('2026-06-02T01:00')), late()]).toEqual([
    48,
    0.115,
    undefined,
  ]);
  await runFor(HOUR_S);
  await save('time;price\n2026-06-02 01:00;80\n2026-06-02 02:00;90\n');
  await save('');
  expect(tariff()).toBe(before);
});

test('an MQTT topic gives its retained prices, and then each new day', async () => {
  const broker = kept(await startMosquitto());
  const peer = kept(await mqttPeer(broker.url));
  const { set, runFor, tariff } = await started();
  await peer.say('energy/prices', csvOf('2026-06-01'), true);
  await set({ kind: 'mqtt', url: broker.url, topic: 'energy/prices' });
  await peer.say('energy/prices', 'not prices');
  await peer.say('energy/prices', csvOf('2026-06-02'));
  await vi.waitFor(async () => {
    await runFor(150);
    expect(tariff().slots).toHaveLength(48);
  }, EVENTUALLY);
});

test("prices that are sent join today's, and keep the charges", async () => {
  const { client, server, set, tariff } = await started();
  const series = (date, currency = 'EUR') => ({
    ...{ kind: 'series', currency },
    slots: [{ startS: at(`${date}T00:00`), durationS: 86_400, pricePerKWh: 0.2 }],
  });
  const send = (sent) => client.call('addPrices', { body: { tariff: sent } });
  expect((await failureOf(set(undefined, { vatPercent: 25 }))).message).toMatch(/added to spot prices/);
  await send(series('2026-06-01'));
  await set(undefined, { vatPercent: 25 });
  expect((await send(series('2026-06-02'))).pricesUntilS).toBe(at('2026-06-03T00:00'));
  expect(priceAt(tariff(), MARKET, at('2026-06-02T12:00'))).toBe(0.25);

  await set({ kind: 'awattar', area: 'AT', url: server.url });
  expect(priceAt(tariff(), MARKET, at('2026-06-02T12:00'))).toBe(0.125);
  await send(series('2026-06-03'));
  expect(hasPriceAt(tariff(), at('2026-06-03T12:00'))).toBe(true);
  for (const refused of [PAPER_TARIFF, series('2026-06-03', 'SEK')])
    expect((await failureOf(send(refused))).message).toMatch(/Remove the source first/);
  expect((await set(null)).source).toBe(null);
  await send(PAPER_TARIFF);
  expect(tariff()).toEqual(PAPER_TARIFF);
});

test('a stored source of format 1 opens, and a damaged or newer one is a notice', async () => {
  const stored = readFileSync(fixture('formats/connections-v1/price-source.json'), 'utf8');
  for (const [text, kind, notices] of [
    [stored, 'file', []],
    ['\0\0\0', undefined, ['price-source-lost']],
    [stored.replace('"formatVersion": 1', '"formatVersion": 2'), undefined, ['price-source-lost']],
  ]) {
    const rig = new ControllerRig();
    writeFileSync(join(rig.dataFolder, 'price-source.json'), text);
    await rig.start();
    expect(rig.controller.connections.prices.view().source?.kind).toBe(kind);
    expect(
      rig.controller
        .status()
        .notices.map(({ code }) => code)
        .filter((code) => code.endsWith('lost')),
    ).toEqual(notices);
    await rig.stop();
  }
});
