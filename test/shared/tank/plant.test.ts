import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PAPER_TANK, paperTankOfVolume } from '../../../shared/tank/paper-tank.ts';
import { Plant } from '../../../shared/tank/plant.ts';
import { fixture } from '../../support/paths.ts';

const within = (min, max) => fc.double({ min, max, noNaN: true });
const inputs = fc.record({
  powerLowerW: within(0, 5500),
  powerUpperW: within(0, 5500),
  ambientC: within(0, 35),
  inletC: within(4, 25),
  flowLMin: fc.oneof(fc.constant(0), within(0, 40)),
});

describe('Plant', () => {
  it('conserves energy and leaves no inversion', () => {
    fc.assert(
      fc.property(
        within(0.01, 0.4),
        fc.array(fc.tuple(inputs, within(0, 600)), { maxLength: 8 }),
        (volumeM3, steps) => {
          const plant = new Plant(paperTankOfVolume(volumeM3), (height) => 20 + 30 * height);
          const startJ = plant.storedJ(0);
          for (const [held, durationS] of steps) plant.advance(held, durationS);
          const { heated, lost, drawn } = plant.energyJ;
          expect(Math.abs(plant.storedJ(0) - startJ - (heated - lost - drawn))).toBeLessThan(1);
          expect(plant.layersC.every((layerC, i, all) => layerC >= (all[i - 1] ?? 0) - 1e-9)).toBe(true);
        },
      ),
      { seed: 1, numRuns: 60 },
    );
  });

  it('follows a log that was simulated by independent code', () => {
    const rows = readFileSync(fixture('simulated/logs/full_charge_4500W_rest.csv'), 'utf8').trim().split('\n').slice(1);
    const plant = new Plant(PAPER_TANK, 20);
    const offsetsK = [0.105, -0.171, -0.114];
    for (const row of rows) {
      const [timeS, lowerC, middleC, upperC, powerLowerW, powerUpperW] = row.split(',').map(Number);
      if (timeS > 7200 && timeS % 7200 === 0) {
        for (const [index, loggedC] of [lowerC, middleC, upperC].entries()) {
          const errorK = plant.temperatureAtC(PAPER_TANK.sensors[index].heightFraction) + offsetsK[index] - loggedC;
          expect(Math.abs(errorK)).toBeLessThan(0.3);
        }
      }
      plant.advance({ powerLowerW, powerUpperW, ambientC: 21.1, inletC: 20, flowLMin: 0 }, 10);
    }
  });
});
