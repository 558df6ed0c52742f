import { DateTime } from 'luxon';
import { hasPriceAt, priceAt } from '../../shared/control/tariff/prices.ts';
import { householdRig } from './controller-month.ts';
import { referencePrice } from './price-replies.ts';
import { MARKET, PRICE_TOKEN, priceServer } from './price-server.ts';

/** The clocks go back on the 25th. The dead day lasts until six the next morning, so that a night has no prices of its own. */
export const [LATE_DAY, DEAD_DAY, DAY_AFTER] = ['2026-10-22', '2026-10-23', '2026-10-24'];
const STEP_S = 600;

export const dateOf = (timeS) => DateTime.fromSeconds(timeS, { zone: MARKET }).toISODate();
/** No two days in a row are alike, so that a repeated day cannot pass for a fetched one. */
const priceOf = (timeS, zone) => referencePrice(timeS, zone) * (1 + (Number(dateOf(timeS).slice(8)) % 3) / 4);

/** A household's controller is given a price source on a loopback server, and is then left alone until `endDate`. */
export async function runOnPrices(firstDate, endDate) {
  const [startS, endS] = [firstDate, endDate].map((date) => DateTime.fromISO(date, { zone: MARKET }).toSeconds());
  const { rig, seen } = await householdRig(1000 * startS, MARKET);
  const nowS = () => rig.nowMs / 1000;
  const run = {
    seen,
    requestsByDate: {},
    unpricedH: {},
    wrongPrices: 0,
    late: new Set(),
    kWh: { negative: 0, dear: 0 },
  };
  const server = await priceServer(nowS, { priceOf, publishesAt: (date) => (date === LATE_DAY ? 19 : 12.9) });
  server.answer = (request) => {
    run.requestsByDate[dateOf(nowS())] = (run.requestsByDate[dateOf(nowS())] ?? 0) + 1;
    const isDead = [nowS(), nowS() - 6 * 3600].map(dateOf).includes(DEAD_DAY);
    return isDead ? { status: 503 } : server.asDocumented(request);
  };
  const { prices } = rig.controller.connections;
  await prices.change({ source: { kind: 'entsoe', area: 'DE-LU', token: PRICE_TOKEN, url: server.url } });
  while (nowS() < endS) {
    const [timeS, beforeKWh] = [nowS(), seen.energyKWh];
    const { tariff } = rig.controller.memory.configuration;
    if (!hasPriceAt(tariff, timeS)) run.unpricedH[dateOf(timeS)] = (run.unpricedH[dateOf(timeS)] ?? 0) + STEP_S / 3600;
    else if (Math.abs(priceAt(tariff, MARKET, timeS) - priceOf(timeS, MARKET)) > 1e-9) run.wrongPrices++;
    await rig.runFor(STEP_S - (timeS % STEP_S));
    // Simulated time stands still while a reply is on its way.
    await prices.settled();
    const usual = referencePrice(timeS, MARKET);
    if (usual < 0 || usual > 0.2) run.kWh[usual < 0 ? 'negative' : 'dear'] += seen.energyKWh - beforeKWh;
    const late = rig.controller.status().notices.find(({ code }) => code === 'prices-late');
    if (late) run.late.add(`${dateOf(timeS)} ${late.severity}`);
  }
  const { slots } = rig.controller.memory.configuration.tariff;
  await Promise.all([rig.stop(), server.close()]);
  return { ...run, slots, dataFolder: rig.dataFolder };
}
