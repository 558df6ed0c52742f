import { type Notice, notice } from '../../notices/notice.ts';
import { DAY_S, HOUR_S } from '../../time.ts';
import { localTime, secondOfDay, weekdayOf } from '../local-time.ts';
import { hygieneObstacle } from '../settings.ts';
import type { ControlSetup } from '../setup.ts';
import type { LawInput } from './input.ts';
import type { HygieneState } from './state.ts';

/** A cycle that was missed by more than this waits a week, so that scalding water never comes unannounced. */
const LATEST_START_S = 4 * HOUR_S;
const LONGEST_CYCLE_S = 10 * HOUR_S;
/** The heat is held within this of the target, and a probe this far under it still counts. */
const HOLD_WITHIN_K = 0.5;
/** The cap during a cycle, over its target. It stays under the tank's limit. */
export const HYGIENE_CAP_OVER_TARGET_K = 1.5;

/** The local day whose cycle may start now, or null. */
function dueDay(timeS: number, { settings: { hygiene, timeZone } }: ControlSetup): number | null {
  const now = localTime(timeS, timeZone);
  const day = now.day - ((weekdayOf(now.day) - (hygiene.weekday ?? 7) + 7) % 7);
  const lateS = (now.day - day) * DAY_S + now.secondOfDay - secondOfDay(hygiene.startsAt ?? '01:00');
  return lateS >= 0 && lateS < LATEST_START_S ? day : null;
}

/** Heats with the lower element until both upper sensors have held the target without a break. */
export function stepHygiene(
  state: HygieneState,
  { timeS, stepS, nodesC }: LawInput,
  setup: ControlSetup,
): HygieneState {
  const { settings, tank } = setup;
  const end = (completed: boolean): HygieneState => ({ ...state, running: null, last: { endedS: timeS, completed } });
  if (!settings.hygiene.enabled || settings.mode === 'off' || hygieneObstacle(settings, tank)) {
    return state.running ? end(false) : state;
  }
  if (!state.running) {
    const day = dueDay(timeS, setup);
    if (day === null || day === state.startedDay) return state;
    return { ...state, startedDay: day, running: { startedS: timeS, heldS: 0, heating: true } };
  }
  const { startedS, heating } = state.running;
  if (timeS < startedS - HOUR_S || timeS - startedS > LONGEST_CYCLE_S) return end(false);
  const { targetC, holdMinutes } = settings.hygiene;
  const coldestC = Math.min(nodesC.middle ?? -Infinity, nodesC.upper ?? Infinity);
  const heldS = stepS > 0 && coldestC >= targetC - HOLD_WITHIN_K ? state.running.heldS + stepS : 0;
  if (heldS >= holdMinutes * 60) return end(true);
  return { ...state, running: { startedS, heldS, heating: coldestC < targetC + (heating ? HOLD_WITHIN_K : 0) } };
}

export function hygieneNotices({ last, running }: HygieneState, { settings, tank }: ControlSetup): Notice[] {
  const obstacle = hygieneObstacle(settings, tank);
  if (obstacle) return [notice('hygiene-blocked', { values: { obstacle } })];
  if (!settings.hygiene.enabled || running || last?.completed !== false) return [];
  return [notice('hygiene-failed', { values: { targetC: settings.hygiene.targetC } })];
}
