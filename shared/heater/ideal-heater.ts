import { NODE_ROLES, type NodeRole } from '../log/log.ts';
import type { ElementName, ElementPowers, HeaterInfo, Reading } from './heater.ts';

/** Measurements without a link behind them. What is absent, or is not a finite number, was not measured. */
export interface Measurements {
  temperaturesC?: Partial<Record<NodeRole, number | null>>;
  /** Means since the last step. `total` is one meter for the whole heater. */
  powerW?: Partial<Record<ElementName | 'total', number | null>>;
  flowLMin?: number | null;
  ambientC?: number | null;
  inletC?: number | null;
}

/** A heater whose relays obey at once, as in a study or behind the library. */
export function idealHeater(changes: Partial<HeaterInfo> = {}): HeaterInfo {
  return {
    id: 'ideal',
    name: 'Ideal heater',
    simulated: true,
    switching: 'leased',
    modulating: false,
    elements: ['lower', 'upper'],
    metering: 'per-element',
    nodeSensors: [...NODE_ROLES],
    tankSensors: [],
    hasAmbient: false,
    hasInlet: false,
    hasFlow: false,
    ...changes,
  };
}

const measured = (value: unknown): number | null =>
  typeof value === 'number' && Number.isFinite(value) ? value : null;

/** `commandedW` is what the last step gave. */
export function idealReading(
  { temperaturesC, powerW, flowLMin, ambientC, inletC }: Measurements,
  commandedW: ElementPowers,
): Reading {
  return {
    nodesC: {
      lower: measured(temperaturesC?.lower),
      middle: measured(temperaturesC?.middle),
      upper: measured(temperaturesC?.upper),
    },
    tankC: [],
    ambientC: measured(ambientC),
    inletC: measured(inletC),
    flowLMin: measured(flowLMin),
    powerW: { lower: measured(powerW?.lower), upper: measured(powerW?.upper), total: measured(powerW?.total) },
    switchedOn: { lower: commandedW.lower > 0, upper: commandedW.upper > 0 },
  };
}
