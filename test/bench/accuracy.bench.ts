// Fits seeded random tanks through identify() and prints accuracy, interval coverage, false faults and speed.
// Run: npm run bench -- accuracy [--tanks 400] [--plans quick,overnight,full] [--calibrate] [--released]
// --released fits with the first release, for comparison.
// --calibrate uses the seeds that the estimator was developed on, and prints what the model-error terms are set from.
import { cpus } from 'node:os';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { reduceToOneNode, reduceToThreeNodes } from '../../shared/identify/refined/reduce.ts';
import type { FitMethod, FitResult } from '../../shared/identify/result.ts';
import { mean, median, quantile } from '../../shared/numerics/basics.ts';
import { totalLossWPerK } from '../../shared/tank/parameters.ts';
import { PLANS, type Plan, PROBE_GRADES, type RandomTank, randomTank, runPlan } from '../support/truth/random-tank.ts';
import { bundleFits } from './released.ts';

const FIRST_REPORT_SEED = 100_000;
const LEAST_RISE_K = 8;
const HEADLINE = ['V_m', 'V_u', 'UA'];
const EVERY = [...HEADLINE, 'V_l', 'U_l', 'U_m', 'U_u', 'K_ml', 'K_um', 'V', 'U'];
/** These say truly that a test was short or an interval wide. Any other warning on a clean run is a false fault. */
const NOT_FAULTS = ['rest-too-short', 'assumed-loss', 'wide-interval'];

interface Outcome {
  tank: RandomTank;
  roseEnough: boolean;
  truth: Record<string, number>;
  refined: Fitted;
  published: Fitted;
}

interface Fitted {
  values: Record<string, number>;
  intervals: Record<string, number[]>;
  result: FitResult;
  cpuMs: number;
}

function outcomeOf(seed: number, plan: Plan): Outcome {
  const tank = randomTank(seed);
  const { log, leastRiseK } = runPlan(tank, plan);
  const fit = (method: FitMethod): Fitted => {
    const before = process.cpuUsage();
    const result = identify({ method, logs: [log], volumeM3: tank.volumeM3, volumeFromLabel: false });
    const { user, system } = process.cpuUsage(before);
    const { oneNode, threeNode } = result;
    const loss = threeNode ? { UA: totalLossWPerK(threeNode.parameters) } : {};
    const values = { ...oneNode?.parameters, ...threeNode?.parameters, ...loss };
    return {
      values,
      intervals: { ...oneNode?.intervals, ...threeNode?.intervals },
      result,
      cpuMs: (user + system) / 1000,
    };
  };
  const layered = { ...tank, sensors: [] };
  const truth = { UA: tank.UA, ...reduceToThreeNodes(layered), ...reduceToOneNode(layered) };
  return { tank, roseEnough: leastRiseK >= LEAST_RISE_K, truth, refined: fit('refined'), published: fit('ols') };
}

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
const shareOf = <Item>(items: Item[], holds: (item: Item) => boolean) => percent(mean(items.map(holds).map(Number)));
const printRow = (...cells: (string | number)[]) => console.log(`| ${cells.join(' | ')} |`);

function printHead(title: string, ...names: string[]) {
  console.log(`\n${title}\n`);
  printRow(...names);
  printRow(...names.map(() => '---'));
}

/** A model that came back null counts as wholly wrong, and as not covered. */
function error90(outcomes: Outcome[], name: string, method: 'refined' | 'published') {
  const errors = outcomes.map((outcome) => Math.abs((outcome[method].values[name] ?? 0) / outcome.truth[name] - 1));
  return percent(quantile(errors, 0.9));
}

function coverage(outcomes: Outcome[], name: string) {
  return shareOf(outcomes, ({ refined, truth }) => {
    const [low, high] = refined.intervals[name] ?? [];
    return low <= truth[name] && truth[name] <= high;
  });
}

function medianHalfWidth(outcomes: Outcome[], name: string) {
  const halfWidths = outcomes.map(({ refined }) => {
    const [low, high] = refined.intervals[name] ?? [];
    return (high - low) / (2 * refined.values[name]);
  });
  return percent(median(halfWidths));
}

const withPhysics = (outcomes: Outcome[], unshared: boolean) =>
  outcomes.filter(({ tank }) => tank.unshared === unshared);

