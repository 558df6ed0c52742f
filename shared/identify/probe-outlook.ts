import type { HeaterInfo } from '../heater/heater.ts';
import type { NodeRole } from '../log/log.ts';

export type Instruments = Pick<HeaterInfo, 'nodeSensors' | 'tankSensors' | 'elements'>;

/** What a fit can make of a heater's probes, said before any data is taken. */
export interface ProbeOutlook {
  /** The most detailed control model that they can determine. */
  model: 'threeNode' | 'oneNode' | null;
  /** Whole sentences. */
  determines: string;
  /** Where one more probe helps most; absent where none would help much. */
  next?: { role: NodeRole; advice: string };
}

const PLACES: Record<NodeRole, string> = {
  lower: 'near the bottom',
  middle: 'a hand above the lower element',
  upper: 'a hand above the upper element',
};

/** Three nodes need each heated zone seen. The bottom zone is what the two leave over. */
export function seesBothZones(roles: string[], distinctCount = roles.length): boolean {
  return distinctCount >= 3 || (distinctCount === 2 && roles.every((role) => role !== 'lower'));
}

export function probeOutlook({ nodeSensors, tankSensors, elements }: Instruments): ProbeOutlook {
  const roles = [...nodeSensors, ...tankSensors.map(() => 'tank')];
  const has = (role: NodeRole): boolean => nodeSensors.includes(role);
  const next = (role: NodeRole, gain: string, place = PLACES[role]): ProbeOutlook['next'] => ({
    role,
    advice: `One more probe helps most ${place}: ${gain}.`,
  });
  const bottom =
    has('lower') || roles.length >= 3 ? undefined : next('lower', 'it sees small draws and the cold water');

  if (!roles.some((role) => role !== 'lower')) {
    const determines = 'No probe is in the water that an element heats, so no model can be measured.';
    return { model: null, determines, next: next('middle', 'it gives the heated volume and the loss') };
  }
  if (!elements.includes('lower')) {
    const determines = 'Without the lower element only the loss can be measured, and neither control model.';
    return { model: null, determines };
  }
  if (elements.length > 1 && seesBothZones(roles)) {
    const determines = 'These probes determine all three zones and the loss: the three-node model.';
    return { model: 'threeNode', determines, next: bottom };
  }
  const seesTop = has('upper') || tankSensors.length > 0;
  const loss = seesTop ? 'and the loss' : 'but the loss only roughly';
  const subject = roles.length > 1 ? 'These probes determine' : 'This probe determines';
  if (elements.length === 1) {
    const determines = `${subject} the heated volume ${loss}. With one element that is a layered model and one node.`;
    if (!seesTop) return { model: 'oneNode', determines, next: next('upper', 'it gives the loss', 'near the top') };
    const middle = next('middle', 'it sees the hot water run down', 'a third of the way up');
    return { model: 'oneNode', determines, next: roles.length < 3 && !has('middle') ? middle : bottom };
  }
  return {
    model: 'oneNode',
    determines: `${subject} the heated volume ${loss}: the one-node model.`,
    next: next(has('upper') ? 'middle' : 'upper', 'it gives the three-node model'),
  };
}
