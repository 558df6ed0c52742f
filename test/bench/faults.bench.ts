// npm run bench -- faults [RUNS] [HEALTHY_DAYS] [FIRST_SEED]
import { brokenPromises, FAULTS, faultRun, healthyRun } from '../support/fault-campaign.ts';

// The control step was developed on seeds under 20,000.
const [runs = 20_000, healthyDays = 1000, firstSeed = 100_000] = process.argv.slice(2).map(Number);
const DAYS_EACH = 5;
const TWO_FAULTS = 'two faults';

const healthy = Array.from({ length: healthyDays / DAYS_EACH }, (_, run) => healthyRun(firstSeed + run, DAYS_EACH));
const noisy = healthy.filter(({ raised }) => raised.length > 0);
console.log(`${healthyDays} healthy tank-days: ${noisy.length} of ${healthy.length} tanks raised a notice above info`);
console.log(`Their hottest water: ${Math.max(0, ...healthy.map(({ hottestC }) => hottestC)).toFixed(1)} °C`);
for (const { seed, wiring, raised } of noisy) console.log(`  seed ${seed}, ${wiring}: ${raised.join(', ')}`);

const fresh = () => ({ runs: 0, hottestC: 0, slowestH: 0, unnoticedColdH: 0, tapL: 0, coldL: 0, broken: 0 });
const totals = Object.fromEntries([...Object.keys(FAULTS), TWO_FAULTS].map((name) => [name, fresh()]));

function printTotals(done) {
  console.log(
    `\nAfter ${done} runs\n| Fault | Runs | Hottest, °C | Slowest notice, h | Cold unnoticed, h | Cold water, % | Broken |`,
  );
  for (const [name, total] of Object.entries(totals)) {
    const figures = [total.hottestC, total.slowestH, total.unnoticedColdH, (100 * total.coldL) / total.tapL];
    console.log(
      `| ${name} | ${total.runs} | ${figures.map((value) => value.toFixed(1)).join(' | ')} | ${total.broken} |`,
    );
  }
}

for (let done = 1; done <= runs; done++) {
  const run = faultRun(firstSeed + done);
  const { names, namedAfterH, missedAfterH } = run;
  const total = totals[names.length > 1 ? TWO_FAULTS : names[0]];
  const broken = brokenPromises(run);
  const fromH = FAULTS[names[0]].code === 'no-heat' ? (missedAfterH ?? 0) : 0;
  total.runs++;
  total.hottestC = Math.max(total.hottestC, run.hottestC);
  total.slowestH = Math.max(total.slowestH, (namedAfterH ?? 0) - fromH);
  total.unnoticedColdH = Math.max(total.unnoticedColdH, run.unnoticedColdH);
  total.tapL += run.isWhole ? run.tapL : 0;
  total.coldL += run.isWhole ? run.coldL : 0;
  total.broken += Number(broken.length > 0);
  if (broken.length > 0) {
    const house = `${run.wiring}, ${run.metered ? 'metered' : 'unmetered'}`;
    console.log(
      `  seed ${run.seed}, ${names.join(' and ')}, ${house}: ${broken.join(', ')} (${run.hottestC.toFixed(1)} °C, named after ${namedAfterH?.toFixed(1)} h)`,
    );
  }
  if (done % 2000 === 0 || done === runs) printTotals(done);
}
