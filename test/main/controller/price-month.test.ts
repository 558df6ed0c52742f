import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { hasPriceAt, priceAt } from '../../../shared/control/tariff/prices.ts';
import { householdRig } from '../../support/controller-month.ts';
import { kept } from '../../support/links/basics.ts';
import { referencePrice } from '../../support/price-replies.ts';
import { MARKET, priceServer } from '../../support/price-server.ts';

const [LATE_DAY, DEAD_DAY] = ['2026-10-14', '2026-10-20'];
const dateOf = (timeS) => DateTime.fromSeconds(timeS, { zone: MARKET }).toISODate();
/** No two days in a row are alike, so that a repeated day cannot pass for a fetched one. */
const priceOf = (timeS, zone) => referencePrice(timeS, zone) * (1 + (Number(dateOf(timeS).slice(8)) % 3) / 4);

test('a month runs on a price server, with a clock change, negative prices, a late day and a dead day', async () => {
  const { rig, seen } = await householdRig(Date.parse('2026-10-01T00:00+02:00'), MARKET);
  const nowS = () => rig.nowMs / 1000;
  const server = kept(await priceServer(nowS, { priceOf, publishesAt: (date) => (date === LATE_DAY ? 19 : 12.9) }));
  const requestsByDate = new Map();
  // The dead day lasts until six the next morning, so that its night has no prices of its own.
  const isDead = () => dateOf(nowS()) === DEAD_DAY || dateOf(nowS() - 6 * 3600) === DEAD_DAY;
  server.answer = (request) => {
    requestsByDate.set(dateOf(nowS()), (requestsByDate.get(dateOf(nowS())) ?? 0) + 1);
    return isDead() ? { status: 503 } : server.asDocumented(request);
  };
  const { prices } = rig.controller.connections;
  await prices.change({ source: { kind: 'entsoe', area: 'DE-LU', token: 'a-price-token', url: server.url } });

  const month = { unpriced: [], wrong: 0, late: new Set(), kWh: { negative: 0, dear: 0 } };
  for (const endS = Date.parse('2026-11-01T00:00+01:00') / 1000; nowS() < endS; ) {
    const [timeS, beforeKWh] = [nowS(), seen.energyKWh];
    const { tariff } = rig.controller.memory.configuration;
    if (!hasPriceAt(tariff, timeS)) month.unpriced.push(timeS);
    else if (Math.abs(priceAt(tariff, MARKET, timeS) - priceOf(timeS, MARKET)) > 1e-9) month.wrong++;
    await rig.runFor(600 - (timeS % 600));
    await prices.settled();
    const usual = referencePrice(timeS, MARKET);
    if (usual < 0 || usual > 0.2) month.kWh[usual < 0 ? 'negative' : 'dear'] += seen.energyKWh - beforeKWh;
    const late = rig.controller.status().notices.find(({ code }) => code === 'prices-late');
    if (late) month.late.add(`${dateOf(timeS)} ${late.severity}`);
  }
  const { slots } = rig.controller.memory.configuration.tariff;
  await rig.stop();

  expect(month.wrong).toBe(0);
  expect(new Set(month.unpriced.map(dateOf))).toEqual(new Set(['2026-10-21']));
  expect(month.unpriced.length / 6).toBeLessThan(7);
  expect([...month.late]).toEqual([
    `${LATE_DAY} info`,
    `${DEAD_DAY} info`,
    `${DEAD_DAY} warning`,
    '2026-10-21 warning',
  ]);
  expect(slots.filter(({ startS }) => dateOf(startS) === '2026-10-25')).toHaveLength(100);
  expect(slots.length).toBeLessThan(11 * 96);
  const busy = [...requestsByDate].filter(([, count]) => count > 2);
  expect(busy.map(([date]) => date)).toEqual([LATE_DAY, DEAD_DAY, '2026-10-21']);
  expect(Math.max(...requestsByDate.values())).toBeLessThanOrEqual(48);
  // One hour of negative prices gets more heat than the three dear ones together.
  expect(month.kWh.negative).toBeGreaterThan(month.kWh.dear);
  expect(seen.coldL / seen.drawnL).toBeLessThan(0.02);
  expect([seen.bothOn, seen.unleased]).toEqual([0, 0]);
}, 300_000);
