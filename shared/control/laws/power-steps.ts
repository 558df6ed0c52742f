import type { ControlledTank } from '../setup.ts';

/** More steps than this are as good as none. */
const MOST_STEPS = 12;

/**
 * The powers that a modulating source can be asked for, rising, or null where it gives any. They are counted from the
 * nameplate, as the device counts them.
 */
export function powerStepsW({
  heater: { modulating, powerSteps, leastPowerW = 0 },
  tank,
}: ControlledTank): number[] | null {
  if (!modulating || powerSteps === undefined) return null;
  const stride = Math.ceil(powerSteps / MOST_STEPS);
  return Array.from({ length: powerSteps }, (_, below) => Math.ceil(((below + 1) * tank.elementW) / powerSteps)).filter(
    (powerW, below) => below + 1 === powerSteps || (powerW >= leastPowerW && (below + 1) % stride === 0),
  );
}

/** The least demand that gives at least this power. */
export function raisedToStepW(setup: ControlledTank, wantedW: number): number {
  const stepsW = powerStepsW(setup);
  if (!stepsW) return Math.max(wantedW, setup.heater.leastPowerW ?? 0);
  return stepsW.find((stepW) => stepW >= wantedW) ?? Math.max(...stepsW);
}
