import { describe, expect, it } from 'vitest';
import { importLogFiles } from '../../../main/import/import-files.ts';
import { screenLogs } from '../../../shared/identify/screening/screen.ts';
import { whyUndetermined } from '../../../shared/identify/summary.ts';
import { totalLossWPerK } from '../../../shared/tank/parameters.ts';
import { lacksPublicData, publicData } from '../../support/paths.ts';
import { codesOf, fitLogs, relativeError } from '../../support/tank-log.ts';

const measured = async (...paths) =>
  (await importLogFiles(paths.map((path) => publicData(`measured/${path}.csv`)))).logs;
const GE = { volumeM3: 0.1703 };

describe.skipIf(lacksPublicData)('measured tanks', () => {
  it("fails the published fit of the GE GeoSpring, with numpy's figures", async () => {
    const { threeNode } = fitLogs(await measured('ge-geospring/heating', 'ge-geospring/rest'), 'ols', GE);
    const numpy = {
      U_l: 2.395733,
      U_m: 0.042465,
      U_u: -0.525801,
      K_ml: 16.905546,
      K_um: 24.274173,
      V_m: 0.098721,
      V_u: 0.044938,
    };
    for (const name in numpy) expect(threeNode.parameters[name]).toBeCloseTo(numpy[name], 5);
    expect(threeNode.verdict).toBe('fail');
    expect(threeNode.findings[0]).toMatchObject({
      code: 'unphysical-parameter',
      message: expect.stringContaining('U_u'),
    });
  });

  it('gives it a usable refined model that holds in a colder room', async () => {
    const [heating, rest, cold] = await measured(
      'ge-geospring/heating',
      'ge-geospring/rest',
      'ge-geospring/rest_cold_room',
    );
    const result = fitLogs([heating, rest], 'refined', { ...GE, validationLogs: [cold] });
    expect(Math.min(...Object.values(result.threeNode.parameters))).toBeGreaterThan(0);
    expect(relativeError(totalLossWPerK(result.threeNode.parameters), 1.89)).toBeLessThan(0.2);
    expect(result.layered.rmseK).toBeLessThan(0.25);
    expect(result.layered.validationRmseK).toBeLessThan(0.4);
    expect(result.threeNode.verdict).toBe('warn');
    expect(codesOf(result)).toContain('stratified-start');
  });

  it.each([
    'ge-geospring/GEred_DP_SHW50',
    'ge-geospring/GEred_DOE_24hr67',
    'aosmith-voltex60/Voltex60_DOE_24hr67',
    'bradford-white/RE2H50_UEF67',
    'bradford-white/RE2HP65_UEF67',
  ])('takes neither stirring nor a wandering probe for a fault in %s', async (path) => {
    const codes = codesOf(screenLogs(await measured(path), 0.2));
    expect(codes.filter((code) => !['metered-draw', 'excluded-span'].includes(code))).toEqual([]);
  });

  it('finds the real draws of a log whose flow meter is taken away', async () => {
    const [log] = await measured('aosmith-voltex60/Voltex60_DOE_24hr67');
    const { marks } = screenLogs([{ ...log, flowLMin: undefined }], 0.216).findings.find(
      ({ code }) => code === 'unmetered-draw',
    );
    expect(marks.some(({ startS, endS }) => startS <= 180 && endS >= 180)).toBe(true);
  });

  it.each(['refined', 'ols'])('gives no %s model of the Voltex, whose lower element never ran', async (method) => {
    const logs = await measured('aosmith-voltex60/Voltex60_DP_SHW50', 'aosmith-voltex60/Voltex60_DOE_24hr67');
    const { oneNode, threeNode, findings } = fitLogs(logs, method, { volumeM3: 0.216 });
    expect([oneNode, threeNode]).toEqual([null, null]);
    expect(whyUndetermined('threeNode', findings)).toMatch(/lower element never ran/);
  });
});
