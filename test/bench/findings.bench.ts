// How often findings are false on clean simulated tanks, how often real faults are found, and whether the published
// fit's intervals hold. Run: npm run bench -- findings [false-faults|detection|published-intervals] [TANKS]
import { identify } from '../../shared/identify/identify.ts';
import { screenLogs } from '../../shared/identify/screening/screen.ts';
import { median } from '../../shared/numerics/basics.ts';
import { seededRandom } from '../../shared/numerics/random.ts';
import { drawing, firing, flowing, heatEndS } from '../support/truth/disturbances.ts';
import { randomTank, runPlan } from '../support/truth/random-tank.ts';

/** The thresholds were set on seeds under 200. */
const FIRST_SEED = 30_000;
/** True statements about a short or coarse test, not faults. */
const DOUBTS = ['wide-interval', 'assumed-loss', 'rest-too-short'];

const share = (flags) => `${flags.filter(Boolean).length} of ${flags.length}`;
const fit = (tank, log, method) => identify({ logs: [log], method, volumeM3: tank.volumeM3, volumeFromLabel: false });

function falseFaults(tanks) {
  const runs = tanks.map((tank, index) => {
    const plan = Math.floor(index / 6) % 2 === 0 ? 'overnight' : 'quick';
    const { findings, threeNode } = fit(tank, runPlan(tank, plan).log, 'refined');
    const faults = findings.filter(({ code, severity }) => severity !== 'info' && !DOUBTS.includes(code));
    if (faults.length > 0) console.log(`  tank ${tank.seed}, ${plan}: ${faults.map(({ code }) => code).join(', ')}`);
    return { plan, faulted: faults.length > 0, verdict: threeNode?.verdict };
  });
  for (const plan of ['overnight', 'quick']) {
    const own = runs.filter((run) => run.plan === plan);
    const passed = share(own.map(({ verdict }) => verdict === 'pass'));
    console.log(`${plan}: a false fault in ${share(own.map(({ faulted }) => faulted))}; verdict pass in ${passed}`);
  }
}

function detection(tanks) {
  const rows = {};
  for (const tank of tanks) {
    const endS = heatEndS(runPlan(tank, 'overnight', { restS: 0 }).log);
    const inRestS = endS + seededRandom(tank.seed).uniform(1200, 36_000);
    const faults = [
      ['3 L in the rest', 'unmetered-draw', drawing(3, tank.startC, inRestS)],
      ['10 L in the rest', 'unmetered-draw', drawing(10, tank.startC, inRestS)],
      ['10 L during heating', 'unmetered-draw', drawing(10, tank.startC, 0.7 * endS)],
      ['10 L, 2 min after heating', 'unmetered-draw', drawing(10, tank.startC, endS + 120)],
      ['upper element, 5 min unlogged', 'thermostat-fired', firing('upper', tank.elementW, inRestS, 300)],
      ['lower element, 5 min unlogged', 'thermostat-fired', firing('lower', tank.elementW, inRestS, 300)],
      ['0.1 L/min all along', 'continuous-flow', flowing(0.1, tank.startC)],
      ['0.5 L/min all along', 'continuous-flow', flowing(0.5, tank.startC)],
    ];
    for (const [name, code, disturb] of faults) {
      const { findings } = screenLogs([runPlan(tank, 'overnight', { disturb }).log], tank.volumeM3);
      rows[name] ??= { fine: [], coarse: [] };
      rows[name][tank.grade === '1 °F' ? 'coarse' : 'fine'].push(findings.some((found) => found.code === code));
    }
  }
  for (const name in rows) {
    console.log(`${name}: found in ${share(rows[name].fine)} with fine probes, ${share(rows[name].coarse)} with 1 °F`);
  }
}

function publishedIntervals(tanks) {
  const fits = tanks.map((tank) => fit(tank, runPlan(tank, 'overnight').log, 'ols').threeNode);
  for (const name of ['V_m', 'V_u', 'UA']) {
    const intervals = fits.flatMap((model, index) => (model ? [[...model.intervals[name], tanks[index][name]]] : []));
    const halfWidth = median(intervals.map(([low, high, truth]) => (high - low) / 2 / truth));
    const covered = share(intervals.map(([low, high, truth]) => low <= truth && truth <= high));
    console.log(`${name}: covered in ${covered}; median half-width ${Math.round(100 * halfWidth)}% of the truth`);
  }
  console.log(`verdict fail in ${share(fits.map((model) => model?.verdict === 'fail'))}`);
}

const PARTS = {
  'false-faults': [falseFaults, 120],
  detection: [detection, 60],
  'published-intervals': [publishedIntervals, 200],
};
const [wanted, count] = process.argv.slice(2);
for (const [name, [run, usualCount]] of Object.entries(PARTS)) {
  if (wanted && wanted !== name) continue;
  console.log(`\n${name} (simulated)`);
  run(Array.from({ length: Number(count ?? usualCount) }, (_, index) => randomTank(FIRST_SEED + index)));
}
