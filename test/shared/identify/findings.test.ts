import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { screenLogs } from '../../../shared/identify/screening/screen.ts';
import { summariseFit, whyUndetermined } from '../../../shared/identify/summary.ts';
import { sliceLog } from '../../../shared/log/log.ts';
import { FIT_ENTRIES } from '../../../shared/notices/entries/fit.ts';
import { clamp } from '../../../shared/numerics/basics.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { totalLossWPerK } from '../../../shared/tank/parameters.ts';
import { DS18B20_GRADE } from '../../../shared/tank/probe.ts';
import {
  codesOf,
  fitLogs,
  HEATING,
  OVERNIGHT,
  relativeError,
  simulatedLogs,
  TANK_M3,
  tankLog,
} from '../../support/tank-log.ts';
import { randomTank, runPlan } from '../../support/truth/random-tank.ts';

const CLEAN = tankLog();
const [LOWER, MIDDLE, UPPER] = [0, 1, 2];
const HIGH_PROBES = { ...PAPER_TANK, sensors: [0.1, 0.5, 0.9].map((heightFraction) => ({ heightFraction })) };
const TESTED_ELSEWHERE = ['validation-unusable', 'estimated-draws', 'not-measured'];
const rowAt = (minutes) => 2 * minutes;

function changed(change) {
  const log = structuredClone(CLEAN);
  change(
    log,
    log.sensors.map(({ temperatureC }) => temperatureC),
  );
  return log;
}
const swapped = (first, second) =>
  changed((log, columns) => {
    log.sensors[first].temperatureC = columns[second];
    log.sensors[second].temperatureC = columns[first];
  });
const stuckFrom = (sensor, minutes) =>
  changed((_, columns) => columns[sensor].fill(columns[sensor][rowAt(minutes)], rowAt(minutes)));
const inRest = (step) => tankLog([...HEATING, { minutes: 300 }, step, { minutes: 420 }]);
const scaledPower = (log, factor) => ({
  ...log,
  powerLowerW: log.powerLowerW.map((watts) => watts * factor),
  powerUpperW: log.powerUpperW.map((watts) => watts * factor),
});
const flowingAllAlong = (flowLMin) => tankLog(OVERNIGHT.map((step) => ({ ...step, flowLMin })));
const ols = (make, more) => () => fitLogs(make(), 'ols', more);
const refined = (make, more) => () => fitLogs(make(), 'refined', more);

