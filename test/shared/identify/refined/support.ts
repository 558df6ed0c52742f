import { expect } from 'vitest';
import { importLogFiles } from '../../../../main/import/import-files.ts';
import { fitRefined } from '../../../../shared/identify/refined/fit-refined.ts';
import { fixture } from '../../../support/paths.ts';

export const settingsFor = (volumeM3, more = {}) => ({ method: 'refined', volumeM3, volumeFromLabel: false, ...more });

export const fitOf = (logs, volumeM3 = 0.1893, more = {}) => fitRefined(logs, settingsFor(volumeM3, more));

export const logAt = async (path) => (await importLogFiles([path])).logs[0];

export const simulatedLog = (name) => logAt(fixture(`simulated/logs/${name}.csv`));

export const withReadings = (log, change) => ({
  ...log,
  sensors: log.sensors.map((sensor) => ({ ...sensor, temperatureC: sensor.temperatureC.map(change) })),
});

export function expectWithin(value, truth, share) {
  expect(Math.abs(value / truth - 1), `${value} against ${truth}`).toBeLessThan(share);
}

export function expectCovers([low, high], truth) {
  expect(low).toBeLessThanOrEqual(truth);
  expect(high).toBeGreaterThanOrEqual(truth);
}

export const widthOf = ([low, high]) => high - low;
