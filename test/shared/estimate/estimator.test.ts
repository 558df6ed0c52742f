import { expect, test } from 'vitest';
import { hotWaterError } from '../../support/hot-water-error.ts';
import { randomHouse } from '../../support/truth/random-house.ts';

test.each([
  ['with a flow meter', true, 0.04, 0.05],
  ['without one', false, 0.1, 0.2],
])('knows the hot water left and the use %s, better than the probes alone', (_, flow, mostError, useWithin) => {
  for (const seed of [41, 42, 43]) {
    const { error, probesError, covered, useRatio } = hotWaterError(
      randomHouse(seed, { meters: { flow } }),
      'true sizes',
      2,
    );
    expect(error).toBeLessThan(Math.min(mostError, probesError));
    expect(covered).toBeGreaterThan(0.85);
    expect(Math.abs(useRatio - 1)).toBeLessThan(useWithin);
  }
});

test.each([[['middle', 'upper']], [['middle']]])('works with only the probes %j', (fitted) => {
  expect(hotWaterError(randomHouse(44, { fitted }), 'true sizes', 2).error).toBeLessThan(0.15);
});
