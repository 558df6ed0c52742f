// Runs the live-in test in seeded random houses, and prints its accuracy, its intervals' coverage and its cold water.
// Run: npm run bench -- live-in [--houses 100] [--calibrate]
// --calibrate uses the seeds that the rounds were designed on.
import { parseArgs } from 'node:util';
import { mean, median, quantile, sum } from '../../shared/numerics/basics.ts';
import { estimatesOf, halfWidthOf } from '../../shared/refit/estimates.ts';
import { LoggedHouse, liveIn } from '../support/live-in.ts';
import { NIGHT_TARIFF, PEAK_TARIFF } from '../support/tariff-cases.ts';
import { thermostats } from '../support/truth/everyday-log.ts';
import { House } from '../support/truth/house.ts';
import { randomHouse } from '../support/truth/random-house.ts';

const { values: flags } = parseArgs({
  options: { houses: { type: 'string', default: '100' }, calibrate: { type: 'boolean' } },
});
const FIRST_SEED = flags.calibrate ? 1 : 400_000;
const NAMES = ['V_m', 'V_u', 'UA'];
const STEP_S = 30;
const CONTROLLERS = [
  { name: 'no tariff', options: { model: null } },
  { name: 'night rate, no model', options: { model: null, tariff: NIGHT_TARIFF } },
  { name: 'evening peak, label model', options: { model: 'label', tariff: PEAK_TARIFF } },
];

const waterSince = ({ totals }, before) => ({
  coldL: totals.coldL - before.coldL,
  tapL: totals.tapL - before.tapL,
  drawnL: totals.drawnL - before.drawnL,
});

function byThermostat(spec, fromS, untilS) {
  const [house, law] = [new House(spec), thermostats()];
  while (house.timeS < fromS) house.step(law(house), STEP_S);
  const before = { ...house.totals };
  while (house.timeS < untilS) house.step(law(house), STEP_S);
  return waterSince(house, before);
}

/** The installer leaves between 09:00 and 17:00, on any day of the week. */
function outcomeOf(seed) {
  const usual = randomHouse(seed);
  const spec = { ...usual, startS: usual.startS + 86_400 * (seed % 7) };
  const { name, options } = CONTROLLERS[seed % CONTROLLERS.length];
  const run = new LoggedHouse(spec, options, STEP_S).run(9 + (seed % 8));
  const [fromS, before] = [run.nowS, { ...run.house.totals }];
  const warnings = new Set();
  const { test, model } = liveIn(run, {
    onMinute: ({ decision }) => {
      for (const { code, severity } of decision.notices) if (severity !== 'info') warnings.add(code);
    },
  });
  const water = waterSince(run.house, before);
  const estimates = model ? estimatesOf(model) : {};
  const dailyError = Math.abs((model?.draws?.dailyL ?? Infinity) / ((water.drawnL * 86_400) / test.loggedS) - 1);
  const thermostat = byThermostat(spec, fromS, run.nowS);
  return { name, spec, estimates, dailyError, hours: test.loggedS / 3600, water, thermostat, warnings };
}

const percent = (share, decimals = 1) => `${(100 * share).toFixed(decimals)}%`;
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const coldShare = (some, key) => sum(some.map((one) => one[key].coldL)) / sum(some.map((one) => one[key].tapL));
/** A quantity that was not determined counts as wholly wrong. */
const errorOf = ({ estimates, spec }, name) => Math.abs((estimates[name]?.value ?? 0) / spec.tank[name] - 1);

function print(outcomes) {
  console.log(`\n${outcomes.length} houses`);
  printRow('Quantity', 'Median error', '90th percentile', 'Median interval', 'Holds the truth');
  for (const name of NAMES) {
    const errors = outcomes.map((one) => errorOf(one, name));
    const widths = outcomes.flatMap(({ estimates }) => (estimates[name] ? [halfWidthOf(estimates[name])] : []));
    const holds = outcomes.map(({ estimates, spec }) => {
      const [low, high] = estimates[name]?.interval ?? [];
      return Number(low <= spec.tank[name] && spec.tank[name] <= high);
    });
    printRow(
      name,
      ...[median(errors), quantile(errors, 0.9), median(widths), mean(holds)].map((share) => percent(share)),
    );
  }
  const daily = outcomes.map(({ dailyError }) => dailyError);
  printRow('Daily use', percent(median(daily)), percent(quantile(daily, 0.9)), '', '');
  printRow('Controller', 'Houses', 'Cold water', "The thermostat's", ...NAMES.map((name) => `${name}, 90th`));
  for (const name of [...CONTROLLERS.map((each) => each.name), 'all']) {
    const some = outcomes.filter((one) => name === 'all' || one.name === name);
    const errors = NAMES.map((quantity) =>
      percent(
        quantile(
          some.map((one) => errorOf(one, quantity)),
          0.9,
        ),
      ),
    );
    printRow(
      name,
      some.length,
      percent(coldShare(some, 'water'), 2),
      percent(coldShare(some, 'thermostat'), 2),
      ...errors,
    );
  }
  const hours = outcomes.map((one) => one.hours);
  const warned = outcomes.flatMap(({ spec, warnings }) => [...warnings].map((code) => `${code} (${spec.seed})`));
  console.log(`Length: median ${median(hours).toFixed(0)} h, longest ${Math.max(...hours).toFixed(0)} h`);
  console.log(`Without three nodes: ${outcomes.filter(({ estimates }) => !estimates.V_u).length}`);
  console.log(`Notices above info: ${warned.join(', ') || 'none'}`);
  console.log(`Processor time: ${(process.cpuUsage().user / 1e6).toFixed(0)} s`);
}

const outcomes = [];
for (let house = 1; house <= Number(flags.houses); house++) {
  outcomes.push(outcomeOf(FIRST_SEED + house));
  if (house % 10 === 0 || house === Number(flags.houses)) print(outcomes);
}
