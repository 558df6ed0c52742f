import { TAP_C } from '../../tank/layers.ts';
import { HOUR_S } from '../../time.ts';
import { hourlyForecast, learnHour } from '../draws/forecast.ts';
import { type Habits, learnHabits } from '../draws/habits.ts';
import { localTime } from '../local-time.ts';
import { type ControlSetup, oneNodeOf } from '../setup.ts';
import { comparePower, compareTally, DRIFT_TALLY_S } from './drift.ts';
import type { LawInput } from './input.ts';
import { type LawState, noDrift, type Tally } from './state.ts';

/** An hour that was watched for less than this teaches nothing. */
const LEAST_WATCHED_S = 0.8 * HOUR_S;
const HIDDEN_HEAT_K = 0.7;

const hourOf = (timeS: number, { settings }: ControlSetup): number =>
  Math.floor(localTime(timeS, settings.timeZone).secondOfDay / HOUR_S);

function learnDraws(
  { hourTally, learned }: LawState,
  input: LawInput,
  setup: ControlSetup,
): Pick<LawState, 'hourTally' | 'learned'> {
  const { timeS } = input;
  const fresh = { startS: timeS, drawnL: 0 };
  if (!hourTally || input.stepS === 0) return { learned, hourTally: fresh };
  const { startS } = hourTally;
  const drawnL = (hourTally.drawnL ?? 0) + input.drawnL;
  const spanS = timeS - startS;
  if (hourOf(timeS, setup) === hourOf(startS, setup) && spanS < HOUR_S)
    return { learned, hourTally: { startS, drawnL } };
  if (spanS < LEAST_WATCHED_S) return { learned, hourTally: fresh };
  return { learned: learnHour(learned, hourOf(startS, setup), (drawnL * HOUR_S) / spanS), hourTally: fresh };
}

/** The use to expect at this hour, as litres a day, for draws that no probe can see. */
export function expectedDailyL({ learned }: LawState, timeS: number, setup: ControlSetup): number {
  if (setup.override?.kind === 'away') return 0;
  return 24 * hourlyForecast(learned, setup.settings.dailyUseL)[hourOf(timeS, setup)].meanL;
}

function learnDrift(state: LawState, input: LawInput, setup: ControlSetup): Pick<LawState, 'drift' | 'driftTally'> {
  const model = oneNodeOf(setup);
  const modelKey = model ? `${model.V} ${model.U}` : '';
  if (state.drift.modelKey !== modelKey) return { drift: noDrift(modelKey), driftTally: null };
  const drift = comparePower(state.drift, input, setup);
  const { timeS, stepS, heatW } = input;
  const { lower, middle, upper } = input.nodesC;
  if (!model || middle === null || upper === null || !input.probesWork) return { drift, driftTally: null };
  const nodesC = [lower ?? middle, middle, upper];
  const fresh: Tally = { startS: timeS, startC: nodesC, heatJ: 0, drawnL: 0, excessKS: [0, 0, 0] };
  const before = state.driftTally;
  // Hotter water above the top probe warms it, which would pass for slow cooling.
  const { layersC, probesC } = input.water;
  const hidesHeat =
    heatW.lower + heatW.upper === 0 && layersC[layersC.length - 1] - probesC[probesC.length - 1] > HIDDEN_HEAT_K;
  if (!before || stepS === 0 || hidesHeat) return { drift: { ...drift, resting: false }, driftTally: fresh };
  const tally = {
    ...before,
    heatJ: before.heatJ + (heatW.lower + heatW.upper) * stepS,
    drawnL: before.drawnL === null || !input.drawsMetered ? null : before.drawnL + input.drawnL,
    excessKS: before.excessKS.map((sumKS, node) => sumKS + (nodesC[node] - input.roomC) * stepS),
  };
  if (timeS - tally.startS < DRIFT_TALLY_S) return { drift, driftTally: tally };
  return { drift: compareTally(drift, tally, nodesC, model), driftTally: fresh };
}

/** Drawn heat is counted as litres at 40 °C, so that it does not depend on how hot the tank was kept. */
function learnUse({ habits }: LawState, input: LawInput, { settings }: ControlSetup): Habits {
  const { timeS, drawnL, inletC, water } = input;
  const outletC = Math.max(TAP_C, water.layersC[water.layersC.length - 1]);
  return learnHabits(habits, timeS, (drawnL * (outletC - inletC)) / Math.max(1, TAP_C - inletC), settings.timeZone);
}

/** Takes in the time since the last step. */
export function learn(state: LawState, input: LawInput, setup: ControlSetup): LawState {
  // An absence says nothing of the household's habits.
  const use =
    setup.override?.kind === 'away'
      ? { hourTally: null }
      : { ...learnDraws(state, input, setup), habits: learnUse(state, input, setup) };
  return { ...state, ...use, ...learnDrift(state, input, setup) };
}
