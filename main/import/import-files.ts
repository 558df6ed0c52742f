import { basename } from 'node:path';
import Papa from 'papaparse';
import { UserError } from '../../shared/errors.ts';
import type { ImportOptions } from '../../shared/log/import/options.ts';
import type { ImportResult } from '../../shared/log/import/result.ts';
import { type Log, NODE_ROLES } from '../../shared/log/log.ts';
import { readTextFile } from '../system/files.ts';

async function readLog(path: string, roomC: number | undefined): Promise<Log> {
  const [names = [], ...rows] = Papa.parse<string[]>(await readTextFile(path, 500 * 2 ** 20), {
    skipEmptyLines: true,
  }).data;
  const column = (name: string): Float64Array | undefined => {
    const index = names.indexOf(name);
    return index < 0 ? undefined : Float64Array.from(rows, (row) => Number.parseFloat(row[index]));
  };
  const timeS = column('time_s');
  if (!timeS) throw new UserError('input', `${path}, line 1: there is no time_s column. Add one.`);
  const measuredC = column('T_ambient_C');
  const ambientC = roomC === undefined ? measuredC : timeS.map(() => roomC);
  const [powerLowerW, powerUpperW] = [column('P_lower_W'), column('P_upper_W')];
  return {
    name: basename(path),
    timeS,
    sensors: [
      ...NODE_ROLES.map((role) => ({ role, name: `T_${role}_C` })),
      ...names.filter((name) => name.startsWith('T_tank')).map((name) => ({ role: 'tank' as const, name })),
    ].flatMap((sensor) => {
      const temperatureC = column(sensor.name);
      return temperatureC ? [{ ...sensor, temperatureC }] : [];
    }),
    powerLowerW: powerLowerW ?? new Float64Array(timeS.length),
    powerUpperW: powerUpperW ?? new Float64Array(timeS.length),
    powerSource: powerLowerW || powerUpperW ? 'measured' : 'missing',
    powerSplitInferred: false,
    ambientC,
    ambientSource: roomC !== undefined ? 'assumed' : measuredC ? 'measured' : 'missing',
    flowLMin: column('flow_L_min'),
    exclusions: [],
    simulated: false,
  };
}

export async function importLogFiles(paths: string[], options: ImportOptions = {}): Promise<ImportResult> {
  const logs = await Promise.all(
    paths.map((path, index) => readLog(path, options.ambientC?.[index] ?? options.ambientC?.[0])),
  );
  return { logs, findings: [] };
}
