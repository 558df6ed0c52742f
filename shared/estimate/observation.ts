/** One look at a tank, in the order of an installation's lists. Null is no usable value. */
export interface Observation {
  timeS: number;
  /** Since the last look; 0 where nothing is known of that time. */
  stepS: number;
  probesC: (number | null)[];
  /** For each switch: what it was told to give since the last look, and what its meter shows. */
  commandedW: number[];
  switchMeterW: (number | null)[];
  /** For each source, where it has a meter of its own. */
  sourceMeterW: (number | null)[];
  flowLMin: number | null;
  roomC: number | null;
}

/** A meter under this share of what was commanded shows no heat. */
const POWERED_FROM_SHARE = 0.2;

export const isPowered = (meterW: number, commandedW: number): boolean => meterW >= POWERED_FROM_SHARE * commandedW;

/** What a switch passed, or may have passed where it has no meter. */
export function switchHeatW({ commandedW, switchMeterW }: Observation, index: number): number {
  const meterW = switchMeterW[index];
  if (commandedW[index] === 0 || meterW === null) return commandedW[index];
  return isPowered(meterW, commandedW[index]) ? meterW : 0;
}

const FLOWING_FROM_L_MIN = 0.2;

export const isFlowing = ({ flowLMin }: Observation): boolean => (flowLMin ?? 0) > FLOWING_FROM_L_MIN;

/** A time before any other. Unlike -Infinity, it survives JSON. */
export const NEVER_S = -1e15;
