// The fit of heat pumps: on the public laboratory tests, from one test to another, and on simulated hybrids.
// Options: --tanks N, --first-seed N, and --only laboratory|simulated.
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { importLogFiles } from '../../main/import/import-files.ts';
import { freeRunErrorK, simulateLayers } from '../../shared/identify/free-run.ts';
import { heldOutData } from '../../shared/identify/held-out.ts';
import { identify } from '../../shared/identify/identify.ts';
import { LayeredProblem } from '../../shared/identify/refined/layered-problem.ts';
import { prepareData } from '../../shared/identify/refined/pieces.ts';
import { screenFor } from '../../shared/identify/screening/screen.ts';
import { median, quantile } from '../../shared/numerics/basics.ts';
import { labelParameters, TYPICAL_HEAT_PUMP } from '../../shared/tank/typical-tank.ts';
import { LABORATORY_HEATERS, readLaboratoryTest } from '../support/laboratory-days.ts';
import { gatherScratchFolders, lacksPublicData, scratchFile } from '../support/paths.ts';
import { hybridLog, randomHybrid } from '../support/truth/hybrid.ts';

const { values: options } = parseArgs({
  options: {
    tanks: { type: 'string', default: '40' },
    'first-seed': { type: 'string', default: '1000' },
    only: { type: 'string' },
  },
});
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const ranged = (value, [low, high]) => `${value.toFixed(2)} (${low.toFixed(2)} to ${high.toFixed(2)})`;
const requestOf = (logs, volumeM3) => ({ method: 'refined' as const, volumeM3, volumeFromLabel: false, logs });

/** The least processor time of three fits, so that compiling is not counted. */
function timed(request) {
  const runs = [0, 1, 2].map(() => {
    const before = process.cpuUsage();
    const result = identify(request);
    const { user, system } = process.cpuUsage(before);
    return { result, seconds: (user + system) / 1e6 };
  });
  return runs.reduce((one, other) => (other.seconds < one.seconds ? other : one));
}

/** Where the search starts: it has seen the logs' probes and their coldest reading, and fitted nothing. */
function priorTank(request) {
  const problem = new LayeredProblem(prepareData(screenFor(request, request.logs, true).stretches), request);
  return problem.tank.tankAt(problem.start);
}

/** The label's tank with a typical heat pump. It is given the probes' order, at even heights, which a label does not know. */
function labelTank(volumeM3, { sensors }) {
  return { ...labelParameters(volumeM3), heatPump: TYPICAL_HEAT_PUMP, sensors };
}

async function laboratory() {
  const overnight = await importLogFiles(['examples/heating-and-rest.csv']);
  const overnightS = timed(requestOf(overnight.logs, 0.1893)).seconds;
  console.log(`The overnight test fits in ${overnightS.toFixed(2)} s.\n`);
  row('Heater', 'Test', 'Error, K', 'Rows', 'Loss, W/K', "Against HPWHsim's", 'Mean COP', 'Time over overnight');
  const pairs = [];
  for (const { name, volumeM3, lossWPerK, tests } of LABORATORY_HEATERS) {
    const read = await Promise.all(tests.map((test) => readLaboratoryTest(test, { source: 'hybrid' })));
    const names = tests.map(({ file }) => basename(file).replace(/^[^_]+_/, ''));
    read.forEach(({ logs }, fitted) => {
      const request = requestOf(logs, volumeM3);
      const { result, seconds } = timed(request);
      const { layered, heatPump } = result;
      row(
        ...[name, names[fitted], layered.rmseK.toFixed(2), percent(layered.fittedShare)],
        ...[ranged(heatPump.UA, heatPump.intervals.UA), percent(heatPump.UA / lossWPerK - 1)],
        ...[ranged(heatPump.meanCop, heatPump.intervals.meanCop), (seconds / overnightS).toFixed(1)],
      );
      const prior = priorTank(request);
      read.forEach((other, predicted) => {
        if (predicted === fitted) return;
        const errorsK = [layered.parameters, labelTank(volumeM3, prior), prior].map((tank) => {
          const { grids } = heldOutData({ ...request, validationLogs: other.logs }, tank);
          return freeRunErrorK(grids, (grid) => simulateLayers(tank, grid)).toFixed(2);
        });
        pairs.push([name, names[fitted], names[predicted], ...errorsK]);
      });
    });
  }
  console.log();
  row('Heater', 'Fitted on', 'Predicts', 'Fit, K', 'Label, K', 'Prior, K');
  for (const pair of pairs) row(...pair);
}

async function simulated() {
  const seeds = Array.from({ length: Number(options.tanks) }, (_, index) => Number(options['first-seed']) + index);
  const cases = [
    ['Six probes, flow and inlet', 6, {}],
    ['Three probes, flow and inlet', 3, {}],
    ['Six probes and flow', 6, { inlet: false }],
    ['Three probes alone', 3, { flow: false, inlet: false }],
  ] as const;
  row(
    'Logged',
    'Identified',
    'COP: median error',
    '90th percentile',
    'Worst',
    'Coverage',
    'Half-width',
    'Loss: 90th percentile',
    'Coverage',
  );
  for (const [title, probes, columns] of cases) {
    const fits = [];
    for (const seed of seeds) {
      const spec = randomHybrid(seed, {}, probes);
      const { csv, meanCop } = hybridLog(spec, 1, columns);
      const { logs } = await importLogFiles([scratchFile('hybrid.csv', csv)], { source: 'hybrid' });
      const { heatPump } = identify(requestOf(logs, spec.house.volumeL / 1000));
      if (heatPump && heatPump.verdict !== 'fail') fits.push({ heatPump, truth: { meanCop, UA: spec.house.tank.UA } });
    }
    const errors = (key) => fits.map(({ heatPump, truth }) => Math.abs(heatPump[key] / truth[key] - 1));
    const coverage = (key) =>
      fits.filter(
        ({ heatPump: { intervals }, truth }) => intervals[key][0] <= truth[key] && truth[key] <= intervals[key][1],
      ).length / fits.length;
    const halfWidths = fits.map(
      ({ heatPump: { intervals, meanCop } }) => (intervals.meanCop[1] - intervals.meanCop[0]) / (2 * meanCop),
    );
    const shares = [0.5, 0.9, 1].map((rank) => quantile(errors('meanCop'), rank));
    shares.push(coverage('meanCop'), median(halfWidths), quantile(errors('UA'), 0.9), coverage('UA'));
    row(title, `${fits.length} of ${seeds.length}`, ...shares.map(percent));
  }
}

if (options.only !== 'simulated') {
  if (lacksPublicData) console.log('The public laboratory tests are not here, and are skipped.');
  else await laboratory();
  console.log();
}
if (options.only !== 'laboratory') {
  const removeFiles = gatherScratchFolders();
  await simulated().finally(removeFiles);
}
