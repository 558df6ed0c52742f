import type { ElementName } from '../heater/heater.ts';
import type { Band } from './settings.ts';

/** Whether each thermostat calls for heat. */
export type ThermostatState = Record<ElementName, boolean>;

export const IDLE_THERMOSTAT: ThermostatState = { lower: false, upper: false };

/** Each element has its own hysteresis, on the sensor just above it. A missing reading never calls for heat. */
export function stepThermostat(
  state: ThermostatState,
  middleC: number | null,
  upperC: number | null,
  { lowC, highC }: Band,
): ThermostatState {
  const calls = (calling: boolean, sensorC: number | null): boolean =>
    sensorC !== null && sensorC < (calling ? highC : lowC);
  return { lower: calls(state.lower, middleC), upper: calls(state.upper, upperC) };
}

/** One element at a time, the upper first. */
export function thermostatElement({ lower, upper }: ThermostatState): ElementName | null {
  if (upper) return 'upper';
  return lower ? 'lower' : null;
}
