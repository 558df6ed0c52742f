import { ELEMENTS, type Heater, type HeaterInfo, LONGEST_LEASE_S } from '../../shared/heater/heater.ts';
import { PracticeTank, type PracticeTankOptions } from '../../shared/heater/practice-tank.ts';
import { clamp } from '../../shared/numerics/basics.ts';
import { expectedElementW } from '../../shared/tank/tank-spec.ts';
import type { Clock } from '../system/clock.ts';

export const PRACTICE_HEATER_ID = 'tankfit-practice-tank';

export interface PracticeHeaterOptions extends PracticeTankOptions {
  modulating?: boolean;
}

export interface PracticeHeater extends Heater {
  /** The simulation itself, brought up to the clock's time. */
  tankNow(): PracticeTank;
}

export const isPracticeHeater = (heater: Heater): heater is PracticeHeater => 'tankNow' in heater;

/** The built-in simulated tank, behind the same interface as every real link. */
export function createPracticeHeater(clock: Clock, options: PracticeHeaterOptions = {}): PracticeHeater {
  const tank = new PracticeTank(clock.nowMs(), options);
  const info = describe(tank, options.modulating ?? false);
  const tankNow = (): PracticeTank => {
    tank.advanceTo(clock.nowMs());
    return tank;
  };
  return {
    info,
    tankNow,
    read: async () => tankNow().read(),
    snapshot: async () => ({
      switchedOn: { lower: tankNow().relayRemainingS('lower') > 0, upper: tank.relayRemainingS('upper') > 0 },
      settings: null,
    }),
    takeControl: async () => {
      for (const element of ELEMENTS) tankNow().setRelay(element, 0);
    },
    switchOn: async (element, leaseS, powerW) => {
      const share = info.modulating && powerW !== undefined ? clamp(powerW / expectedElementW(tank.spec), 0, 1) : 1;
      tankNow().setRelay(element, Math.min(leaseS, LONGEST_LEASE_S), share);
    },
    switchOff: async (element) => tankNow().setRelay(element, 0),
    handBack: async ({ switchedOn }) => {
      for (const element of ELEMENTS) tankNow().setRelay(element, switchedOn[element] ? Infinity : 0);
    },
    close: async () => undefined,
  };
}

function describe({ spec, physics, hasFlowMeter }: PracticeTank, modulating: boolean): HeaterInfo {
  return {
    id: PRACTICE_HEATER_ID,
    name: 'Practice tank (simulated)',
    simulated: true,
    switching: 'leased',
    modulating,
    elements: [...ELEMENTS],
    metering: spec.wiring === 'single-relay' ? 'total' : 'per-element',
    nodeSensors: physics.sensors.flatMap(({ role }) => (role === 'tank' ? [] : [role])),
    tankSensors: physics.sensors
      .filter(({ role }) => role === 'tank')
      .map(({ name, heightFraction }) => ({ name, heightFraction })),
    hasAmbient: true,
    hasInlet: true,
    hasFlow: hasFlowMeter,
  };
}
