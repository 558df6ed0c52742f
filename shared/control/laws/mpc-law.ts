import { HOUR_S } from '../../time.ts';
import { hourlyForecast, type LearnedDraws } from '../draws/forecast.ts';
import { localTime } from '../local-time.ts';
import { type ControlModel, isThreeNode } from '../mpc/dynamics.ts';
import { MPC_STEP_S, MPC_STEPS, solveMpc } from '../mpc/mpc.ts';
import { tunedProblem } from '../mpc/tuning.ts';
import { workingLimits } from '../settings.ts';
import { type ControlSetup, fullPowerW, hasOneSwitch, oneNodeOf } from '../setup.ts';
import { stepPrices } from '../tariff/prices.ts';
import type { Tariff } from '../tariff/tariff.ts';
import type { LawInput } from './input.ts';
import { raisedToStepW } from './power-steps.ts';
import { pulsesFor } from './pulses.ts';
import type { LawState, Plan } from './state.ts';

/** Far finer than a sensor's step, and a third quicker than the solver's own default. */
const SERVICE_TOLERANCE = 1e-6;

/** What an MPC starts from. */
export interface MpcStart {
  model: ControlModel;
  startC: number[];
  tariff: Tariff;
}

/** The best MPC that can run now, if any, and what stands in the way of a better one. */
export function chooseMpc(
  { nodesC: { lower, middle, upper } }: LawInput,
  setup: ControlSetup,
): { start: MpcStart | null; obstacle: string | null } {
  const { threeNode, tariff, tank, settings } = setup;
  const model = oneNodeOf(setup);
  if (!model) return { start: null, obstacle: 'no model is installed' };
  if (!tariff) return { start: null, obstacle: 'no tariff is set' };
  if (middle === null) return { start: null, obstacle: 'the middle sensor gives no reading' };
  const start = { model, startC: [middle], tariff };
  if (settings.mode === 'one-node') return { start, obstacle: null };
  if (tank.wiring !== 'independent') return { start, obstacle: `${tank.wiring} wiring allows no three-node MPC` };
  if (hasOneSwitch(setup)) return { start, obstacle: 'the heater has one element' };
  if (!threeNode) return { start, obstacle: 'the model has no usable three-node part' };
  if (lower === null || upper === null) {
    return { start, obstacle: `the ${lower === null ? 'lower' : 'upper'} sensor gives no reading` };
  }
  return { start: { model: threeNode, startC: [lower, middle, upper], tariff }, obstacle: null };
}

function makePlan(
  start: MpcStart,
  startS: number,
  input: LawInput,
  setup: ControlSetup,
  learned: LearnedDraws,
): Plan | null {
  const { model, startC, tariff } = start;
  const { tank, settings } = setup;
  const threeNode = isThreeNode(model);
  const fullW = fullPowerW(setup);
  const hours = hourlyForecast(learned, settings.dailyUseL);
  const forecast =
    setup.forecast ?? ((timeS) => hours[Math.floor(localTime(timeS, settings.timeZone).secondOfDay / HOUR_S)]);
  const problem = tunedProblem(setup.tuning ?? 'comfort', {
    model,
    startC,
    stepS: MPC_STEP_S,
    maxPowerW: threeNode ? [fullW.lower, fullW.upper] : [fullW.lower],
    sharedDuty: !tank.simultaneous,
    ambientC: input.roomC,
    inletC: tank.inletC ?? input.inletC,
    ...workingLimits(settings, tank),
    pricePerKWh: stepPrices(tariff, settings.timeZone, startS, MPC_STEP_S, MPC_STEPS),
    draws: Array.from({ length: MPC_STEPS }, (_, step) => forecast(startS + (step + 0.5) * MPC_STEP_S)),
  });
  const solved = solveMpc(problem, SERVICE_TOLERANCE);
  if (!solved) return null;
  const lower = solved.powerW.map((powers) => Math.round(powers[0]));
  const upper = solved.powerW.map((powers) => Math.round(powers[1] ?? 0));
  const demandFor = setup.heater.modulating ? (powerW: number): number => raisedToStepW(setup, powerW) : null;
  const gear = { fullW, demandFor, together: tank.simultaneous };
  return {
    law: threeNode ? 'three-node' : 'one-node',
    startS,
    stepS: MPC_STEP_S,
    powerW: { lower, upper },
    outletC: solved.nodesC.map((nodesC) => Math.round(100 * nodesC[nodesC.length - 1]) / 100),
    pricePerKWh: problem.pricePerKWh,
    flowLMin: problem.flowLMin,
    pulses: pulsesFor({ lower: lower[0], upper: upper[0] }, input.timeS, startS + MPC_STEP_S, gear),
  };
}

/** Changes when the setup does. A long price series is only sampled; the next step reads it afresh anyway. */
function setupKeyOf({ model, tariff }: MpcStart, { tank, settings, installation }: ControlSetup): string {
  const prices = tariff.kind === 'series' ? [tariff.slots.length, tariff.slots[0], tariff.slots.at(-1)] : tariff;
  return JSON.stringify([model, prices, tank, settings, installation.ratedW]);
}

/** Solves once a step, and at once after a change of setup. The plan is null after a failed solve. */
export function refreshPlan(
  state: LawState,
  start: MpcStart,
  input: LawInput,
  setup: ControlSetup,
): Pick<LawState, 'plan' | 'plannedFor'> {
  const { plan, plannedFor } = state;
  const startS = Math.floor(input.timeS / MPC_STEP_S) * MPC_STEP_S;
  const setupKey = setupKeyOf(start, setup);
  if (plannedFor?.startS === startS && plannedFor.setupKey === setupKey) return { plan, plannedFor };
  return { plan: makePlan(start, startS, input, setup, state.learned), plannedFor: { startS, setupKey } };
}