/** Code, scenario, the fit, and the minute that its mark must cover. */
const SCENARIOS = [
  ['stratified-start', 'a hot top', ols(() => tankLog(OVERNIGHT, { startC: (height) => (height > 0.7 ? 45 : 20) })), 9],
  ['unmetered-draw', '3 L in the rest', ols(() => inRest({ minutes: 0.5, flowLMin: 6 })), 385],
  ['unmetered-draw', 'a shower', ols(() => inRest({ minutes: 10, flowLMin: 8 })), 390],
  [
    'unmetered-draw',
    '5 L during heating',
    ols(() =>
      tankLog([
        ...HEATING.slice(0, 2),
        { minutes: 25, lowerW: 4500 },
        { minutes: 1, lowerW: 4500, flowLMin: 5 },
        { minutes: 25, lowerW: 4500 },
        { minutes: 60 },
      ]),
    ),
    60,
  ],
  [
    'metered-draw',
    'a flow meter',
    ols(() => ({ ...CLEAN, flowLMin: CLEAN.timeS.map((atS) => (atS === 18_000 ? 5 : 0)) })),
    300,
  ],
  ['thermostat-fired', 'unlogged heat', ols(() => inRest({ minutes: 2, unloggedW: 4500 })), 386],
  ['thermostat-fired', 'logged heat', ols(() => inRest({ minutes: 2, upperW: 4500 })), 386],
  ['continuous-flow', 'a trickle', ols(() => flowingAllAlong(0.1)), 400],
  ['continuous-flow', 'half a litre a minute', ols(() => flowingAllAlong(0.5)), 100],
  ['continuous-flow', 'an open tap', ols(() => flowingAllAlong(3))],
  ['continuous-flow', 'a meter that never stops', ols(() => ({ ...CLEAN, flowLMin: CLEAN.timeS.map(() => 1) })), 400],
  [
    'continuous-flow',
    'a trickle that hardly reaches the middle probe',
    ols(() =>
      tankLog(
        OVERNIGHT.map((step) => ({ ...step, flowLMin: 0.1 })),
        { tank: HIGH_PROBES },
      ),
    ),
  ],
  ['implausible-ambient', '°F read as °C', ols(() => ({ ...CLEAN, ambientC: CLEAN.ambientC.map(() => 68) }))],
  [
    'sensor-fault',
    'a probe that comes loose',
    ols(() =>
      changed((_, columns) =>
        columns[UPPER].set(columns[UPPER].map((valueC, row) => valueC - 8 * clamp((row - rowAt(600)) / 20, 0, 1))),
      ),
    ),
    700,
  ],
  [
    'unmetered-draw',
    'a draw that sets the thermostat off',
    ols(() =>
      tankLog([{ minutes: 300 }, { minutes: 2, flowLMin: 10 }, { minutes: 10, lowerW: 4500 }, { minutes: 60 }], {
        startC: (height) => (height < 0.2 ? 23 : 50),
      }),
    ),
    301,
  ],
  ['rest-too-short', 'half an hour', ols(() => sliceLog(CLEAN, 0, rowAt(115))), 100],
  ['element-never-ran', 'no upper element', ols(() => tankLog([{ minutes: 60, lowerW: 4500 }, { minutes: 300 }]))],
  ['element-never-ran', 'no lower element', ols(() => tankLog([{ minutes: 25, upperW: 4500 }, { minutes: 300 }]))],
  ['upper-element-ran', 'a one-node regression', ols(() => CLEAN), 20],
  ['sensors-swapped', 'top and bottom', ols(() => swapped(LOWER, UPPER))],
  ['sensors-swapped', 'top and middle', ols(() => swapped(MIDDLE, UPPER))],
  ['sensors-swapped', 'middle and bottom', ols(() => swapped(LOWER, MIDDLE))],
  [
    'elements-swapped',
    'crossed power columns',
    ols(() => ({ ...CLEAN, powerLowerW: CLEAN.powerUpperW, powerUpperW: CLEAN.powerLowerW })),
    20,
  ],
  [
    'sensor-fault',
    'a spike',
    ols(() => changed((_, columns) => columns[MIDDLE].fill(55, rowAt(400), rowAt(401)))),
    400,
  ],
  ['sensor-fault', 'a probe at 85 °C throughout', ols(() => changed((_, columns) => columns[UPPER].fill(85))), 400],
  ['sensor-fault', 'a top probe that never moves', ols(() => stuckFrom(UPPER, 0)), 20],
  ['sensor-fault', 'a bottom probe that never moves', ols(() => stuckFrom(LOWER, 0)), 20],
  ['sensor-fault', 'a probe that sticks in the rest', ols(() => stuckFrom(MIDDLE, 300)), 500],
  ['too-few-sensors', 'two sensors', ols(() => ({ ...CLEAN, sensors: CLEAN.sensors.slice(1) }))],
  ['idle-power', '30 W at idle', ols(() => ({ ...CLEAN, powerLowerW: CLEAN.powerLowerW.map((watts) => watts + 30) }))],
  ['power-missing', 'no power column', ols(() => ({ ...scaledPower(CLEAN, 0), powerSource: 'missing' }))],
  ['assumed-power', 'a rating', ols(() => ({ ...CLEAN, powerSource: 'assumed' }))],
  ['inferred-element', 'one meter', ols(() => ({ ...CLEAN, powerSplitInferred: true }))],
  ['assumed-ambient', 'no room probe', ols(() => ({ ...CLEAN, ambientC: undefined, ambientSource: 'missing' }))],
  ['assumed-volume', 'a label', ols(() => CLEAN, { volumeFromLabel: true })],
  [
    'excluded-span',
    'an exclusion',
    ols(() => ({ ...CLEAN, exclusions: [{ startS: 9000, endS: 9600, reason: 'Door open' }] })),
    155,
  ],
  [
    'data-gap',
    'a silent meter',
    ols(() => changed((log) => log.powerUpperW.fill(Number.NaN, rowAt(200), rowAt(230)))),
    210,
  ],
  [
    'undetermined',
    'one probe in every column',
    ols(() => ({
      ...CLEAN,
      sensors: CLEAN.sensors.map((sensor) => ({ ...sensor, temperatureC: CLEAN.sensors[UPPER].temperatureC })),
    })),
  ],
  ['unphysical-parameter', 'the regression on a field test', ols(() => CLEAN)],
  ['unusual-loss', 'a bare tank', refined(() => tankLog(OVERNIGHT, { tank: { ...PAPER_TANK, UA: 10 } }))],
  ['volume-mismatch', 'a 240 V rating on 208 V', refined(() => scaledPower(CLEAN, 1 / 0.75))],
  ['volume-mismatch', 'too large a label', refined(() => CLEAN, { volumeM3: 0.3 })],
  ['fixed-parameter', 'a loss fixed far from the truth', refined(() => CLEAN, { bounds: { UA: [3, 3] } })],
  ['parameter-at-bound', 'a bound below the truth', refined(() => CLEAN, { bounds: { UA: [0.5, 1] } })],
  [
    'poor-fit',
    'a loose probe',
    refined(() =>
      changed((_, columns) =>
        columns[UPPER].set(columns[UPPER].map((valueC, row) => valueC + 2 * Math.sin(row / 100))),
      ),
    ),
  ],
  ['wide-interval', 'a quick test', refined(() => sliceLog(CLEAN, 0, rowAt(115)))],
  ['assumed-loss', 'a quick test', refined(() => sliceLog(CLEAN, 0, rowAt(115)))],
  ['loss-only', 'a rest alone', refined(() => tankLog([{ minutes: 720 }], { startC: 50 }))],
  ['partly-fitted', 'many logs', refined(() => Array(20).fill(sliceLog(CLEAN, 0, rowAt(5))))],
];