function printAccuracy(byPlan: [Plan, Outcome[]][]) {
  const published = HEADLINE.map((name) => `${name}, ols`);
  printHead('90th percentile error', 'Plan', 'Physics', 'Tanks', ...HEADLINE, ...published);
  for (const [plan, outcomes] of byPlan) {
    for (const unshared of [false, true]) {
      const group = withPhysics(outcomes, unshared).filter(({ roseEnough }) => roseEnough);
      const errors = (['refined', 'published'] as const).flatMap((method) =>
        HEADLINE.map((name) => error90(group, name, method)),
      );
      printRow(plan, unshared ? 'unshared' : 'shared', group.length, ...errors);
    }
  }
  printHead('90th percentile error by probe, all physics', 'Plan', 'Probe step', ...HEADLINE);
  for (const [plan, outcomes] of byPlan) {
    for (const grade of Object.keys(PROBE_GRADES)) {
      const group = outcomes.filter(({ tank, roseEnough }) => roseEnough && tank.grade === grade);
      printRow(plan, grade, ...HEADLINE.map((name) => error90(group, name, 'refined')));
    }
  }
}

function printIntervals(byPlan: [Plan, Outcome[]][]) {
  printHead('Coverage (of unshared tanks alone), median half-width', 'Parameter', ...byPlan.map(([plan]) => plan));
  for (const name of EVERY) {
    const cell = (outcomes: Outcome[]) =>
      `${coverage(outcomes, name)} (${coverage(withPhysics(outcomes, true), name)}), ±${medianHalfWidth(outcomes, name)}`;
    printRow(name, ...byPlan.map(([, outcomes]) => cell(outcomes)));
  }
}

function printFaults(byPlan: [Plan, Outcome[]][]) {
  const warningsOf = ({ refined }: Outcome) =>
    refined.result.findings.filter(({ severity }) => severity !== 'info').map(({ code }) => code);
  printHead('Clean runs', 'Plan', 'False fault', 'Three-node verdict pass', 'Warnings');
  for (const [plan, outcomes] of byPlan) {
    const counts = [...new Set(outcomes.flatMap(warningsOf))].map((code) => {
      const seeds = outcomes.filter((outcome) => warningsOf(outcome).includes(code)).map(({ tank }) => tank.seed);
      return `${code} ${seeds.length}${NOT_FAULTS.includes(code) ? '' : ` (seed ${seeds.slice(0, 4).join(', ')})`}`;
    });
    printRow(
      plan,
      shareOf(outcomes, (outcome) => warningsOf(outcome).some((code) => !NOT_FAULTS.includes(code))),
      shareOf(outcomes, ({ refined }) => refined.result.threeNode?.verdict === 'pass'),
      counts.join('; '),
    );
  }
}

function printSpeed(byPlan: [Plan, Outcome[]][]) {
  printHead(`Processor time of identify() on ${cpus()[0].model}`, 'Plan', 'Median', '90th', 'Slowest', 'Against ols');
  for (const [plan, outcomes] of byPlan) {
    const timesMs = outcomes.map(({ refined }) => refined.cpuMs);
    const ratio = median(timesMs) / median(outcomes.map(({ published }) => published.cpuMs));
    printRow(
      plan,
      ...[0.5, 0.9, 1].map((rank) => `${quantile(timesMs, rank).toFixed(0)} ms`),
      `${ratio.toFixed(0)} times`,
    );
  }
}

/** The one-sided spreads of ln(truth / estimate) that would hold 95% of the unshared tanks. */
function printCalibration(byPlan: [Plan, Outcome[]][]) {
  printHead('Spread of unshared tanks: below, above', 'Parameter', ...byPlan.map(([plan]) => plan));
  for (const name of EVERY) {
    const cell = (outcomes: Outcome[]) => {
      const misses = withPhysics(outcomes, true).map(({ truth, refined }) =>
        Math.log(truth[name] / refined.values[name]),
      );
      return [-quantile(misses, 0.025), quantile(misses, 0.975)].map((miss) => (miss / 1.96).toFixed(3)).join(', ');
    };
    printRow(name, ...byPlan.map(([, outcomes]) => cell(outcomes)));
  }
}

const { values: flags } = parseArgs({
  options: {
    tanks: { type: 'string', default: '400' },
    plans: { type: 'string', default: PLANS.join() },
    released: { type: 'boolean', default: false },
    calibrate: { type: 'boolean', default: false },
  },
});
const { identify } = await import(pathToFileURL(bundleFits()[flags.released ? 'released' : 'today']).href);
const firstSeed = flags.calibrate ? 0 : FIRST_REPORT_SEED;
const seeds = Array.from({ length: Number(flags.tanks) }, (_, index) => firstSeed + index);
const byPlan = PLANS.filter((plan) => flags.plans.split(',').includes(plan)).map((plan): [Plan, Outcome[]] => [
  plan,
  seeds.map((seed) => outcomeOf(seed, plan)),
]);
console.log(`${seeds.length} simulated tanks from seed ${firstSeed}, logged every 10 s`);
printAccuracy(byPlan);
printIntervals(byPlan);
printFaults(byPlan);
printSpeed(byPlan);
if (flags.calibrate) printCalibration(byPlan);
