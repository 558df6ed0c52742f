import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { importLogFiles } from '../../../main/import/import-files.ts';
import { totalLossWPerK } from '../../../shared/tank/parameters.ts';
import { scratchFolder } from '../../support/paths.ts';
import { codesOf, fitLogs, HEATING, OVERNIGHT, relativeError, tankLog } from '../../support/tank-log.ts';

const LOG = tankLog([...HEATING, { minutes: 240 }, { minutes: 1, flowLMin: 6 }, { minutes: 240 }], { rowS: 60 });
const TEMPERATURE_UNITS = { C: (valueC) => valueC, F: (valueC) => 1.8 * valueC + 32, K: (valueC) => valueC + 273.15 };
const SECONDS_IN = { s: 1, min: 60 };
const WATTS_IN = { W: 1, kW: 1000 };

/** The log as a file in other units and from another origin, read back by the importer. */
async function retold({ temperature, time, power, originS }) {
  const convert = TEMPERATURE_UNITS[temperature];
  const columns = [
    ['time', time, LOG.timeS.map((atS) => (atS + originS) / SECONDS_IN[time])],
    ...LOG.sensors.map(({ role, temperatureC }) => [role, temperature, temperatureC.map(convert)]),
    ['ambient', temperature, LOG.ambientC.map(convert)],
    ['power-lower', power, LOG.powerLowerW.map((watts) => watts / WATTS_IN[power])],
    ['power-upper', power, LOG.powerUpperW.map((watts) => watts / WATTS_IN[power])],
  ];
  const rows = Array.from(LOG.timeS, (_, row) => columns.map(([, , values]) => values[row]).join());
  const path = join(scratchFolder(), 'log.csv');
  writeFileSync(path, [columns.map(([role]) => role).join(), ...rows].join('\n'));
  return (await importLogFiles([path], { map: columns.map(([role, unit]) => ({ role, column: role, unit })) })).logs;
}

const headline = ({ threeNode: { parameters } }) => [parameters.V_m, parameters.V_u, totalLossWPerK(parameters)];

function expectAlike(result, reference, tolerances) {
  for (const [index, value] of headline(result).entries()) {
    expect(relativeError(value, headline(reference)[index])).toBeLessThan(tolerances[index]);
  }
  expect(codesOf(result)).toEqual(codesOf(reference));
}

describe('from file to verdict', () => {
  it.each([
    ['ols', 1e-5, 25],
    ['refined', 5e-3, 4],
  ])('the %s fit does not depend on units or the origin of time', async (method, tolerance, numRuns) => {
    const reference = fitLogs(LOG, method);
    expect(codesOf(reference)).toContain('unmetered-draw');
    const tellings = fc.record({
      temperature: fc.constantFrom('F', 'K', 'C'),
      time: fc.constantFrom('s', 'min'),
      power: fc.constantFrom('W', 'kW'),
      originS: fc.integer({ min: -1e6, max: 1.8e9 }),
    });
    await fc.assert(
      fc.asyncProperty(tellings, async (telling) =>
        expectAlike(fitLogs(await retold(telling), method), reference, Array(3).fill(tolerance)),
      ),
      { seed: 11, numRuns, endOnFailure: true },
    );
  });

  it('one tank logged at 1 s, 60 s and 300 s gives the same parameters', () => {
    const [fine, ...coarse] = [1, 60, 300].map((rowS) => fitLogs(tankLog(OVERNIGHT, { rowS }), 'refined'));
    for (const result of coarse) expectAlike(result, fine, [0.03, 0.03, 0.1]);
  });
});
