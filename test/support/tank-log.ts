import { importLogFiles } from '../../main/import/import-files.ts';
import { identify } from '../../shared/identify/identify.ts';
import { NODE_ROLES } from '../../shared/log/log.ts';
import { seededRandom } from '../../shared/numerics/random.ts';
import { PAPER_TANK } from '../../shared/tank/paper-tank.ts';
import { Plant } from '../../shared/tank/plant.ts';
import { DS18B20_GRADE, Probe } from '../../shared/tank/probe.ts';
import { fixture } from './paths.ts';

export const TANK_M3 = 0.1893;

export const HEATING = [{ minutes: 10 }, { minutes: 25, upperW: 4500 }, { minutes: 50, lowerW: 4500 }];
export const OVERNIGHT = [...HEATING, { minutes: 720 }];

/** The paper's tank through some steps. A step's `flowLMin` and `unloggedW` (upper element) are not in the log. */
export function tankLog(steps = OVERNIGHT, { rowS = 30, startC = 20, grade = DS18B20_GRADE, tank = PAPER_TANK } = {}) {
  const plant = new Plant(tank, startC);
  const random = seededRandom(1);
  const heights = tank.sensors.slice(0, 3).map(({ heightFraction }) => heightFraction);
  const probes = heights.map((height) => new Probe(grade, random, plant.temperatureAtC(height)));
  const rows = [];
  const partS = Math.min(rowS, 10);
  for (const { minutes, lowerW = 0, upperW = 0, flowLMin = 0, unloggedW = 0 } of [...steps, { minutes: rowS / 60 }]) {
    for (let row = 0; row < Math.round((60 * minutes) / rowS); row++) {
      rows.push([rows.length * rowS, ...probes.map((probe) => probe.readC()), lowerW, upperW, 20]);
      for (let doneS = 0; doneS < rowS; doneS += partS) {
        plant.advance(
          { powerLowerW: lowerW, powerUpperW: upperW + unloggedW, ambientC: 20, inletC: 20, flowLMin },
          partS,
        );
        for (const [index, probe] of probes.entries()) probe.follow(plant.temperatureAtC(heights[index]), partS);
      }
    }
  }
  const column = (index) => Float64Array.from(rows, (row) => row[index]);
  return {
    name: 'test.csv',
    timeS: column(0),
    sensors: NODE_ROLES.map((role, index) => ({ role, name: `T_${role}`, temperatureC: column(1 + index) })),
    powerLowerW: column(4),
    powerUpperW: column(5),
    powerSource: 'measured',
    powerSplitInferred: false,
    ambientC: column(6),
    ambientSource: 'measured',
    exclusions: [],
    simulated: true,
  };
}

export const simulatedLogs = async (...paths) =>
  (await importLogFiles(paths.map((path) => fixture(`simulated/${path}`)))).logs;

export const fitLogs = (logs, method, more = {}) =>
  identify({ logs: [logs].flat(), method, volumeM3: TANK_M3, volumeFromLabel: false, ...more });

export const codesOf = ({ findings }) => findings.map(({ code }) => code);

export const relativeError = (value, truth) => Math.abs(value / truth - 1);
