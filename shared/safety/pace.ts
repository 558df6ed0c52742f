import type { GuardConfig } from './config.ts';
import type { GuardState } from './guard.ts';
import { heatingW } from './switches.ts';

const IDLE_LOOK_S = 10;
const HEATING_LOOK_S = 5;
const SWITCHING_LOOK_S = 1;
const SWITCHING_LASTS_S = 15;

/** A logged power holds until the next row, so a change of switch is looked at again within a second. */
export function nextLookInS(config: GuardConfig, { switches, timeS }: GuardState): number {
  const changing = switches.some(
    (state) =>
      timeS - state.commandedAtS < SWITCHING_LASTS_S &&
      (state.commandedW > 0
        ? state.commandedAtS >= timeS || heatingW(config, state) === 0
        : state.doubtedSinceS !== null),
  );
  if (changing) return SWITCHING_LOOK_S;
  if (switches.every(({ commandedW, doubtedSinceS }) => commandedW === 0 && doubtedSinceS === null)) return IDLE_LOOK_S;
  return Math.min(HEATING_LOOK_S, (config.heater.renewWithinS ?? Number.POSITIVE_INFINITY) / 3);
}
