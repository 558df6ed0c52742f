import { describe, expect, it } from 'vitest';
import { forecastRest } from '../../../../shared/identify/refined/rest-forecast.ts';
import { randomTank, runPlan } from '../../../support/truth/random-tank.ts';
import { expectWithin, settingsFor } from './support.ts';

function forecastAfter(seed, restS, wantedHalfWidth) {
  const tank = randomTank(seed);
  const { log } = runPlan(tank, 'overnight', { rowS: 60, restS });
  return forecastRest([log], settingsFor(tank.volumeM3), wantedHalfWidth);
}

describe('forecastRest', () => {
  it.each([0, 1, 2])('foretells how long tank %i must rest', (seed) => {
    const early = forecastAfter(seed, 1800, 0.25);
    expect(early.fit.loss.halfWidth).toBeGreaterThan(0.3);
    expect(early.moreRestS).toBeGreaterThan(0);
    const later = forecastAfter(seed, 1800 + early.moreRestS, 0.32);
    expectWithin(later.fit.loss.halfWidth, 0.25, 0.25);
    expect(later.moreRestS).toBe(0);
  });

  it('says so where model error puts the wanted accuracy out of reach', () => {
    const { moreRestS, outlook } = forecastAfter(0, 3600, 0.03);
    expect(moreRestS).toBeNull();
    expect(outlook.at(-1).halfWidth).toBeLessThan(0.2);
  });
});
