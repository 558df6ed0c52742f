import { describe, expect, it } from 'vitest';
import { onGrid } from '../../../shared/log/grid.ts';
import { cutStretches, spanOf } from '../../../shared/log/stretches.ts';

function logAt(times, more = {}) {
  const timeS = Float64Array.from(times);
  const zeros = () => new Float64Array(timeS.length);
  const sensors = [{ role: 'middle', name: 'T', temperatureC: timeS.map((atS) => 20 + atS / 100) }];
  return { name: 'log', timeS, sensors, powerLowerW: zeros(), powerUpperW: zeros(), exclusions: [], ...more };
}
const every = (stepS, count, fromS = 0) => Array.from({ length: count }, (_, row) => fromS + row * stepS);
const spans = (log) => cutStretches(log, 0).stretches.map((stretch) => Object.values(spanOf(stretch)));

describe('cutStretches', () => {
  it('keeps a clean log whole, even where the unused last power is blank', () => {
    const log = logAt(every(10, 10));
    log.powerLowerW[9] = Number.NaN;
    expect(spans(log)).toEqual([[0, 90]]);
    expect(cutStretches(log, 0).stretches[0].powerLowerW[9]).toBe(0);
  });

  it('cuts every step that an exclusion, a draw or unknown power touches', () => {
    const log = logAt(every(10, 20), { flowLMin: new Float64Array(20), exclusions: [{ startS: 25, endS: 40 }] });
    log.flowLMin[8] = 5;
    log.powerUpperW[14] = Number.NaN;
    expect(spans(log)).toEqual([
      [0, 20],
      [40, 80],
      [90, 140],
      [150, 190],
    ]);
    expect(cutStretches(log, 0).cuts.map(({ cause }) => cause)).toEqual(['excluded', 'draw', 'no-power']);
  });

  it('cuts at a gap, but not where the logger only slows down', () => {
    expect(spans(logAt([...every(10, 10), ...every(10, 10, 4000)]))).toEqual([
      [0, 90],
      [4000, 4090],
    ]);
    expect(spans(logAt([...every(10, 10), ...every(1800, 10, 100)]))).toHaveLength(1);
  });

  it('cuts at a short pause only if an element switched in it', () => {
    const log = logAt([...every(10, 10), ...every(10, 10, 400)]);
    expect(spans(log)).toHaveLength(1);
    log.powerLowerW.fill(4500, 10);
    expect(spans(log)).toHaveLength(2);
  });
});

describe('onGrid', () => {
  it('starts at the first row, interpolates temperatures, keeps the energy and drops a part step', () => {
    const grid = onGrid(logAt([7, 107, 457, 657], { powerLowerW: Float64Array.of(3000, 600, 0, 0) }), 300);
    expect([...grid.timeS]).toEqual([7, 307, 607]);
    expect(grid.sensors[0].temperatureC[1]).toBeCloseTo(23.07, 9);
    expect([...grid.powerLowerW]).toEqual([1400, 300, 0]);
  });

  it('bridges a missed reading, but not a long silence', () => {
    const log = logAt(every(10, 200));
    log.sensors[0].temperatureC.fill(Number.NaN, 30, 31).fill(Number.NaN, 50, 100);
    const { temperatureC } = onGrid(log, 300).sensors[0];
    expect(temperatureC[1]).toBeCloseTo(23, 9);
    expect([...temperatureC.subarray(2, 5)]).toEqual([Number.NaN, Number.NaN, 32]);
  });
});
