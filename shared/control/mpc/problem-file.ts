import * as z from 'zod';
import { UserError } from '../../errors.ts';
import { parseWith } from '../../parse.ts';
import { DAY_S } from '../../time.ts';
import { exchangeShare, isThreeNode } from './dynamics.ts';
import { type MpcPlan, type MpcProblem, solveMpc } from './mpc.ts';

/** A week of five-minute steps. */
const MOST_STEPS = 2016;

const volume = z.number().min(1e-4).max(100);
/** The published fit can give a negative conductance, and a plan with it is still well defined. */
const conductance = z.number().min(-1e4).max(1e4);
const temperature = z.number().min(-50).max(150);

const oneNodeSchema = z.object({ V: volume, U: conductance });
const threeNodeSchema = z.object({
  V_l: volume,
  V_m: volume,
  V_u: volume,
  U_l: conductance,
  U_m: conductance,
  U_u: conductance,
  K_ml: conductance,
  K_um: conductance,
});

function problemSchema(nodes: 1 | 3): z.ZodType<MpcProblem> {
  const elements = nodes === 1 ? 1 : 2;
  const kind = nodes === 1 ? 'one-node' : 'three-node';
  return z
    .object({
      N: z.int().min(1).max(MOST_STEPS),
      dt_s: z.number().min(1).max(DAY_S),
      substeps: z.union([z.int().min(1).max(1000), z.literal('auto')], 'expected 1 to 1000, or "auto"'),
      params: nodes === 1 ? oneNodeSchema : threeNodeSchema,
      x0_C: z.array(temperature).length(nodes, `a ${kind} problem needs ${nodes}, bottom to top`),
      p_max_W: z.array(z.number().min(0).max(1e6)).length(elements, `a ${kind} problem needs ${elements}`),
      non_simultaneous: z.boolean().default(false),
      T_ambient_C: temperature,
      T_inlet_C: temperature,
      T_min_C: temperature,
      T_max_C: temperature,
      lambda: z.number().min(0).max(1e6),
      beta: z.number().min(0).max(1e6),
      flow_L_min: z.array(z.number().min(0).max(1000)),
      price_per_kWh: z.array(z.number().min(-1e6).max(1e6)),
      ordering_weight: z.number().min(0).max(1e6).optional(),
      T_cap_C: temperature.optional(),
    })
    .superRefine((file, context) => {
      for (const key of ['flow_L_min', 'price_per_kWh'] as const) {
        const message = `has ${file[key].length} values, but "N" is ${file.N}`;
        if (file[key].length !== file.N) context.addIssue({ code: 'custom', path: [key], message });
      }
      if (file.T_min_C > file.T_max_C) {
        context.addIssue({ code: 'custom', path: ['T_min_C'], message: 'is above "T_max_C"' });
      }
    })
    .transform((file) => ({
      model: file.params,
      stepS: file.dt_s,
      substeps: file.substeps,
      startC: file.x0_C,
      maxPowerW: file.p_max_W,
      sharedDuty: file.non_simultaneous,
      ambientC: file.T_ambient_C,
      inletC: file.T_inlet_C,
      band: { lowC: file.T_min_C, highC: file.T_max_C },
      lambda: file.lambda,
      beta: file.beta,
      flowLMin: file.flow_L_min,
      pricePerKWh: file.price_per_kWh,
      orderingWeight: file.ordering_weight ?? Infinity,
      capC: file.T_cap_C,
    }));
}

export function parseProblem(value: unknown, source: string): MpcProblem {
  const { params } = parseWith(z.object({ params: z.record(z.string(), z.unknown()) }), value, source);
  const threeNode = Object.keys(threeNodeSchema.shape).some((key) => key in params);
  return parseWith(problemSchema(threeNode ? 3 : 1), value, source);
}

const SMALLEST_INVERSION_K = 1e-6;

/** Finds the plan that inverts the nodes least, and says where it still does. */
function explainInversion(problem: MpcProblem): string | null {
  if (!isThreeNode(problem.model) || problem.orderingWeight !== Infinity) return null;
  const leastInverted = { ...problem, lambda: 0, orderingWeight: 1e3, pricePerKWh: problem.pricePerKWh.map(() => 0) };
  const nodesC = solveMpc(leastInverted)?.nodesC.slice(1) ?? [];
  const inversionsK = nodesC.map(([lowerC, middleC, upperC]) => Math.max(lowerC - middleC, middleC - upperC));
  const worstK = Math.max(...inversionsK);
  if (worstK < SMALLEST_INVERSION_K) return null;
  return `no heating keeps lower <= middle <= upper (the nearest plan is ${worstK.toPrecision(2)} K out after step ${inversionsK.indexOf(worstK) + 1}). Put "x0_C" in order, check "T_inlet_C", or soften the ordering with "ordering_weight": 1.`;
}

function explainCoarseSteps({ model, flowLMin, stepS, substeps }: MpcProblem): string {
  const highestLMin = Math.max(...flowLMin);
  if (substeps === 'auto' || exchangeShare(model, highestLMin, stepS / substeps) <= 1) return '';
  return ` Euler steps of ${Math.round(stepS / substeps)} s are too long for this tank at ${highestLMin} L/min: set "substeps" to "auto".`;
}

/** Solves the problem as it is stated, or says why it cannot be solved. */
export function solveStated(problem: MpcProblem, source: string): MpcPlan {
  const plan = solveMpc(problem);
  if (plan) return plan;
  const inversion = explainInversion(problem);
  const coarse = explainCoarseSteps(problem);
  if (inversion) throw new UserError('refused', `${source} is infeasible: ${inversion}${coarse}`);
  const advice = coarse || ' Check "params", "lambda" and "beta" for extreme values.';
  throw new UserError('refused', `${source} is infeasible or too ill-conditioned to solve.${advice}`);
}
