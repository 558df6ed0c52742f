import { describe, expect, it } from 'vitest';
import { screenLogs } from '../../../shared/identify/screening/screen.ts';
import { codesOf, fitLogs, TANK_M3, tankLog } from '../../support/tank-log.ts';
import { everydayLog } from '../../support/truth/everyday-log.ts';
import { randomHouse } from '../../support/truth/random-house.ts';

const CLEAN = tankLog();
const ROLES = ['lower', 'middle', 'upper'];

/** From `fromS` on, the probe keeps only `contact` of the water's excess over the room. */
function withFallen(role, fromS, contact = 0, toS = Infinity) {
  const log = structuredClone(CLEAN);
  const { temperatureC } = log.sensors.find((sensor) => sensor.role === role);
  log.timeS.forEach((atS, row) => {
    if (atS < fromS) return;
    const lost = (1 - contact) * -Math.expm1((fromS - atS - 30) / 240) * Math.exp(Math.min(0, toS - atS) / 60);
    temperatureC[row] += lost * (log.ambientC[row] - temperatureC[row]) + 0.0625 * ((row % 3) - 1);
  });
  return log;
}

function expectOnlyNamed({ findings }, log, role) {
  const { name } = log.sensors.find((sensor) => sensor.role === role);
  expect(findings.map(({ code, marks }) => [code, marks[0].sensorName])).toEqual([['sensor-fault', name]]);
}

describe.each(ROLES)('a fallen %s probe', (role) => {
  it.each([0, 1.6, 4])('is named where it falls %f hours into a test, which is kept whole', (hours) => {
    const log = withFallen(role, hours * 3600);
    const screening = screenLogs([log], TANK_M3);
    expectOnlyNamed(screening, log, role);
    expect(screening.stretches).toHaveLength(1);
  });

  it('is named in everyday use', () => {
    const spec = randomHouse(4);
    const onRow = (house, row) => row === 2000 && house.dropProbe(role);
    const { log } = everydayLog(spec, { days: 3, rowS: 60, onRow });
    expectOnlyNamed(screenLogs([log], spec.volumeL / 1000, { draws: 'all' }), log, role);
  });
});

it('names an upper probe that keeps half of its contact, or is put back', () => {
  for (const log of [withFallen('upper', 4 * 3600, 0.5), withFallen('upper', 4 * 3600, 0, 6 * 3600)]) {
    expectOnlyNamed(screenLogs([log], TANK_M3), log, 'upper');
  }
});

it('does not pass a test whose lower probe fell, nor take the couplings from it', () => {
  const [{ threeNode: fallen }, { threeNode: clean }] = [withFallen('lower', 1.6 * 3600), CLEAN].map((log) =>
    fitLogs(log, 'refined'),
  );
  expect(fallen.verdict).toBe('warn');
  expect(fallen.intervals.K_ml[0]).toBeLessThan(clean.parameters.K_ml);
  expect(fallen.intervals.K_ml[1]).toBeGreaterThan(clean.parameters.K_ml);
});

it('does not take a cold front that meets a running element for a spike', () => {
  for (const spec of [randomHouse(16), randomHouse(100_006)]) {
    expect(codesOf(screenLogs([everydayLog(spec).log], spec.volumeL / 1000, { draws: 'all' }))).toEqual([]);
  }
});

it('finds no fault in sound houses', () => {
  for (let seed = 1; seed <= 12; seed++) {
    const spec = randomHouse(seed, { meters: { room: seed % 2 === 0, flow: seed % 3 === 0 } });
    const { log } = everydayLog(spec, { days: 3, rowS: 60 });
    expect(codesOf(screenLogs([log], spec.volumeL / 1000, { draws: 'all' })), `house ${seed}`).toEqual([]);
  }
});
