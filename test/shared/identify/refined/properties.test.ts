import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { prepareData } from '../../../../shared/identify/refined/pieces.ts';
import { simulateLayered } from '../../../../shared/identify/refined/simulate-layered.ts';
import { sliceLog } from '../../../../shared/log/log.ts';
import { sum } from '../../../../shared/numerics/basics.ts';
import { PAPER_TANK } from '../../../../shared/tank/paper-tank.ts';
import { randomTank, runPlan } from '../../../support/truth/random-tank.ts';
import { expectCovers, expectWithin, fitOf, withReadings } from './support.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const sharedTanks = fc.nat(999).map((half) => randomTank(2 * half));
const check = (numRuns, ...rest) => fc.assert(fc.property(...rest), { seed: 7, numRuns, endOnFailure: true });

/** Keeps one row in `every`, with the power averaged as a slower logger would. */
function thinned(log, every) {
  const kept = (values) => values.filter((_, row) => row % every === 0);
  const averaged = (values) =>
    kept(values).map((_, row) => sum(values.subarray(row * every, (row + 1) * every)) / every);
  return {
    ...log,
    timeS: kept(log.timeS),
    sensors: log.sensors.map((sensor) => ({ ...sensor, temperatureC: kept(sensor.temperatureC) })),
    powerLowerW: averaged(log.powerLowerW),
    powerUpperW: averaged(log.powerUpperW),
    ambientC: kept(log.ambientC),
  };
}

describe('the fit', () => {
  it('does not depend on the time origin', () => {
    check(3, sharedTanks, between(-1e6, 2e9), (tank, originS) => {
      const { log } = runPlan(tank, 'quick', { rowS: 30 });
      const { layered } = fitOf([log], tank.volumeM3);
      const moved = fitOf([{ ...log, timeS: log.timeS.map((atS) => atS + originS + 0.1) }], tank.volumeM3).layered;
      for (const name of ['V_m', 'V_u', 'UA']) expectWithin(moved[name], layered[name], 1e-3);
    });
  });

  it('gives the same tank from rows 1 s, 60 s and 300 s apart, and no false confidence from fast ones', () => {
    check(3, sharedTanks, (tank) => {
      const { log } = runPlan(tank, 'overnight', { rowS: 1 });
      const [fast, ...slower] = [1, 60, 300].map((every) => fitOf([thinned(log, every)], tank.volumeM3));
      for (const { layered, loss } of slower) {
        for (const name of ['V_m', 'V_u']) expectWithin(layered[name], fast.layered[name], 0.03);
        expectWithin(loss.UA, fast.loss.UA, 0.06);
        expectWithin(loss.halfWidth, fast.loss.halfWidth, 0.25);
      }
    });
  });

  it('gives a positive loss with an honest interval from a 20-minute rest rounded to 0.5 K', () => {
    check(6, fc.nat(1999).map(randomTank), fc.boolean(), (tank, restOnly) => {
      const { log } = runPlan(tank, 'quick', { rowS: 60, restS: 1200 });
      const rounded = withReadings(log, (readingC) => Math.round(2 * readingC) / 2);
      const rows = log.timeS.length;
      const { loss } = fitOf([restOnly ? sliceLog(rounded, rows - 21, rows) : rounded], tank.volumeM3);
      expect(loss.interval[0]).toBeGreaterThan(0.1);
      expectCovers(loss.interval, loss.UA);
      expectCovers(loss.interval, tank.UA);
      expect(loss.leansOnPrior).toBe(true);
    });
  });
});

describe('long logs', () => {
  const { log } = runPlan(randomTank(2), 'quick', { rowS: 60 });
  const stepsOf = ({ pieces }) => sum(pieces.map(({ grid }) => grid.ambientC.length));

  it('takes the same steps at any sampling rate', () => {
    const { log: fast } = runPlan(randomTank(2), 'quick', { rowS: 1 });
    expect(Math.abs(stepsOf(prepareData([fast])) - stepsOf(prepareData([log])))).toBeLessThan(5);
  });

  it('keeps the one heating among hundreds of rests', () => {
    const rest = sliceLog(log, log.timeS.length - 25, log.timeS.length);
    const { pieces } = prepareData(Array.from({ length: 500 }, (_, index) => (index === 321 ? log : rest)));
    expect(pieces).toHaveLength(12);
    expect(pieces.map(({ stretch }) => stretch)).toContain(321);
  });

  it('bounds the work for weeks in one stretch, and still predicts all of it', () => {
    const column = (valueAt) => Float64Array.from({ length: 60_000 }, (_, row) => valueAt(row));
    const weeks = {
      ...log,
      timeS: column((row) => 60 * row),
      sensors: log.sensors.map((sensor) => ({ ...sensor, temperatureC: column(() => 45) })),
      powerLowerW: column((row) => (row % 300 < 3 ? 4500 : 0)),
      powerUpperW: column(() => 0),
      ambientC: column(() => 20),
    };
    expect(stepsOf(prepareData([weeks]))).toBeLessThanOrEqual(2400);
    const { predictedC, profile } = simulateLayered(PAPER_TANK, weeks);
    expect(predictedC[2].every((readingC) => readingC > 40 && readingC < 60)).toBe(true);
    expect(profile.timeS.length).toBeLessThanOrEqual(1001);
    expect(profile.timeS.at(-1)).toBe(weeks.timeS.at(-1));
  });
});

describe('simulateLayered', () => {
  it('looks at no reading after the first', () => {
    const { log } = runPlan(randomTank(4), 'quick', { rowS: 60 });
    const blind = withReadings(log, (readingC, row) => (row === 0 ? readingC : 99));
    expect(simulateLayered(PAPER_TANK, blind)).toEqual(simulateLayered(PAPER_TANK, log));
  });
});