describe('findings', () => {
  it('raises none on a clean test, which passes', () => {
    const result = fitLogs(CLEAN, 'refined', { validationLogs: [tankLog(HEATING, { startC: 25 })] });
    expect(result.findings).toEqual([]);
    expect(summariseFit(result)).toMatchObject({ model: 'threeNode', verdict: 'pass' });
  });

  it.each(SCENARIOS)('raises %s for %s', (code, _, fit, minute) => {
    const result = fit();
    expect(codesOf(result)).toContain(code);
    const { message, nextStep, marks } = result.findings.find((finding) => finding.code === code);
    expect(`${message} ${nextStep}`).toMatch(/\. [A-Z].*\.$/);
    expect(JSON.stringify(result)).not.toMatch(/NaN|undefined|Infinity/);
    expect(marks.length).toBeGreaterThan(0);
    if (minute) expect(marks.some(({ startS, endS }) => startS <= 60 * minute && 60 * minute <= endS)).toBe(true);
  });

  it('names swapped probes alone, without the faults that they feign', () => {
    for (const log of [swapped(MIDDLE, UPPER), swapped(LOWER, UPPER)]) {
      expect(codesOf(fitLogs(log, 'ols')).filter((code) => /swapped|rest|flow/.test(code))).toEqual([
        'sensors-swapped',
      ]);
    }
  });

  it('doubts a held-out log that is also fitted, or is of another tank', () => {
    expect(codesOf(fitLogs(CLEAN, 'ols', { validationLogs: [CLEAN] }))).toContain('validation-unusable');
    const other = tankLog(HEATING, { tank: { ...PAPER_TANK, V_m: 0.05 } });
    expect(codesOf(fitLogs(sliceLog(CLEAN, 0, rowAt(115)), 'refined', { validationLogs: [other] }))).toContain(
      'poor-fit',
    );
  });

  it('sees no flow behind a high middle probe or a mistyped volume', () => {
    const high = {
      ...CLEAN,
      sensors: CLEAN.sensors.with(MIDDLE, { ...CLEAN.sensors[UPPER], role: 'middle', name: 'high' }),
    };
    expect(codesOf(screenLogs([high], TANK_M3))).not.toContain('continuous-flow');
    expect(codesOf(screenLogs([CLEAN], TANK_M3 / 10))).not.toContain('continuous-flow');
  });

  it('gives no model from a lone probe that the heat never reached', () => {
    const result = fitLogs({ ...CLEAN, sensors: [{ ...CLEAN.sensors[LOWER], role: 'middle' }] }, 'refined');
    expect(result.oneNode).toBeNull();
    expect(codesOf(result)).toContain('too-few-sensors');
  });

  it('cuts out only the minutes by which a meter is late', () => {
    const late = changed((log) => log.powerUpperW.fill(0, 0, rowAt(15)));
    const { stretches } = screenLogs([late], TANK_M3);
    expect(stretches.at(-1).timeS[0]).toBeLessThanOrEqual(17 * 60);
  });

  it('says so where the held-out log cannot be scored', () => {
    const result = fitLogs(CLEAN, 'ols', { validationLogs: [sliceLog(CLEAN, 0, 3)] });
    expect(codesOf(result)).toContain('validation-unusable');
    expect(result.threeNode.validationRmseK).toBeNull();
  });

  it('has a scenario and a row in the manual for every code', () => {
    const codes = Object.keys(FIT_ENTRIES);
    expect([...new Set([...SCENARIOS.map(([code]) => code), ...TESTED_ELSEWHERE])].sort()).toEqual(codes.sort());
    const manual = readFileSync(new URL('../../../docs/findings.md', import.meta.url), 'utf8');
    expect(codes.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
  });

  it('finds no fault in the data of random clean tanks', () => {
    const faulted = Array.from({ length: 40 }, (_, index) => randomTank(8000 + index)).filter(
      (tank) =>
        screenLogs([runPlan(tank, 'overnight', { rowS: 30, restS: 7200 }).log], tank.volumeM3).findings.length > 0,
    );
    expect(faulted.length / 40).toBeLessThan(0.05);
  });

  it("counts the importer's findings in the verdict", async () => {
    const logs = await simulatedLogs('clean/one_node_euler.csv');
    const imported = { code: 'compressor-alongside', severity: 'warn', message: 'It ran.', nextStep: 'Stop it.' };
    expect(fitLogs(logs, 'ols', { importFindings: [imported] }).oneNode).toMatchObject({
      verdict: 'warn',
      findings: [imported],
    });
  });
});

describe('faults met in the field', () => {
  it('cuts a draw out and keeps the rest, so the loss stays right', () => {
    const result = fitLogs(inRest({ minutes: 1, flowLMin: 5 }), 'refined');
    expect(result.stretches).toHaveLength(2);
    expect(result.stretches[1].startS - result.stretches[0].endS).toBeLessThan(1800);
    expect(result.threeNode.verdict).toBe('warn');
    expect(relativeError(totalLossWPerK(result.threeNode.parameters), PAPER_TANK.UA)).toBeLessThan(0.15);
  });

  it('leaves lone 85.0 and 0.0 readings out, even on a point of the grid, and never changes the log', () => {
    const log = changed((_, columns) => {
      columns[UPPER][rowAt(300)] = 85;
      columns[UPPER][rowAt(301)] = 0;
      columns[MIDDLE][0] = 85;
    });
    const [faulty, clean] = [log, CLEAN].map((each) => fitLogs(each, 'ols'));
    expect(faulty.findings.filter(({ code }) => code === 'sensor-fault').flatMap(({ marks }) => marks)).toHaveLength(3);
    expect(relativeError(faulty.threeNode.parameters.V_u, clean.threeNode.parameters.V_u)).toBeLessThan(1e-3);
    expect(log.sensors[UPPER].temperatureC[rowAt(300)]).toBe(85);
  });

  it('sees no draw where a logger slows down for the rest', () => {
    const kept = (values) => values.filter((_, row) => row <= rowAt(85) || row % rowAt(15) === 0);
    const { timeS, powerLowerW, powerUpperW, ambientC } = CLEAN;
    const columns = Object.entries({ timeS, powerLowerW, powerUpperW, ambientC }).map(([key, all]) => [key, kept(all)]);
    const sensors = CLEAN.sensors.map((sensor) => ({ ...sensor, temperatureC: kept(sensor.temperatureC) }));
    expect(screenLogs([{ ...CLEAN, ...Object.fromEntries(columns), sensors }], TANK_M3).findings).toEqual([]);
  });

  it('uses a room of 0 °C throughout, but says that it is taken on trust', () => {
    const { findings } = fitLogs({ ...CLEAN, ambientC: CLEAN.ambientC.map(() => 0) }, 'ols');
    expect(findings.find(({ code }) => code === 'assumed-ambient').message).toContain('as 0 °C');
  });

  it('believes 85.0 °C where the water gets there gradually', () => {
    const log = tankLog([{ minutes: 90, lowerW: 1500 }], { startC: 80 });
    expect(log.sensors[MIDDLE].temperatureC.includes(85) || log.sensors[UPPER].temperatureC.includes(85)).toBe(true);
    expect(screenLogs([log], TANK_M3).findings).toEqual([]);
  });

  it("does not count a meter's idle floor as heat, nor cut the log at one missed power reading", () => {
    const log = changed((each) => {
      each.powerLowerW = each.powerLowerW.map((watts) => watts + 30);
      each.powerUpperW[rowAt(20)] = Number.NaN;
    });
    expect(fitLogs(log, 'ols').threeNode.parameters).toEqual(fitLogs(CLEAN, 'ols').threeNode.parameters);
  });

  it.each(['refined', 'ols'])(
    '%s asks for a longer rest, and gives no zero or negative loss, after 20 minutes in steps of 0.5 K',
    (method) => {
      const grade = { ...DS18B20_GRADE, stepK: 0.5 };
      const result = fitLogs(tankLog([...HEATING, { minutes: 20 }], { grade }), method);
      const { message, nextStep } = result.findings.find(({ code }) => code === 'rest-too-short');
      expect(`${message} ${nextStep}`).toMatch(/too little change.*Rest longer/);
      if (result.oneNode) expect(result.oneNode.parameters.U).toBeGreaterThan(0);
      if (result.threeNode) expect(totalLossWPerK(result.threeNode.parameters)).toBeGreaterThan(0);
      expect(result.threeNode?.verdict).not.toBe('pass');
    },
  );

  it('fits one node to one sensor, and says why not three', () => {
    const result = fitLogs(
      { ...tankLog([{ minutes: 10 }, { minutes: 70, lowerW: 4500 }, { minutes: 600 }]), sensors: [] },
      'refined',
    );
    expect([result.oneNode, result.threeNode]).toEqual([null, null]);
    const single = fitLogs({ ...CLEAN, sensors: [CLEAN.sensors[MIDDLE]] }, 'refined');
    expect(single.threeNode).toBeNull();
    expect(whyUndetermined('threeNode', single.findings)).toMatch(/no working upper sensor/);
    expect(single.oneNode.verdict).not.toBe('fail');
  });

  it.each([0, 1, 2])('gives null models for a log of %i rows', (rows) => {
    const result = fitLogs(sliceLog(CLEAN, 0, rows), 'refined');
    expect(result).toMatchObject({ oneNode: null, threeNode: null, findings: [{ code: 'undetermined' }] });
  });
});
