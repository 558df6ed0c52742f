import { expect, test } from 'vitest';
import { everydayLog } from './everyday-log.ts';
import { House } from './house.ts';
import { randomHousehold } from './household.ts';
import { randomHouse } from './random-house.ts';

const BOTH = { lower: 1, upper: 1 };
const emptyHouse = (changes) => new House(randomHouse(1, { household: randomHousehold(1, 0), ...changes }));

test.each([1, 2, 3])('house %i keeps its energy balance over a week', (seed) => {
  const house = new House(randomHouse(seed));
  const beforeJ = house.water.storedJ();
  everydayLog(house);
  const { water, totals } = house;
  expect((water.storedJ() - beforeJ + water.lostJ + water.drawnJ) / totals.electricJ).toBeCloseTo(1, 6);
  expect(totals.tapL).toBeGreaterThan(totals.drawnL);
});

test('an interlocked heater feeds the lower element only once the upper thermostat is satisfied', () => {
  const house = emptyHouse({ wiring: 'interlocked', startC: 20 });
  expect(house.step({ lower: 1 }, 600).powerW).toEqual({ lower: 0, upper: 0 });
  house.step(BOTH, 12 * 3600);
  expect(house.water.temperatureAtC(0.4)).toBeGreaterThan(58);
  expect(house.totals.hottestC).toBeLessThan(70);
});

test('the cut-out stops a heater whose thermostats never open', () => {
  const house = emptyHouse({ thermostatC: Infinity });
  house.step(BOTH, 12 * 3600);
  expect(house.isCutOut).toBe(true);
  expect(house.step(BOTH, 60).powerW).toEqual({ lower: 0, upper: 0 });
});
