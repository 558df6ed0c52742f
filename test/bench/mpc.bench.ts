// Times the stage-wise solver against `highs` on the reference problems. Run: npm run bench -- mpc
import { solveMpc } from '../../shared/control/mpc/mpc.ts';
import { parseProblem } from '../../shared/control/mpc/problem-file.ts';
import { median } from '../../shared/numerics/basics.ts';
import { highsSolver, PROBLEM_NAMES, referenceProblem, toLp } from '../support/mpc-problems.ts';

const WANTED_RATIO = 20;

/** Processor time for one call: the median of several batches, after one to warm up. */
async function cpuMs(callsPerBatch, work) {
  const batchesMs = [];
  for (let batch = 0; batch < 6; batch++) {
    const before = process.cpuUsage();
    for (let call = 0; call < callsPerBatch; call++) await work();
    const { user, system } = process.cpuUsage(before);
    batchesMs.push((user + system) / 1000 / callsPerBatch);
  }
  return median(batchesMs.slice(1));
}

const highs = await highsSolver();
const rows = [];
for (const name of PROBLEM_NAMES) {
  const file = referenceProblem(name);
  const problem = parseProblem(file, name);
  const text = toLp(file);
  const { objective, iterations } = solveMpc(problem);
  const { status } = await highs(file, text);
  const oursMs = await cpuMs(40, () => solveMpc(problem));
  const highsMs = status === 'Optimal' ? await cpuMs(2, () => highs(file, text)) : Number.NaN;
  rows.push({
    name,
    iterations,
    errorAgainstIpopt: Math.abs(objective / file.solution.objective - 1).toExponential(1),
    oursMs: Number(oursMs.toFixed(2)),
    highsMs: status === 'Optimal' ? Number(highsMs.toFixed(1)) : status,
    ratio: Number((highsMs / oursMs).toFixed(1)),
  });
}
console.table(rows);
const ratios = rows.filter(({ name, ratio }) => name.startsWith('three') && ratio > 0).map(({ ratio }) => ratio);
console.log(
  `Three nodes: ${Math.min(...ratios)} to ${Math.max(...ratios)} times as fast as highs (wanted: ${WANTED_RATIO}).`,
);
if (!(ratios.length > 0 && Math.min(...ratios) >= WANTED_RATIO)) process.exitCode = 1;
