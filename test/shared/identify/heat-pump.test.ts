import { beforeAll, describe, expect, it } from 'vitest';
import { identify } from '../../../shared/identify/identify.ts';
import { summariseFit } from '../../../shared/identify/summary.ts';
import { fitView } from '../../../shared/identify/view/fit-view.ts';
import { createModelFile } from '../../../shared/model-file/create-model-file.ts';
import { exportModel } from '../../../shared/model-file/export/export-model.ts';
import { judgeModelFile, requireDeployable } from '../../../shared/model-file/gate.ts';
import { labelModelFile } from '../../../shared/model-file/label-model.ts';
import { parseModelFile } from '../../../shared/model-file/parse-model-file.ts';
import { sum } from '../../../shared/numerics/basics.ts';
import { tankSpecSchema } from '../../../shared/tank/tank-spec.ts';
import { codesOf, importText } from '../../support/imported-logs.ts';
import { LABORATORY_HEATERS, readLaboratoryTest } from '../../support/laboratory-days.ts';
import { lacksPublicData } from '../../support/paths.ts';
import { hybridLog, randomHybrid } from '../../support/truth/hybrid.ts';

const NO_ELEMENTS = { helpBelowC: { lower: 0, upper: 0 } };
const EAGER_TOP = { helpBelowC: { lower: 0, upper: 42 }, bathShare: 1 };
const requestOf = ({ logs, findings }, volumeM3, more = {}) => ({
  method: 'refined' as const,
  volumeM3,
  volumeFromLabel: false,
  logs,
  importFindings: findings,
  ...more,
});
const miss = (value, truth) => Math.abs(value / truth - 1);
const holds = ([low, high], truth) => low <= truth && truth <= high;

async function fitted(spec, options = {}, columns = {}, more = {}) {
  const truth = hybridLog(spec, 1, columns);
  const request = requestOf(await importText(truth.csv, options), spec.house.volumeL / 1000, more);
  return { truth, request, result: identify(request) };
}

describe("a hybrid's one meter", () => {
  const joulesOf = (...columns) => 60 * sum(columns.flatMap((watts) => [...watts]));

  it.each([
    ['runs on beside an element', { ...EAGER_TOP, together: true }, {}, {}],
    ['stops for an element', { ...EAGER_TOP, together: false }, {}, {}],
    ['draws 1.3 kW', { ...EAGER_TOP, ratedW: 1300, together: false }, { source: 'hybrid' }, {}],
    ['has a meter of its own too', { ...EAGER_TOP, together: true }, {}, { compressor: true }],
  ])('is split where the compressor %s', async (_, changes, options, columns) => {
    const truth = hybridLog(randomHybrid(10, changes), 1, columns);
    const [log] = (await importText(truth.csv, options)).logs;
    expect(truth.elementsJ).toBeGreaterThan(1e6);
    expect(miss(joulesOf(log.compressorW), truth.compressorJ)).toBeLessThan(0.03);
    expect(miss(joulesOf(log.powerLowerW, log.powerUpperW), truth.elementsJ)).toBeLessThan(0.04);
    expect(joulesOf(log.powerLowerW)).toBeLessThan(0.1 * truth.elementsJ);
    const sharedRows = log.compressorW.filter((watts, row) => watts > 0 && log.powerUpperW[row] > 0).length;
    expect(sharedRows > 0).toBe(changes.together);
  });

  it('is split as the user says', async () => {
    const { csv } = hybridLog(randomHybrid(10, { ...EAGER_TOP, together: true }));
    const [apart] = (await importText(csv, { together: false })).logs;
    expect(apart.compressorW.some((watts, row) => watts > 0 && apart.powerUpperW[row] > 0)).toBe(false);
    const alone = await importText(csv, { source: 'heat-pump' });
    expect(joulesOf(alone.logs[0].powerLowerW, alone.logs[0].powerUpperW)).toBe(0);
    expect(codesOf(alone, 'warn')).toContain('element-as-compressor');
  });
});

