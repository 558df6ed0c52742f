import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { HOUR_S } from '../../time.ts';
import { learnHour } from '../draws/forecast.ts';
import { localTime } from '../local-time.ts';
import { comparePower, compareTally, DRIFT_TALLY_S } from './drift.ts';
import { inletC, type Observation, oneNodeOf, type PolicySetup, roomC, zonesOf } from './setup.ts';
import { noDrift, type PolicyState, type Tally } from './state.ts';

/** An hour that was watched for less than this teaches nothing. */
const LEAST_WATCHED_S = 0.8 * HOUR_S;
/** Below this lift over the inlet, a draw hardly shows in the energy balance. */
const LEAST_LIFT_K = 8;

/** A missing outer sensor borrows the middle one's reading. */
function nodesOf({ nodesC: { lower, middle, upper } }: Observation): number[] | null {
  return middle === null ? null : [lower ?? middle, middle, upper ?? middle];
}

function openTally(seen: Observation): Tally | null {
  const startC = nodesOf(seen);
  return startC && { startS: seen.timeS, startC, heatJ: 0, drawnL: 0, excessKS: [0, 0, 0], liftKS: 0 };
}

/** The meters' reading, or else what was asked for. */
function heatingW({ powerW: { lower, upper, total } }: Observation, last: NonNullable<PolicyState['last']>): number {
  if (lower !== null && upper !== null) return lower + upper;
  return total ?? (lower ?? last.powerW.lower) + (upper ?? last.powerW.upper);
}

function extendTally(tally: Tally | null, { last }: PolicyState, seen: Observation, setup: PolicySetup): Tally | null {
  if (!tally || !last) return null;
  const nodesC = nodesOf(seen) ?? tally.startC;
  const elapsedS = seen.timeS - last.timeS;
  const flowLMin = seen.flowLMin ?? last.flowLMin;
  return {
    ...tally,
    heatJ: tally.heatJ + heatingW(seen, last) * elapsedS,
    drawnL: tally.drawnL === null || flowLMin === null ? null : tally.drawnL + (Math.max(0, flowLMin) * elapsedS) / 60,
    excessKS: tally.excessKS.map((sumKS, node) => sumKS + (nodesC[node] - roomC(seen, setup)) * elapsedS),
    liftKS: tally.liftKS + (nodesC[2] - inletC(seen, setup)) * elapsedS,
  };
}

/** Heat that went in, and was neither stored nor lost, left with the water. */
function balanceLitres(tally: Tally, endC: number[], spanS: number, setup: PolicySetup): number | null {
  const { V_l, V_m, V_u, U_l, U_m, U_u } = zonesOf(setup);
  const liftK = tally.liftKS / spanS;
  if (liftK < LEAST_LIFT_K) return null;
  const storedM3K = [V_l, V_m, V_u].reduce(
    (total, zoneM3, node) => total + zoneM3 * (endC[node] - tally.startC[node]),
    0,
  );
  const lostJ = [U_l, U_m, U_u].reduce((total, lossWK, node) => total + lossWK * tally.excessKS[node], 0);
  return (1000 * ((tally.heatJ - lostJ) / WATER_HEAT_CAPACITY_J_M3_K - storedM3K)) / liftK;
}

type DrawLearning = Pick<PolicyState, 'hourTally' | 'learned' | 'learnedFrom'>;

function learnDraws(state: PolicyState, seen: Observation, setup: PolicySetup): DrawLearning {
  const { learned, learnedFrom } = state;
  const tally = extendTally(state.hourTally, state, seen, setup);
  const hourOf = (timeS: number): number => Math.floor(localTime(timeS, setup.settings.timeZone).secondOfDay / HOUR_S);
  if (!tally) return { learned, learnedFrom, hourTally: openTally(seen) };
  const spanS = seen.timeS - tally.startS;
  if (hourOf(seen.timeS) === hourOf(tally.startS) && spanS < HOUR_S) return { learned, learnedFrom, hourTally: tally };
  const hourTally = openTally(seen);
  const litres = tally.drawnL ?? (hourTally && balanceLitres(tally, hourTally.startC, spanS, setup));
  if (litres === null || spanS < LEAST_WATCHED_S) return { learned, learnedFrom, hourTally };
  return {
    learned: learnHour(learned, hourOf(tally.startS), (litres * HOUR_S) / spanS),
    learnedFrom: tally.drawnL === null ? 'energy-balance' : 'flow-meter',
    hourTally,
  };
}

function learnDrift(
  state: PolicyState,
  seen: Observation,
  setup: PolicySetup,
): Pick<PolicyState, 'drift' | 'driftTally'> {
  const model = oneNodeOf(setup);
  const modelKey = model ? `${model.V} ${model.U}` : '';
  if (state.drift.modelKey !== modelKey) return { drift: noDrift(modelKey), driftTally: null };
  const drift = comparePower(state, seen, setup);
  const tally = extendTally(state.driftTally, state, seen, setup);
  if (!model || seen.nodesC.upper === null) return { drift, driftTally: null };
  if (tally && seen.timeS - tally.startS < DRIFT_TALLY_S) return { drift, driftTally: tally };
  const driftTally = openTally(seen);
  if (!tally || !driftTally) return { drift: { ...drift, resting: false }, driftTally };
  return { drift: compareTally(drift, tally, driftTally.startC, model), driftTally };
}

/** Takes in the time since the last step. */
export function learn(state: PolicyState, seen: Observation, setup: PolicySetup): PolicyState {
  return { ...state, ...learnDraws(state, seen, setup), ...learnDrift(state, seen, setup) };
}
