import { LONGEST_LEASE_S } from '../../heater/heater.ts';
import { expectedElementW, type TankSpec } from '../../tank/tank-spec.ts';
import type { Rig } from '../plans.ts';

export interface GuardConfig extends Rig {
  /** Added to every patience. Zero on a real heater; beside a fast simulator, a moment's delay is minutes of its time. */
  slackS: number;
  /** For ordinary service: a trip ends by itself once its cause has gone. A test asks first. */
  selfClearing: boolean;
}

/** How long a link or a sensor may give nothing usable before the heat stops. */
export const STALE_S = 30;

const LEASE_S = 60;

export const leaseS = ({ slackS }: GuardConfig): number => Math.min(LONGEST_LEASE_S, LEASE_S + slackS);

/** Above a meter's idle floor, and below any element. */
export const heatingFromW = (tank: TankSpec): number => Math.min(150, 0.5 * expectedElementW(tank));
