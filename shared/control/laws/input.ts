import type { Water } from '../../estimate/belief.ts';
import type { Estimate } from '../../estimate/estimator.ts';
import type { ElementName, ElementPowers } from '../../heater/heater.ts';
import type { NodeRole } from '../../log/log.ts';
import { pointAt, temperatureAt } from '../../tank/layers.ts';
import type { Hold } from '../relays/rules.ts';

/** All that a law knows of the tank at one step. */
export interface LawInput extends Pick<Estimate, 'inletC' | 'drawnL' | 'drawsMetered' | 'interlock'> {
  /** Unix seconds. */
  timeS: number;
  /** Since the last step; 0 where nothing is known of that time. */
  stepS: number;
  water: Water;
  roomC: number;
  /** What each probe reads. The estimator speaks for one that is silent or at fault; null is one that is not fitted. */
  nodesC: Record<NodeRole, number | null>;
  /** No fitted probe is silent or at fault. */
  probesWork: boolean;
  /** Since the last step: what each element was told to give, what its meter shows, and what it gave as far as is known. */
  commandedW: ElementPowers;
  meteredW: Record<ElementName, number | null>;
  heatW: ElementPowers;
  /** Why an element could not be used at the last step. The other stands in for it without being asked. */
  holds: Record<ElementName, Hold>;
}

/** About where an upper probe would sit. */
const TOP_HEIGHT = 0.75;

/** The upper probe's reading, or the estimate of what one would read. */
export const topOfTankC = ({ nodesC, water }: LawInput): number =>
  nodesC.upper ?? temperatureAt(water.layersC, pointAt(water.edges, TOP_HEIGHT));

/** A stock thermostat calls again about this far under where it opened. */
const DEADBAND_K = 5;

/** A stock heater's upper thermostat is open, so asking for the upper element would give nothing. */
export function isTopSatisfied(input: LawInput): boolean {
  const { satisfiedAtC, opensAtC } = input.interlock;
  return (
    satisfiedAtC !== null || (input.commandedW.upper === 0 && topOfTankC(input) > (opensAtC ?? Infinity) - DEADBAND_K)
  );
}
