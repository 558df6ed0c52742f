import { UserError } from '../errors.ts';
import type { HeaterInfo } from '../heater/heater.ts';
import type { ModelFile } from './schema.ts';

export interface ModelTarget extends Pick<HeaterInfo, 'id' | 'name' | 'simulated'> {
  /** The water that the target holds, where it is known. */
  volumeM3?: number;
}

export type TargetCheck = { outcome: 'allowed' } | { outcome: 'confirm' | 'refused'; reason: string };

/** Well beyond the tenth by which a label and the real volume differ. */
const VOLUME_TOLERANCE = 0.25;

/** A fit of imported logs names no heater, so only its size can show that it belongs to another tank. */
export function checkModelTarget({ simulated, heater, tank }: ModelFile, target: ModelTarget): TargetCheck {
  if (simulated && !target.simulated) {
    return {
      outcome: 'refused',
      reason: `This model comes from a simulated tank, and "${target.name}" is a real heater. Test the real heater.`,
    };
  }
  if (heater && heater.id !== target.id) {
    return {
      outcome: 'confirm',
      reason: `This model was fitted on "${heater.name}" (${heater.id}), not on "${target.name}" (${target.id}).`,
    };
  }
  if (!target.simulated && target.volumeM3 && Math.abs(tank.volumeM3 / target.volumeM3 - 1) > VOLUME_TOLERANCE) {
    const [modelL, targetL] = [tank.volumeM3, target.volumeM3].map((volumeM3) => Math.round(volumeM3 * 1000));
    return { outcome: 'confirm', reason: `This model is of a ${modelL} L tank; "${target.name}" holds ${targetL} L.` };
  }
  return { outcome: 'allowed' };
}

/** No confirmation lets a simulated model onto a real heater. */
export function requireModelTarget(file: ModelFile, target: ModelTarget, confirmed: boolean): void {
  const check = checkModelTarget(file, target);
  if (check.outcome === 'refused') throw new UserError('refused', check.reason);
  if (check.outcome === 'confirm' && !confirmed) {
    throw new UserError('refused', `${check.reason} Confirm that it suits this heater, or test this heater.`);
  }
}
