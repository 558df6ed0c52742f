import type { SensorRole } from '../log/log.ts';
import type { LayeredParameters, LayeredSensor } from './parameters.ts';

const PAPER_TANK_HEIGHT_M = 1.2;

function sensor(role: SensorRole, number: number, heightM: number): LayeredSensor {
  return { role, name: `Sensor ${number}`, heightFraction: heightM / PAPER_TANK_HEIGHT_M, lagS: 60, offsetK: 0 };
}

/**
 * The 50 gallon tank of Buechler, Goldin and Rajagopal, with their zone volumes and sensor numbers: 1 to 6 evenly up the
 * side, 7 and 8 just above the elements. The paper does not give its plant's loss or conductance; these are typical.
 */
export const PAPER_TANK: LayeredParameters = {
  V_l: 0.0415,
  V_m: 0.0932,
  V_u: 0.0546,
  UA: 1.9,
  topCapShare: 0.13,
  bottomCapShare: 0.18,
  axialWPerK: 0.2386 / PAPER_TANK_HEIGHT_M,
  sensors: [
    sensor('lower', 1, 0.1),
    sensor('middle', 7, 0.303),
    sensor('upper', 8, 0.894),
    sensor('tank', 2, 0.3),
    sensor('tank', 3, 0.5),
    sensor('tank', 4, 0.7),
    sensor('tank', 5, 0.9),
    sensor('tank', 6, 1.1),
  ],
};

/** The paper's tank at another size, of the same shape and insulation. */
export function paperTankOfVolume(volumeM3: number): LayeredParameters {
  const { V_l, V_m, V_u, UA, axialWPerK } = PAPER_TANK;
  const scale = volumeM3 / (V_l + V_m + V_u);
  return {
    ...PAPER_TANK,
    V_l: V_l * scale,
    V_m: V_m * scale,
    V_u: V_u * scale,
    UA: UA * scale ** (2 / 3),
    axialWPerK: axialWPerK * scale ** (1 / 3),
  };
}
