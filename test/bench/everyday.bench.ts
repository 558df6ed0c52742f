// Fits simulated weeks of everyday use, and prints accuracy and interval coverage; or time and memory.
// Run: npm run bench -- everyday [--tanks 100] [--data metered,three,two] [--other] [--calibrate]
//      npm run bench -- everyday --speed [--tanks 3]
// --other takes the second generator. --calibrate takes the seeds that the fit was developed on.
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { serialize } from 'node:v8';
import { mean, median, quantile, sum } from '../../shared/numerics/basics.ts';
import { everydayLog, nightRateSwitch } from '../support/truth/everyday-log.ts';
import { House } from '../support/truth/house.ts';
import { otherHouse } from '../support/truth/other-house.ts';
import { randomHouse } from '../support/truth/random-house.ts';
import { bundleFits, RELEASE } from './released.ts';

const DATA = {
  metered: { meters: { flow: true } },
  three: {},
  two: { fitted: ['middle', 'upper'] },
};
const NAMES = ['V_m', 'V_u', 'UA'];
/** A week counts where each element gave at least this. */
const RAN_J = 3.6e6;

const { values: flags } = parseArgs({
  options: {
    tanks: { type: 'string' },
    data: { type: 'string', default: Object.keys(DATA).join() },
    other: { type: 'boolean', default: false },
    calibrate: { type: 'boolean', default: false },
    speed: { type: 'boolean', default: false },
  },
});
const fits = bundleFits();
const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
const printRow = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`);

function* weeks(changes, count: number, days = 7) {
  for (let seed = flags.calibrate ? 1 : 100_000, found = 0; found < count; seed++) {
    const { house, law } = flags.other
      ? otherHouse(seed, changes)
      : { house: new House(randomHouse(seed, changes)), law: nightRateSwitch() };
    const { log, dailyL } = everydayLog(house, { law, days });
    if (![log.powerLowerW, log.powerUpperW].every((powerW) => 30 * sum(powerW) >= (RAN_J * days) / 7)) continue;
    found++;
    const next = house.spec.meters.flow ? [everydayLog(house, { law, days: 1.5, settleDays: 0 }).log] : [];
    const volumeM3 = house.spec.volumeL / 1000;
    const request = { method: 'refined', volumeM3, volumeFromLabel: false, logs: [log], validationLogs: next };
    yield { request, truth: house.spec.tank, dailyL };
  }
}

function outcomeOf(identify, { request, truth, dailyL }) {
  const { threeNode, layered, draws, findings } = identify(request);
  const label = identify({ ...request, method: 'label', logs: [] }).layered;
  const miss = (fit) => NAMES.map((name) => Math.abs((fit?.parameters[name] ?? 0) / truth[name] - 1));
  const intervals = NAMES.map((name) => threeNode?.intervals[name] ?? [0, 0]);
  return {
    errors: miss(threeNode && layered),
    labelErrors: miss(label),
    dailyError: Math.abs((draws?.dailyL ?? 0) / dailyL - 1),
    covered: intervals.map(([low, high], at) => Number(low <= truth[NAMES[at]] && truth[NAMES[at]] <= high)),
    halfWidths: intervals.map(([low, high]) => (high - low) / (high + low)),
    nextK: [layered?.validationRmseK, label.validationRmseK].map((errorK) => errorK ?? Infinity),
    share: Math.min(layered?.fittedShare ?? 0, layered?.validationShare ?? 1),
    codes: new Set(findings.flatMap(({ severity, code }) => (severity === 'info' ? [] : `${code} (${severity})`))),
  };
}

function printOutcomes(data: string, outcomes) {
  const worst = (pick) => quantile(outcomes.map(pick), 0.9);
  const byName = (cell) => NAMES.map((_, at) => percent(cell(at)));
  const codes = [...new Set(outcomes.flatMap((outcome) => [...outcome.codes]))];
  const [fittedK, labelK] = [0, 1].map((at) => worst(({ nextK }) => nextK[at]).toFixed(2));
  printRow(
    data,
    outcomes.length,
    ...byName((at) => worst(({ errors }) => errors[at])),
    percent(worst(({ dailyError }) => dailyError)),
    byName((at) => mean(outcomes.map(({ covered }) => covered[at]))).join(', '),
    byName((at) => median(outcomes.map(({ halfWidths }) => halfWidths[at]))).join(', '),
    byName((at) => worst(({ labelErrors }) => labelErrors[at])).join(', '),
    data === 'metered' ? `${fittedK} K (label ${labelK} K)` : '',
    percent(Math.min(...outcomes.map(({ share }) => share))),
    codes.map((code) => `${code} ${outcomes.filter((outcome) => outcome.codes.has(code)).length}`).join('; '),
  );
}

async function printAccuracy() {
  const { identify } = await import(pathToFileURL(fits.today).href);
  const count = Number(flags.tanks ?? 100);
  const rows = flags.data.split(',').map((data) => ({ data, weeks: weeks(DATA[data], count), outcomes: [] }));
  console.log('Simulated weeks. Errors are 90th percentiles; a missing model is wholly wrong.');
  for (let done = 1; done <= count; done++) {
    for (const row of rows) row.outcomes.push(outcomeOf(identify, row.weeks.next().value));
    // The whole run is long, so the table so far is printed on the way.
    if (done % 5 !== 0 && done < count) continue;
    console.log();
    printRow(
      'Data',
      'Weeks',
      ...NAMES,
      'Daily use',
      'Coverage',
      'Half-width',
      'Label',
      'Next 36 h',
      'Least share',
      'Findings',
    );
    for (const { data, outcomes } of rows) printOutcomes(data, outcomes);
  }
}

/** In a process of its own, so that its peak memory is its own. */
function measure(bundle: string, request): { cpuS: number; peakMB: number } {
  const program = `
    const { identify } = await import(${JSON.stringify(pathToFileURL(bundle).href)});
    const request = (await import('node:v8')).deserialize((await import('node:fs')).readFileSync(0));
    const before = process.cpuUsage();
    identify(request);
    const { user, system } = process.cpuUsage(before);
    console.log(JSON.stringify({ cpuS: (user + system) / 1e6, peakMB: process.resourceUsage().maxRSS / 1024 }));`;
  const input = serialize(request);
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program], { input }).toString());
}

function printSpeed() {
  const count = Number(flags.tanks ?? 3);
  const timeAll = (bundle: string, changes, days = 7) => {
    const runs = Array.from(weeks(changes, count, days), ({ request }) => measure(bundle, request));
    return { cpuS: mean(runs.map(({ cpuS }) => cpuS)), peakMB: Math.max(...runs.map(({ peakMB }) => peakMB)) };
  };
  const printAgainst = (name: string, { cpuS, peakMB }, reference, referenceName: string, target: string) =>
    printRow(
      name,
      `${cpuS.toFixed(1)} s`,
      `${(cpuS / reference.cpuS).toFixed(2)} times ${referenceName}`,
      `${peakMB.toFixed(0)} MB`,
      target,
    );
  printRow(`Mean of ${count} houses`, 'Processor time', 'Ratio', 'Peak memory', 'Target');
  const metered = timeAll(fits.today, DATA.metered);
  printAgainst('A metered week', metered, timeAll(fits.released, DATA.metered), RELEASE, '2 times, 200 MB');
  const week = timeAll(fits.today, DATA.three);
  printAgainst('An unmetered week', week, timeAll(fits.released, DATA.three), RELEASE, '4 times');
  printAgainst('Ten such weeks', timeAll(fits.today, DATA.three, 70), week, 'one week', '12 times, 300 MB');
}

if (flags.speed) printSpeed();
else await printAccuracy();
