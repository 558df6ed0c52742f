import { expect, test } from 'vitest';
import { UserError } from '../../../shared/errors.ts';
import { DelimitedReader } from '../../../shared/log/import/delimited.ts';
import { importTables } from '../../../shared/log/import/import-tables.ts';
import { inspect } from '../../../shared/log/import/inspection.ts';
import { seededRandom } from '../../../shared/numerics/random.ts';
import { NATIVE_HEADER, ROWS, readings, table } from '../../support/log-rows.ts';

const RUNS = Number(process.env.TANKFIT_FUZZ_RUNS ?? 500);
const rows = ROWS.filter((_, index) => index % 6 === 0);
const iso = (t) => new Date(Date.UTC(2026, 9, 24, 23) + t * 1000).toISOString();
const SAMPLES = [
  table(NATIVE_HEADER, (row) => [row.t, ...readings(row)], { rows }),
  table(
    'Datum;Zeit;T1;T2;T3;Energie (kWh)',
    (row) => ['04.03.26', iso(row.t).slice(11, 19), row.lower, row.middle, row.upper, row.t / 900],
    { rows, separator: ';' },
  ).replace(/(;\d+)\.(\d+)/g, '$1,$2'),
  table(
    'entity_id,state,last_changed',
    (row, index) => [
      ['sensor.top', 'switch.heater', 'sensor.mid_temp'][index % 3],
      index % 3 === 1 ? (row.upperW ? 'on' : 'off') : row.upper,
      iso(row.t),
    ],
    { rows },
  ),
  table(
    'when top mid power flow',
    (row) => [iso(row.t).slice(0, 19), row.upper, row.middle, row.lowerW + row.upperW, 0],
    { rows, separator: ' ' },
  ),
];
const SPLINTERS = [
  ...[
    '',
    ',',
    ';',
    '\t',
    ' ',
    '"',
    '\n',
    '\r',
    '\0',
    '#',
    '-',
    '.',
    ':',
    '/',
    '°F',
    ' kW',
    'é',
    '\ud800',
    'on',
    'NaN',
    'unavailable',
  ],
  ...[
    '__proto__',
    'constructor',
    '1e308',
    '-1e308',
    '1e-320',
    '9'.repeat(400),
    '0',
    '4,500',
    '99:99',
    '31/02/2026',
    '0000-00-00',
    '9999-12-31T23:59:59Z',
    '1772000000000',
  ],
];
const OPTIONS = [
  {},
  {},
  { elementPowerW: 3000 },
  { timeZone: 'Europe/Berlin', dateOrder: 'dmy' },
  { intervalS: 10, ambientC: [20] },
  { map: [{ role: 'time', column: '2' }] },
  { map: [{ role: 'power', column: '3:kWh' }] },
];

function mutated(text, choose, below) {
  const at = below(text.length);
  const lines = text.split('\n');
  return choose([
    () => text.slice(0, at) + choose(SPLINTERS) + text.slice(at),
    () => text.slice(0, at) + text.slice(at + below(40)),
    () => text.slice(0, at),
    () => text.slice(0, at) + text.slice(at).replace(/[^,;\n ]+/, choose(SPLINTERS)),
    () => text.replaceAll(choose([',', ';', '.', ':', '0', '\n', '2']), choose(SPLINTERS)),
    () => lines.toSpliced(below(lines.length), 0, ...lines.slice(below(lines.length))).join('\n'),
    () => lines.toSpliced(below(lines.length), below(lines.length)).join('\n'),
    () => [lines[0], ...lines.slice(1).reverse()].join('\n'),
  ])();
}

function tableOf(text, name) {
  const reader = new DelimitedReader(name);
  reader.write(text);
  return reader.finish('UTF-8');
}

function problemOf(result) {
  for (const { timeS, sensors, powerLowerW, powerUpperW, ambientC = timeS, flowLMin = timeS } of result.logs) {
    if (timeS.length === 0 || !timeS.every((time, row) => Number.isFinite(time) && !(time <= timeS[row - 1])))
      return 'times do not rise';
    const columns = [...sensors.map(({ temperatureC }) => temperatureC), powerLowerW, powerUpperW, ambientC, flowLMin];
    if (columns.some((column) => column.length !== timeS.length)) return 'lengths differ';
    if (columns.some((column) => column.some((value) => Math.abs(value) === Infinity))) return 'an infinite value';
  }
  let problem = result.findings.find(({ message }) =>
    /(?<!["\w])(NaN|Infinity|undefined)(?![^"]*")/.test(message),
  )?.message;
  JSON.stringify(inspect(result), (key, value) => {
    if (typeof value === 'number' && !Number.isFinite(value)) problem = `${key} is ${value}`;
    return value;
  });
  return problem;
}

test('damaged logs give sound logs or a message, never a crash', () => {
  const problems = [];
  let accepted = 0;
  for (let seed = 1; seed <= RUNS; seed++) {
    const random = seededRandom(seed);
    const below = (count) => Math.floor(random.uniform(0, count));
    const choose = (items) => items[below(items.length)];
    const texts = Array.from({ length: seed % 5 ? 1 : 2 }, () =>
      Array.from({ length: 1 + below(4) }).reduce((text) => mutated(text, choose, below), choose(SAMPLES)),
    );
    try {
      const problem = problemOf(
        importTables(
          texts.map((text, index) => tableOf(text, `${index}.csv`)),
          choose(OPTIONS),
        ),
      );
      if (problem) problems.push(`seed ${seed}: ${problem}`);
      accepted++;
    } catch (error) {
      if (!(error instanceof UserError)) problems.push(`seed ${seed}: ${error.stack.slice(0, 300)}`);
    }
  }
  expect(problems).toEqual([]);
  expect(accepted).toBeGreaterThan(RUNS / 3);
});
