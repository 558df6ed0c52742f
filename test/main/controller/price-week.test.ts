import { expect, test } from 'vitest';
import { DAY_AFTER, DEAD_DAY, dateOf, LATE_DAY, runOnPrices } from '../../support/price-run.ts';

// The hard days of the month in test/bench/prices.bench.ts.
test('a late day, a dead day, a clock change and negative prices need nobody', { timeout: 900_000 }, async () => {
  const { seen, requestsByDate, unpricedH, wrongPrices, late, kWh, slots } = await runOnPrices(LATE_DAY, '2026-10-26');
  expect([wrongPrices, Object.keys(unpricedH)]).toEqual([0, [DAY_AFTER]]);
  expect(unpricedH[DAY_AFTER]).toBeLessThan(7);
  expect([...late]).toEqual([`${LATE_DAY} info`, `${DEAD_DAY} info`, `${DEAD_DAY} warning`, `${DAY_AFTER} warning`]);
  expect(slots.filter(({ startS }) => dateOf(startS) === '2026-10-25')).toHaveLength(100);
  expect(requestsByDate['2026-10-25']).toBe(1);
  expect(Math.max(...Object.values(requestsByDate))).toBeLessThanOrEqual(48);
  // One hour of negative prices gets more heat than the three dear ones together.
  expect(kWh.negative).toBeGreaterThan(kWh.dear);
  expect(seen.coldL / seen.drawnL).toBeLessThan(0.05);
  expect([seen.bothOn, seen.unleased]).toEqual([0, 0]);
});
