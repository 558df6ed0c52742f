import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mean } from '../../../shared/numerics/basics.ts';
import { hotWaterL, layerCentres } from '../../../shared/tank/layers.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { tankModelOf } from '../../../shared/tank/two-element-tank.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../../shared/tank/water.ts';
import { WaterColumn } from '../../../shared/tank/water-column.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const TANK_J_PER_K = 0.1893 * WATER_HEAT_CAPACITY_J_M3_K;

function columnOf(parameters, startC, model = {}) {
  const column = new WaterColumn({ ...tankModelOf({ ...PAPER_TANK, ...parameters }), ...model });
  column.layersC.fill(startC);
  column.wallC.fill(startC);
  return column;
}

describe('the water column', () => {
  const tanks = fc.record({
    V_l: between(0.005, 0.1),
    V_m: between(0.005, 0.2),
    V_u: between(0.005, 0.1),
    axialWPerK: between(0.01, 30),
    stirringWPerK: between(0, 500),
    stirringDepth: between(0.005, 0.1),
    entrainmentShare: between(0, 0.6),
    layerGrading: between(-0.8, 0.7),
    wallShare: between(0, 0.15),
    wallLagS: between(60, 3000),
    inletMixingDepth: between(0, 0.3),
    drawDispersion: between(0, 0.05),
  });
  const watts = fc.oneof(fc.constant(0), between(100, 5500));
  const flows = fc.oneof(fc.constant(0), between(0.01, 20));
  const steps = fc.array(fc.tuple(between(1, 600), watts, watts, flows), { minLength: 1, maxLength: 20 });

  it('keeps every joule, and leaves no warm layer under a cold one', () => {
    const holds = fc.property(tanks, steps, (tank, inputs) => {
      const column = columnOf(tank, 15);
      for (const [stepS, lowerW, upperW, flowLMin] of inputs) column.step(stepS, [lowerW, upperW], 20, flowLMin, 10);
      const { heated, lost, drawn } = column.energyJ;
      const givenJ = inputs.reduce((total, [stepS, lowerW, upperW]) => total + stepS * (lowerW + upperW), 0);
      expect(Math.abs(heated - givenJ)).toBeLessThan(0.01);
      expect(Math.abs(column.storedJ(15) - (givenJ - lost - drawn))).toBeLessThan(0.1);
      expect(column.layersC.every((layerC, i, all) => layerC >= (all[i - 1] ?? 10) - 1e-8)).toBe(true);
    });
    fc.assert(holds, { seed: 7, numRuns: 150 });
  });

  it('cools a well-conducting tank with the time constant C / UA', () => {
    const column = columnOf({ axialWPerK: 1e5 }, 50);
    for (let step = 0; step < 144; step++) column.step(600, [0, 0], 20);
    expect(column.storedJ(0) / TANK_J_PER_K).toBeCloseTo(20 + 30 * Math.exp((-1.9 * 86_400) / TANK_J_PER_K), 3);
  });

  it('lifts a front by the volume drawn, and keeps the outlet hot', () => {
    const column = columnOf({ UA: 0, inletMixingDepth: 0 }, 50);
    column.step(600, [0, 0], 20, 9.465, 10);
    for (const [layer, height] of layerCentres(column.edges).entries()) {
      if (Math.abs(height - 0.5) > 0.09) expect(column.layersC[layer]).toBeCloseTo(height < 0.5 ? 10 : 50, 0);
    }
    expect(column.energyJ.drawn).toBeCloseTo(0.5 * 40 * TANK_J_PER_K, -2);
  });

  it('gives less hot water where the inlet mixes more', () => {
    const leftL = (inletMixingDepth) => {
      const column = columnOf({ inletMixingDepth }, 50);
      column.step(600, [0, 0], 20, 8, 10);
      return hotWaterL(column.layersC, column.edges, 0.1893, 10);
    };
    expect(leftL(0)).toBeGreaterThan(0.9 * (189.3 - 80) * (4 / 3));
    expect(leftL(0.15)).toBeLessThan(leftL(0) - 15);
  });

  it('draws and heats alike at any step', () => {
    const after = (stepS) => {
      const column = columnOf({ wallShare: 0.05, wallLagS: 300, stirringWPerK: 5, stirringDepth: 0.03 }, 50);
      for (const [lowerW, flowLMin] of [
        [0, 7],
        [4500, 3],
        [0, 0],
        [0, 0.5],
      ]) {
        for (let doneS = 0; doneS < 600; doneS += stepS) column.step(stepS, [lowerW, 0], 20, flowLMin, 10);
      }
      return column.layersC;
    };
    const finest = after(1);
    for (const stepS of [10, 60, 600]) {
      const differencesK = after(stepS).map((layerC, i) => Math.abs(layerC - finest[i]));
      expect(Math.max(...differencesK)).toBeLessThan(0.5);
      expect(mean(differencesK)).toBeLessThan(0.1);
    }
  });

  it('takes any list of sources', () => {
    const zones = [0.03, 0.05, 0.05, 0.05].map((volumeM3) => ({ volumeM3, layerCount: 5 }));
    const sources = [1, 2, 3].map((zone) => ({ kind: 'element', name: `${zone}`, zone }));
    const column = columnOf({ UA: 0, axialWPerK: 0 }, 20, { zones, sources });
    column.step(100, [0, 4181.3, 0], 20);
    expect([column.layersC[9], column.layersC[10], column.layersC[19]].map((layerC) => layerC.toFixed(6))).toEqual([
      '20.000000',
      '21.000000',
      '21.000000',
    ]);
  });

  it("gives a heat pump's electricity, less its standby, times its COP", () => {
    const pump = { kind: 'heat-pump', span: [0.1, 0.4], cop: 3, copPerWaterK: -0.05, copPerAirK: 0.04, standbyW: 5 };
    const column = columnOf({ UA: 0 }, 30, { sources: [pump] });
    column.step(10, [405], 25);
    expect(column.storedJ(30) / 4000).toBeCloseTo(3 + 0.5 + 0.2, 2);
    expect(column.layersC[0]).toBeCloseTo(30, 4);
  });
});