describe('a simulated heat pump', () => {
  const spec = randomHybrid(1);
  let [truth, request, result, file] = [];
  beforeAll(async () => {
    ({ truth, request, result } = await fitted(spec));
    file = createModelFile(result, request);
  });

  it('is found unasked, with its COP and loss inside their intervals', () => {
    const { meanCop, UA, intervals, curve, standbyW } = result.heatPump;
    expect(miss(meanCop, truth.meanCop)).toBeLessThan(0.07);
    expect(miss(UA, spec.house.tank.UA)).toBeLessThan(0.15);
    expect([holds(intervals.meanCop, truth.meanCop), holds(intervals.UA, spec.house.tank.UA)]).toEqual([true, true]);
    expect(curve.at(0).cop).toBeGreaterThan(curve.at(-1).cop);
    expect(standbyW).toBeCloseTo(spec.standbyW, 0);
    expect(result.layered.parameters.sensors).toHaveLength(6);
    expect(summariseFit(result)).toMatchObject({ model: null, headline: expect.stringMatching(/^The heat pump is/) });
  });

  it('is plotted with the error that is reported, and with COPs from the probes that agree', () => {
    const view = fitView(request.logs, { models: file, logs: request.logs });
    expect(view.layeredErrorK).toBeCloseTo(result.layered.rmseK, 3);
    expect(view.heatPump.draws.length).toBeGreaterThan(3);
    const cops = view.heatPump.measured.map(({ cop }) => cop);
    expect(miss(sum(cops) / cops.length, truth.meanCop)).toBeLessThan(0.2);
  });

  it('is kept in a file that can be exported, and that no controller takes', () => {
    expect(parseModelFile(JSON.parse(exportModel(file, { format: 'json' }).text), 'It')).toEqual(file);
    expect(exportModel(file, { format: 'python-layered' }).text).toContain('compressor');
    expect(() => exportModel(file, { format: 'python' })).toThrow('holds no heat pump');
    expect(() => requireDeployable(file)).toThrow('does not switch compressors');
    const label = labelModelFile(tankSpecSchema.parse({ volumeL: 190, elementW: 4500 }));
    const parameters = { ...label.layered.parameters, heatPump: file.layered.parameters.heatPump };
    expect(
      [label, { ...label, layered: { ...label.layered, parameters } }].map((each) => judgeModelFile(each).deployable),
    ).toEqual([true, false]);
  });

  it('says what cannot be known without flow or the inlet, and doubts its COP more', async () => {
    const bare = (await fitted(spec, { source: 'hybrid' }, { flow: false, inlet: false })).result;
    const width = ({ heatPump: { intervals } }) => intervals.meanCop[1] / intervals.meanCop[0];
    expect(codesOf(bare, 'warn')).toEqual(expect.arrayContaining(['cop-without-flow', 'cop-without-inlet']));
    expect(codesOf(result)).not.toContain('cop-without-inlet');
    expect(width(bare)).toBeGreaterThan(width(result));
    expect(holds(bare.heatPump.intervals.meanCop, truth.meanCop)).toBe(true);
  });
});

describe('the kind of heater', () => {
  const refusalOf = ({ result }) => [
    result.oneNode,
    result.threeNode,
    result.heatPump?.meanCop ?? null,
    ...codesOf(result, 'fail'),
  ];

  it.each([
    ['of 1.3 kW', { ratedW: 1300 }, {}, 6],
    ['of 1.3 kW, on three probes', { ratedW: 1300 }, {}, 3],
    ['that is said to be an element', {}, { source: 'elements' }, 6],
  ])('is not elements for a compressor %s', async (_, changes, options, probes) => {
    const fit = await fitted(randomHybrid(2, { ...NO_ELEMENTS, ...changes }, probes), options);
    expect(refusalOf(fit)).toEqual([null, null, null, 'compressor-as-element']);
  });

  it.each([{}, { source: 'heat-pump' }])('is named and refused for an external loop, given %o', async (options) => {
    const fit = await fitted(randomHybrid(2, { ...NO_ELEMENTS, condenser: 'loop', ratedW: 1300 }), options);
    expect(refusalOf(fit)).toEqual([null, null, null, 'external-loop']);
  });

  it('is not a heat pump for a small element', async () => {
    const usual = randomHybrid(2);
    const house = { ...usual.house, elementW: 900, trueElementW: { lower: 900, upper: 900 } };
    const spec = { ...usual, house, ratedW: 0, helpBelowC: { lower: 34, upper: 0 } };
    expect((await fitted(spec)).result.heatPump).toBeUndefined();
    expect(codesOf((await fitted(spec, { source: 'heat-pump' })).result, 'fail')).toContain('implausible-cop');
    expect((await fitted(spec, { source: 'elements' })).result.oneNode).not.toBeNull();
  });

  it('is a heat pump only for the refined method', async () => {
    await expect(fitted(randomHybrid(2), { source: 'hybrid' }, {}, { method: 'ols' })).rejects.toThrow(
      'Only the refined',
    );
  });
});

describe.skipIf(lacksPublicData)('the laboratory days', () => {
  it.each(LABORATORY_HEATERS)('follows the $name through its rating day, as the file is', async (heater) => {
    const { layered, heatPump } = identify(requestOf(await readLaboratoryTest(heater.tests[0]), heater.volumeM3));
    expect(layered.rmseK).toBeLessThan(heater.tests[0].file.includes('UEF') ? 1.5 : 1.2);
    expect(layered.fittedShare).toBeGreaterThan(0.95);
    expect(layered.parameters.sensors).toHaveLength(6);
    expect(miss(heatPump.UA, heater.lossWPerK)).toBeLessThan(0.15);
    expect(heatPump.verdict).not.toBe('fail');
  });

  it("finds that Bradford White's compressor runs on beside the element, and that the Voltex's stops", async () => {
    const [voltex, bradford] = [1, 3].map((index) => LABORATORY_HEATERS[index].tests[1]);
    const runsTogether = async (test) => {
      const [{ compressorW, powerUpperW }] = (await readLaboratoryTest(test)).logs;
      return compressorW.some((watts, row) => watts > 0 && powerUpperW[row] > 0);
    };
    expect([await runsTogether(bradford), await runsTogether(voltex)]).toEqual([true, false]);
  });
});
