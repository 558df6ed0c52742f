// The controller against a time switch, on the tests' own houses. All of it is simulated.
// Run: npm run bench -- service [VARIANT...] [--every-tariff] [--houses 20] [--first 1001]
import { parseArgs } from 'node:util';
import { controllerLaw, fitEverydayWeek, foresightOf } from '../support/service-cases.ts';
import { tariffCases } from '../support/tariff-cases.ts';
import { randomHouse } from '../support/truth/random-house.ts';
import { priceRuleLaw, runTrial, thermostatLaw, timeSwitchLaw } from '../support/truth/service-trial.ts';

const DAYS = 35;
const METER = { meters: { flow: true } };
const VALVE = { tank: { mixingValve: true, limitC: 70 }, settings: { mixingValve: true } };

/** `house` changes the house for the baselines too, `fitted` only for the controller. */
const VARIANTS = {
  planner: {},
  'price-rule': { law: priceRuleLaw },
  label: { options: () => ({ model: 'label' }) },
  foresight: { fitted: METER, options: (spec) => ({ foresee: foresightOf(spec) }) },
  'flow-meter': { fitted: METER },
  valve: { fitted: { thermostatC: 75, cutOutC: 92 }, options: () => VALVE },
  interlocked: { house: { wiring: 'interlocked', thermostatC: 51 } },
  'single-relay': { house: { wiring: 'single-relay', thermostatC: 51 } },
  'one-element': { house: { elements: ['lower'] } },
  'two-probes': { fitted: { fitted: ['middle', 'upper'] } },
  'small-reserve': { options: () => ({ settings: { reserve: 'small' } }) },
  'large-reserve': { options: () => ({ settings: { reserve: 'large' } }) },
  schedule: { options: () => ({ settings: { mode: 'schedule' } }) },
  'three-node': { options: () => ({ settings: { mode: 'three-node' } }) },
};

// The planner was tuned on houses 1 to 6.
const { values, positionals } = parseArgs({
  options: {
    'every-tariff': { type: 'boolean' },
    houses: { type: 'string', default: '20' },
    first: { type: 'string', default: '1001' },
  },
  allowPositionals: true,
});
const seeds = Array.from({ length: Number(values.houses) }, (_, house) => Number(values.first) + house);

const known = new Map();
function once(key, work) {
  const text = JSON.stringify(key);
  if (!known.has(text)) known.set(text, work());
  return known.get(text);
}

function runCase(name, seed, kind) {
  const { house = {}, fitted = {}, options = () => ({}), law } = VARIANTS[name];
  const plain = randomHouse(seed, house);
  const tariff = tariffCases(seed, plain.startS, DAYS)[kind];
  const [thermostat, timeSwitch] = once([seed, kind, house], () =>
    [thermostatLaw, timeSwitchLaw].map((baseline) => runTrial(plain, tariff, baseline(plain, tariff))),
  );
  const spec = randomHouse(seed, { ...house, ...fitted });
  const model = law ? null : once(seed, () => fitEverydayWeek(randomHouse(seed)));
  let warnedSteps = 0;
  const count = ({ notices }) => (warnedSteps += Number(notices.some(({ severity }) => severity !== 'info')));
  const before = process.cpuUsage();
  const run = runTrial(
    spec,
    tariff,
    law?.(spec, tariff) ?? controllerLaw(spec, tariff, { model, ...options(spec) }, count),
  );
  const { user, system } = process.cpuUsage(before);
  const saving = ({ cost }) => 100 * (1 - cost / thermostat.cost);
  return {
    kind,
    saving: saving(run),
    switchSaving: saving(timeSwitch),
    gain: saving(run) - saving(timeSwitch),
    moreCold: run.coldPercent - thermostat.coldPercent,
    switchMoreCold: timeSwitch.coldPercent - thermostat.coldPercent,
    closures: run.closures,
    switchClosures: timeSwitch.closures,
    outletC: run.hottestOutletC,
    warnedSteps,
    msPerDay: (user + system) / 1000 / DAYS,
  };
}

function report(title, cases) {
  const column = (key) => cases.map((each) => each[key]);
  const mean = (key, decimals = 1) =>
    (column(key).reduce((sum, value) => sum + value) / cases.length).toFixed(decimals);
  const [least, most] = [Math.min, Math.max].map((pick) => (key) => pick(...column(key)).toFixed(1));
  console.log(
    `${title.padEnd(32)}${cases.length} cases: saves ${mean('saving')}% (time switch ${mean('switchSaving')}), ` +
      `gain ${mean('gain')} (least ${least('gain')}), more cold ${mean('moreCold', 2)} (most ${most('moreCold')}; ` +
      `time switch ${mean('switchMoreCold', 2)}), closures ${mean('closures')} (time switch ${mean('switchClosures')}), ` +
      `outlet to ${most('outletC')} °C, ${column('warnedSteps').filter(Boolean).length} warned, ${mean('msPerDay', 0)} ms a day`,
  );
}

const KINDS = ['peak', 'night', 'day-ahead'];
for (const name of positionals.length > 0 ? positionals : Object.keys(VARIANTS)) {
  // One tariff for each house, in turn, compares the variants at a third of the work.
  const inTurn = seeds.map((seed) => [seed, KINDS[seed % KINDS.length]]);
  const every = seeds.flatMap((seed) => KINDS.map((kind) => [seed, kind]));
  const run = (list) => list.map((each) => once([name, ...each], () => runCase(name, ...each)));
  report(`${name}, tariffs in turn`, run(inTurn));
  if (!values['every-tariff']) continue;
  const cases = run(every);
  for (const kind of KINDS)
    report(
      `${name}, ${kind}`,
      cases.filter((each) => each.kind === kind),
    );
  report(`${name}, all`, cases);
}
