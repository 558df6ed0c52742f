import { describe, expect, test } from 'vitest';
import { defaultDraws } from '../../../shared/control/draws/draw-profile.ts';
import { PAPER_TARIFF } from '../../../shared/control/tariff/tariff.ts';
import { sum } from '../../../shared/numerics/basics.ts';
import { describeScoredDays, studyStartS } from '../../../shared/study/calendar.ts';
import { simulate } from '../../../shared/study/closed-loop.ts';
import { runStudy } from '../../../shared/study/study.ts';
import { studyTankOf } from '../../../shared/study/study-tank.ts';
import { totalLossWPerK, totalVolumeM3 } from '../../../shared/tank/parameters.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { MONDAY_S, otherTank, PAPER_CONDITIONS, STOCK_TANK } from '../../support/study-cases.ts';

const column = (runs, controller, key) => runs.filter((run) => run.controller === controller).map((run) => run[key]);

function expectNear(values, wanted, within) {
  expect(values).toHaveLength(wanted.length);
  for (const [index, value] of values.entries()) expect(Math.abs(value - wanted[index])).toBeLessThan(within);
}

test('the published tuning gives the savings of an independent prototype', { timeout: 240_000 }, () => {
  const { runs, notes } = runStudy({ ...PAPER_CONDITIONS, tuning: 'published' });
  expectNear(column(runs, 'thermostat', 'cost'), [1.68, 2.28, 2.89], 0.03);
  expectNear(column(runs, 'one-node', 'savingPercent'), [22, 16, 14], 2);
  expectNear(column(runs, 'three-node', 'savingPercent'), [34, 29, 23], 2);
  expectNear(column(runs, 'three-node', 'coldPercent'), [0, 12, 16], 2);
  expect(notes).toEqual([expect.stringMatching(/more than 2% cold water/)]);
});

describe('the comfort tuning', { timeout: 120_000 }, () => {
  test.each([
    ['4.5 kW elements in turn', STOCK_TANK, 72, 15],
    ['a large tank with a cold inlet and high probes', otherTank({ litres: 280, inletC: 7, probeInZone: 0.6 }), 90, 15],
  ])('carries over to %s', (_, tank, gallons, leastPercent) => {
    const scenario = { ...PAPER_CONDITIONS, tank, draws: defaultDraws(gallons) };
    const mpc = simulate({ ...scenario, controller: 'three-node' });
    expect(100 * (1 - mpc.cost / simulate({ ...scenario, controller: 'thermostat' }).cost)).toBeGreaterThan(
      leastPercent,
    );
    expect(mpc.coldPercent).toBeLessThan(2);
    expect(mpc.fallbackPercent).toBe(0);
    expect(sum(mpc.day.powerW.map(({ lower, upper }) => lower + upper)) / 6000).toBeCloseTo(mpc.energyKWh, 9);
    expect(mpc.drawnL).toBeCloseTo(gallons * 3.785411784, 6);
  });

  test('fills up when it is paid to, and still keeps under the cap', () => {
    const tariff = { ...PAPER_TARIFF, periods: [{ pricePerKWh: -2, start: '11:00', end: '15:00' }] };
    const run = simulate({
      ...PAPER_CONDITIONS,
      tank: STOCK_TANK,
      tariff,
      draws: defaultDraws(54),
      controller: 'three-node',
    });
    expect(run.cost).toBeLessThan(0);
    expect(run.hottestC).toBeLessThan(54);
  });
});

describe("a model's tank", () => {
  test('without a layered fit gets a plant of its volumes and loss', () => {
    const file = goodModelFile({ layered: null });
    const { plant, plantFrom } = studyTankOf(file);
    expect(plantFrom).toBe('volumes');
    expect(plant.V_m).toBe(file.threeNode.parameters.V_m);
    expect(plant.UA).toBeCloseTo(totalLossWPerK(file.threeNode.parameters), 12);
  });

  test('with one node only is studied without the three-node MPC', { timeout: 120_000 }, () => {
    const file = goodModelFile({ layered: null, threeNode: null });
    const tank = studyTankOf(file);
    expect(totalVolumeM3(tank.plant)).toBeCloseTo(file.tank.volumeM3, 12);
    const fractions = [];
    const { runs, notes } = runStudy({ ...PAPER_CONDITIONS, tank, gallons: [40] }, ({ fraction }) =>
      fractions.push(fraction),
    );
    expect(runs.map(({ controller }) => controller)).toEqual(['thermostat', 'one-node']);
    expect(notes.join()).toMatch(/no usable three-node part/);
    expect(fractions).toEqual(Array.from({ length: 15 }, (_, day) => (day + 1) / 15));
  });
});

test('a study scores the day that was asked for, or else a Wednesday', () => {
  const scored = (date) => {
    const startS = studyStartS(PAPER_TARIFF, 'America/Denver', MONDAY_S + 5 * 86_400, date);
    return describeScoredDays({ startS, timeZone: 'America/Denver', days: 3 });
  };
  expect(scored()).toBe('Wednesday 7 January 2026');
  expect(scored('2026-03-09')).toBe('Monday 9 March 2026');
  expect(() => scored('2026-02-30')).toThrow(/not a date/);
});
