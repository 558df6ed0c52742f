// npm run bench -- estimator [HOUSES]
import { identify } from '../../shared/identify/identify.ts';
import { createController } from '../../shared/index.ts';
import { createModelFile } from '../../shared/model-file/create-model-file.ts';
import { mean, median } from '../../shared/numerics/basics.ts';
import { hotWaterError } from '../support/hot-water-error.ts';
import { NIGHT_TARIFF } from '../support/tariff-cases.ts';
import { everydayLog } from '../support/truth/everyday-log.ts';
import { House } from '../support/truth/house.ts';
import { HOUSE_START_S, randomHouse, statedTank } from '../support/truth/random-house.ts';

const [houses = 20] = process.argv.slice(2).map(Number);
const FIRST_SEED = 100_000;
const LATER_S = HOUSE_START_S + 14 * 86_400;
const percent = (share) => `${(100 * share).toFixed(1)}%`;

function fittedModel(spec) {
  const request = {
    method: 'refined',
    volumeM3: spec.volumeL / 1000,
    volumeFromLabel: false,
    logs: [everydayLog(spec).log],
  };
  return createModelFile(identify(request), request);
}

/** The house's own time is taken out. */
function controllerSecondsADay(model, stepS) {
  const spec = randomHouse(FIRST_SEED);
  const [house, readings] = [new House(spec), []];
  const options = { model, tank: statedTank(spec), tariff: NIGHT_TARIFF };
  const [recorded, timed] = [createController(options), createController(options)];
  for (let reading = house.read(); house.timeS < spec.startS + 5 * 86_400; ) {
    readings.push(reading);
    reading = house.step(recorded.step(reading).powerW, stepS);
  }
  const start = process.cpuUsage();
  for (const reading of readings) timed.step(reading);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6 / 5;
}

console.log(
  `${houses} simulated houses, fitted on one week and watched for four other days. Shares of a full tank, RMS.\n`,
);
console.log(
  '| Model | Flow meter | All houses | Median | Worst | Within twice the doubt | Use, estimated over true | Probes alone |',
);
let model = null;
for (const flow of [true, false]) {
  const specs = Array.from({ length: houses }, (_, index) => randomHouse(FIRST_SEED + index, { meters: { flow } }));
  for (const kind of ['fitted', 'label']) {
    const runs = specs.map((spec, index) => {
      const given = kind === 'label' ? kind : fittedModel(spec);
      if (kind === 'fitted' && index === 0) model = given;
      return hotWaterError({ ...spec, startS: LATER_S }, given, 4);
    });
    const of = (key) => runs.map((run) => run[key]);
    const pooled = (key) => Math.sqrt(mean(of(key).map((error) => error ** 2)));
    const shares = [pooled('error'), median(of('error')), Math.max(...of('error')), mean(of('covered'))].map(percent);
    const use = `${Math.min(...of('useRatio')).toFixed(2)} to ${Math.max(...of('useRatio')).toFixed(2)}`;
    console.log(
      `| ${kind} | ${flow ? 'yes' : 'no'} | ${shares.join(' | ')} | ${use} | ${percent(pooled('probesError'))} |`,
    );
  }
}
for (const stepS of [60, 30, 10, 5]) {
  console.log(
    `A day through createController at steps of ${stepS} s: ${controllerSecondsADay(model, stepS).toFixed(2)} s of processor`,
  );
}
