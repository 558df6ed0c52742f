// Times `tankfit fit --method ols` against pandas and numpy doing the same, and against itself on a tenth of the rows.
// Needs GNU time and Debian's python3-pandas. Run: npm run bench -- import [REPEATS [no-refined]]
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from '../../shared/numerics/basics.ts';
import { seededRandom } from '../../shared/numerics/random.ts';
import { CLI_PATH } from '../support/cli.ts';
import { fixture, scratchFolder } from '../support/paths.ts';

const REPEATS = Number(process.argv[2] ?? 5);
const PEER = fileURLToPath(new URL('./published_fit.py', import.meta.url));
const folder = scratchFolder();

/** A three-node tank, a row a second, heated for an hour a day. */
function writeLog(rows, dated) {
  const path = join(folder, `${rows}${dated ? '-dated' : ''}.csv`);
  const random = seededRandom(1);
  const probe = (celsius) => (Math.round((celsius + 0.03 * random.normal()) * 16) / 16).toFixed(4);
  writeFileSync(
    path,
    `${dated ? 'time' : 'time_s'},T_lower_C,T_middle_C,T_upper_C,P_lower_W,P_upper_W,T_ambient_C,flow_L_min\n`,
  );
  let [lower, middle, upper] = [22, 30, 40];
  let lines = '';
  for (let t = 0; t < rows; t++) {
    const [lowerW, upperW] = [1800, 0].map((startS) =>
      t % 86_400 >= startS + 600 && t % 86_400 < startS + 2400 ? 1130 : 0,
    );
    const time = dated ? new Date(Date.UTC(2026, 0, 5) + t * 1000).toISOString() : t;
    lines += `${time},${probe(lower)},${probe(middle)},${probe(upper)},${lowerW},${upperW},${probe(21)},0\n`;
    const [down, across] = [0.6 * (middle - lower), 0.5 * (upper - middle)];
    lower += (down - 0.6 * (lower - 21)) / (4181.3 * 42);
    middle += (lowerW + across - down - 0.6 * (middle - 21)) / (4181.3 * 95);
    upper += (upperW - across - 0.6 * (upper - 21)) / (4181.3 * 52.3);
    if (t % 10_000 === 9999) {
      appendFileSync(path, lines);
      lines = '';
    }
  }
  return path;
}

/** Heating and rest over and over, so that the log falls into hundreds of stretches. */
function writeRepeatedLog(rows) {
  const path = join(folder, 'repeated.csv');
  const [header, ...lines] = readFileSync(fixture('simulated/logs/both_rest.csv'), 'utf8').trim().split('\n');
  const readings = lines.map((line) => line.slice(line.indexOf(',')));
  const body = Array.from({ length: rows }, (_, row) => `${10 * row}${readings[row % readings.length]}\n`);
  writeFileSync(path, `${header}\n${body.join('')}`);
  return path;
}

function measure(command) {
  const { stdout, stderr } = spawnSync('/usr/bin/time', ['-f', '%e %U %S %M', ...command], { encoding: 'utf8' });
  const [wallS, userS, systemS, peakKB] = stderr.trim().split('\n').at(-1).split(' ').map(Number);
  if (!stdout) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  return {
    wallS,
    cpuS: userS + systemS,
    peakMB: peakKB / 1024,
    V_m: JSON.parse(stdout).threeNode?.parameters?.V_m ?? Number.NaN,
  };
}

const fit = (path, method) => [
  process.execPath,
  CLI_PATH,
  'fit',
  path,
  '--volume',
  '189.3L',
  '--method',
  method,
  '--json',
];
const [small, large, dated] = [writeLog(1e5, false), writeLog(1e6, false), writeLog(1e6, true)];
const repeated = writeRepeatedLog(1e6);
const readCsv = (path) => [
  '/usr/bin/python3',
  '-c',
  'import sys, pandas; pandas.read_csv(sys.argv[1]); print({})',
  path,
];
const commands = {
  'ols, 100,000 rows': fit(small, 'ols'),
  'ols, a million rows': fit(large, 'ols'),
  'pandas, a million rows': ['/usr/bin/python3', PEER, large],
  'ols, a million ISO dates': fit(dated, 'ols'),
  'pandas, a million ISO dates': ['/usr/bin/python3', PEER, dated],
  'read_csv, a million rows': readCsv(large),
  'ols, a million repeated': fit(repeated, 'ols'),
  'read_csv, a million repeated': readCsv(repeated),
  ...(process.argv.includes('no-refined') ? {} : { 'refined, a million rows': fit(large, 'refined') }),
};
// The commands take turns, so that a change in the machine's load falls on all alike.
const rounds = Array.from({ length: REPEATS }, () => Object.values(commands).map(measure));
const results = Object.keys(commands).map((_, index) =>
  Object.fromEntries(
    ['wallS', 'cpuS', 'peakMB', 'V_m'].map((key) => [
      key,
      Number(median(rounds.map((round) => round[index][key])).toPrecision(key === 'V_m' ? 7 : 3)),
    ]),
  ),
);
rmSync(folder, { recursive: true });

console.table(Object.fromEntries(Object.keys(commands).map((name, index) => [name, results[index]])));
const ratio = (ours, theirs) =>
  ['wallS', 'cpuS'].map((key) => (results[ours][key] / results[theirs][key]).toFixed(2)).join(' wall, ');
console.log(`A million rows against 100,000: ${ratio(1, 0)} CPU (target: 10 or less)`);
console.log(`Against pandas: ${ratio(1, 2)} CPU (target: 1 or less)`);
console.log(`Against pandas, with ISO dates: ${ratio(3, 4)} CPU`);
console.log(`Against read_csv alone: ${ratio(1, 5)} CPU; repeated tests: ${ratio(6, 7)} CPU (target: 0.8 or less)`);
