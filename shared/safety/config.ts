import { type HeaterInstallation, installationOf } from '../heater/installation-of.ts';
import type { Rig } from '../procedure/plans.ts';
import { expectedElementW, type TankSpec } from '../tank/tank-spec.ts';

export interface GuardConfig extends Rig {
  installation: HeaterInstallation;
  /**
   * In everyday service a trip ends by itself once its cause has gone, and the heat goes on with the sensors that are
   * left. A test needs them all, and asks first.
   */
  inService: boolean;
}

export function guardForTest({ tank, heater }: Rig): GuardConfig {
  return { tank, heater, installation: installationOf(tank, heater), inService: false };
}

/** How long a link or a sensor may give nothing usable before the heat stops. */
export const STALE_S = 30;

/** Renewed four times over, so that a lost command or two does not interrupt the heat. */
export const LEASE_S = 60;

/** Above a meter's idle floor, and below any element. */
export const heatingFromW = (tank: TankSpec): number => Math.min(150, 0.5 * expectedElementW(tank));
