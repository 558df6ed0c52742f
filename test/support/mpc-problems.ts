import { readFileSync } from 'node:fs';
import loadHighs from 'highs';
import { seededRandom } from '../../shared/numerics/random.ts';
import { fixture } from './paths.ts';

export const PROBLEM_NAMES = ['one', 'three'].flatMap((nodes) => [1, 2, 3, 4, 5].map((n) => `${nodes}_node_${n}`));

export const referenceProblem = (name) => JSON.parse(readFileSync(fixture(`simulated/mpc/${name}.json`), 'utf8'));

/** Any tank, tariff and weights, with negative prices and both wirings among them. */
export function randomProblem(seed, steps = undefined) {
  const { uniform } = seededRandom(seed);
  const N = steps ?? Math.floor(uniform(6, 60));
  const three = uniform() < 0.75;
  const hourly = (value) => {
    const hours = Array.from({ length: Math.ceil(N / 6) }, value);
    return Array.from({ length: N }, (_, step) => hours[Math.floor(step / 6)]);
  };
  const lowestPrice = uniform() < 0.3 ? -0.15 : 0.03;
  const T_min_C = uniform(40, 52);
  const [U_l, U_m, U_u, K_ml, K_um] = [1.5, 1.5, 1.5, 6, 6].map((most) => uniform(0.05, most));
  return {
    N,
    dt_s: 600,
    substeps: Math.floor(uniform(1, 5)),
    params: three
      ? { V_l: uniform(0.02, 0.07), V_m: uniform(0.05, 0.16), V_u: uniform(0.03, 0.1), U_l, U_m, U_u, K_ml, K_um }
      : { V: uniform(0.08, 0.3), U: uniform(0.5, 4) },
    x0_C: Array.from({ length: three ? 3 : 1 }, () => uniform(18, 60)).sort((a, b) => a - b),
    p_max_W: Array.from({ length: three ? 2 : 1 }, () => uniform(1000, 5500)),
    non_simultaneous: uniform() < 0.5,
    T_ambient_C: uniform(8, 28),
    T_inlet_C: uniform(5, 18),
    T_min_C,
    T_max_C: T_min_C + uniform(2, 10),
    lambda: 10 ** uniform(-4.5, -0.5),
    beta: 10 ** uniform(-1, 1.5),
    flow_L_min: hourly(() => (uniform() < 0.5 ? 0 : uniform(0, 1.8))),
    price_per_kWh: hourly(() => uniform(lowestPrice, 0.6)),
  };
}

/** The paper's equations written out afresh, so that the comparison shares nothing with the product. */
export function advance(file, startC, powerW, flowLMin) {
  const { params: p, T_ambient_C: roomC, T_inlet_C: inletC } = file;
  const [volumes, losses, couplings] =
    'V' in p
      ? [[p.V], [p.U], [0, 0]]
      : [
          [p.V_l, p.V_m, p.V_u],
          [p.U_l, p.U_m, p.U_u],
          [0, p.K_ml, p.K_um, 0],
        ];
  const heatW = 'V' in p ? powerW : [0, ...powerW];
  let nodesC = startC;
  for (let substep = 0; substep < file.substeps; substep++) {
    nodesC = nodesC.map((nodeC, node, all) => {
      const belowK = (all[node - 1] ?? inletC) - nodeC;
      const gainW =
        heatW[node] +
        losses[node] * (roomC - nodeC) +
        (couplings[node] + (flowLMin / 60) * 4181.3) * belowK +
        couplings[node + 1] * ((all[node + 1] ?? 0) - nodeC);
      return nodeC + ((file.dt_s / file.substeps) * gainW) / (volumes[node] * 4181300);
    });
  }
  return nodesC;
}

const term = (factor, name) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} ${name}`;

function dynamicsRows(file, step) {
  const zeros = (list) => list.map(() => 0);
  const only = (list, at, value) => list.map((_, index) => (index === at ? value : 0));
  const run = (startC, powerW) => advance(file, startC, powerW, file.flow_L_min[step]);
  const free = run(step === 0 ? file.x0_C : zeros(file.x0_C), zeros(file.p_max_W));
  const base = run(zeros(file.x0_C), zeros(file.p_max_W));
  const columns = [
    ...file.p_max_W.map((fullW, at) => [`u${step}_${at}`, run(zeros(file.x0_C), only(file.p_max_W, at, fullW))]),
    ...(step === 0
      ? []
      : file.x0_C.map((_, at) => [`x${step}_${at}`, run(only(file.x0_C, at, 1), zeros(file.p_max_W))])),
  ];
  return file.x0_C.map((_, node) => {
    const terms = columns
      .filter(([, response]) => Math.abs(response[node] - base[node]) > 1e-13)
      .map(([name, response]) => term(base[node] - response[node], name));
    return `x${step + 1}_${node} ${terms.join(' ')} = ${free[node]}`;
  });
}

/** The problem in the LP file format that `highs` reads. */
export function toLp(file) {
  const top = file.x0_C.length - 1;
  const [linear, squares, rows, bounds] = [[], [], [], []];
  for (let step = 0; step < file.N; step++) {
    const next = `x${step + 1}`;
    file.p_max_W.forEach((fullW, element) => {
      linear.push(term((file.dt_s / 3.6e6) * file.price_per_kWh[step] * fullW, `u${step}_${element}`));
      bounds.push(`0 <= u${step}_${element} <= 1`);
    });
    bounds.push(...file.x0_C.map((_, node) => `${next}_${node} free`));
    rows.push(...dynamicsRows(file, step));
    if (top > 0) rows.push(`${next}_0 - ${next}_1 <= 0`, `${next}_1 - ${next}_2 <= 0`);
    if (top > 0 && file.non_simultaneous) rows.push(`u${step}_0 + u${step}_1 <= 1`);
    if (step === file.N - 1) continue;
    rows.push(`${next}_${top} + c${step} >= ${file.T_min_C}`, `${next}_${top} - h${step} <= ${file.T_max_C}`);
    squares.push(`${2 * file.lambda} c${step}^2`, `${2 * file.lambda * file.beta} h${step}^2`);
  }
  const objective = `obj: ${linear.join(' ')} + [ ${squares.join(' + ')} ] / 2`;
  return ['Minimize', objective, 'Subject To', ...rows, 'Bounds', ...bounds, 'End'].join('\n');
}

export function penalty({ lambda, beta, T_min_C, T_max_C }, nodesC) {
  return lambda * (Math.max(0, T_min_C - nodesC.at(-1)) ** 2 + beta * Math.max(0, nodesC.at(-1) - T_max_C) ** 2);
}

/** Returns a function from a problem to its status and objective. An instance that has thrown is replaced. */
export async function highsSolver() {
  let highs = await loadHighs();
  return async (file, text = toLp(file)) => {
    try {
      const { Status, ObjectiveValue } = highs.solve(text, {
        output_flag: false,
        qp_iteration_limit: 20_000,
        qp_regularization_value: 1e-12,
      });
      return { status: Status, objective: ObjectiveValue + penalty(file, file.x0_C) };
    } catch {
      highs = await loadHighs();
      return { status: 'Threw', objective: Number.NaN };
    }
  };
}
