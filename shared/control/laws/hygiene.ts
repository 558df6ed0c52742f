import { fingerprint } from '../../fingerprint.ts';
import { type Notice, notice } from '../../notices/notice.ts';
import { HOUR_S, QUARTER_HOUR_S } from '../../time.ts';
import { planHygiene } from '../hygiene-timing.ts';
import { hygieneObstacle } from '../settings.ts';
import { type ControlSetup, heatingTimeS } from '../setup.ts';
import type { LawInput } from './input.ts';
import type { HygieneState } from './state.ts';

const LONGEST_CYCLE_S = 10 * HOUR_S;
/** The heat is held within this of the target, and a probe this far under it still counts. */
const HOLD_WITHIN_K = 0.5;
/** The cap during a cycle, over its target. It stays under the tank's limit. */
export const HYGIENE_CAP_OVER_TARGET_K = 1.5;

/** Plans afresh each quarter of an hour, and when what it rests on changes. */
function followPlan(
  { plan, last }: HygieneState,
  { timeS, inletC }: LawInput,
  setup: ControlSetup,
): HygieneState['plan'] {
  const { settings, tariff, override } = setup;
  const awayUntilS = override?.kind === 'away' ? override.untilS : null;
  const lastS = last?.endedS ?? null;
  const about = `${lastS} ${awayUntilS} ${fingerprint(settings)}`;
  const key = `${Math.floor(timeS / QUARTER_HOUR_S)} ${tariff && fingerprint(tariff)}`;
  if (plan?.about === about && plan.key === key) return plan;
  const heatingS = heatingTimeS(setup, settings.hygiene.targetC - inletC);
  const given = { settings, tariff, lastS, awayUntilS, heatingS };
  return { ...planHygiene(plan?.about === about ? plan : null, timeS, given), about, key };
}

/**
 * Heats with the lower element until both upper sensors have held the target without a break. Any charge that does
 * as much counts as a cycle.
 */
export function stepHygiene(state: HygieneState, input: LawInput, setup: ControlSetup): HygieneState {
  const { settings, tank } = setup;
  const { timeS, stepS, nodesC, probesWork } = input;
  const { running } = state;
  const end = (completed: boolean): HygieneState => ({
    running: null,
    plan: null,
    heldS: 0,
    last: { endedS: timeS, completed },
  });
  if (!settings.hygiene.enabled || settings.mode === 'off' || hygieneObstacle(settings, tank)) {
    return running ? end(false) : state.plan ? { ...state, plan: null } : state;
  }
  const { targetC, holdMinutes } = settings.hygiene;
  const coldestC = Math.min(nodesC.middle ?? -Infinity, nodesC.upper ?? Infinity);
  const counts = stepS > 0 && (running !== null || probesWork) && coldestC >= targetC - HOLD_WITHIN_K;
  const heldS = counts ? state.heldS + stepS : 0;
  if (heldS >= holdMinutes * 60) return end(true);
  if (!running) {
    const plan = followPlan(state, input, setup);
    const isDue = plan !== null && timeS >= plan.startS;
    return { ...state, heldS, plan, running: isDue ? { startedS: timeS, heating: true } : null };
  }
  const { startedS, heating } = running;
  if (timeS < startedS - HOUR_S || timeS - startedS > LONGEST_CYCLE_S) return end(false);
  return { ...state, heldS, running: { startedS, heating: coldestC < targetC + (heating ? HOLD_WITHIN_K : 0) } };
}

export function hygieneNotices({ last, running }: HygieneState, { settings, tank }: ControlSetup): Notice[] {
  const obstacle = hygieneObstacle(settings, tank);
  if (obstacle) return [notice('hygiene-blocked', { values: { obstacle } })];
  if (!settings.hygiene.enabled || running || last?.completed !== false) return [];
  return [notice('hygiene-failed', { values: { targetC: settings.hygiene.targetC } })];
}
