import { median } from '../../numerics/basics.ts';
import { runsWhere } from './rows.ts';

/** No element is this weak, but a controller's electronics and a meter's offset may reach it. */
const HIGHEST_IDLE_W = 100;
const SAMPLED_ROWS = 2000;
const LONGEST_BRIDGE_S = 120;

/** What the meter shows while the element is off. */
export function idleFloorW(powerW: Float64Array): number {
  const idleW: number[] = [];
  const stride = Math.ceil(powerW.length / SAMPLED_ROWS);
  for (let row = 0; row < powerW.length; row += stride) {
    if (Math.abs(powerW[row]) < HIGHEST_IDLE_W) idleW.push(powerW[row]);
  }
  return idleW.length >= 3 ? median(idleW) : 0;
}

export function withoutFloor(powerW: Float64Array, floorW: number): Float64Array {
  if (floorW === 0) return powerW;
  const jitterW = Math.max(5, Math.abs(floorW) / 2);
  return powerW.map((watts) => (watts - floorW <= jitterW ? 0 : watts - floorW));
}

function hasUnknown(powerW: Float64Array): boolean {
  for (let row = 0; row < powerW.length; row++) if (!(powerW[row] > -HIGHEST_IDLE_W)) return true;
  return false;
}

/**
 * Negative power is no reading. A missed reading between two that agree is filled in, because a cut would cost the
 * fit its knowledge of the tank's state.
 */
export function bridgeDropouts(timeS: Float64Array, powerW: Float64Array): Float64Array {
  if (!hasUnknown(powerW)) return powerW;
  const bridged = powerW.slice();
  for (const { from, to } of runsWhere(powerW.length, (row) => !(powerW[row] > -HIGHEST_IDLE_W))) {
    const [beforeW, afterW] = [powerW[from - 1], powerW[to]];
    const agree = Math.abs(afterW - beforeW) <= 0.05 * beforeW + 5 && timeS[to] - timeS[from] <= LONGEST_BRIDGE_S;
    bridged.fill(agree ? beforeW : Number.NaN, from, to);
  }
  return bridged;
}
