import type { SensorRole } from '../log/log.ts';
import type { HeatPump, HeatTransfer } from './tank-model.ts';

/** The paper's symbols, in its order: volumes in m³, losses (U) and couplings (K) in W/K. */
export const THREE_NODE_NAMES = ['V_l', 'V_m', 'V_u', 'U_l', 'U_m', 'U_u', 'K_ml', 'K_um'] as const;

export type OneNodeParameters = Record<'V' | 'U', number>;
export type ThreeNodeParameters = Record<(typeof THREE_NODE_NAMES)[number], number>;
export type ZoneVolumes = Record<'V_l' | 'V_m' | 'V_u', number>;

export interface LayeredSensor {
  role: SensorRole;
  name: string;
  /** The share of the tank's water that lies below the sensor. */
  heightFraction: number;
  lagS: number;
  offsetK: number;
  /** How much warmer than its zone a sensor reads while the element just below it runs. */
  plumeKPerKW?: number;
}

export type HeatPumpParameters = Omit<HeatPump, 'kind' | 'name'>;

type AlwaysGiven = 'UA' | 'topCapShare' | 'bottomCapShare' | 'axialWPerK';

/**
 * A layered tank with two elements, as files and screens name it. The elements sit at the tops of `V_l` and `V_m`.
 * `tankModelOf` turns it into the lists that the physics takes.
 */
export interface LayeredParameters
  extends ZoneVolumes,
    Pick<HeatTransfer, AlwaysGiven>,
    Partial<Omit<HeatTransfer, AlwaysGiven>> {
  /** The cold water, where the fit followed draws. */
  inletC?: number;
  /** The water that passes for each litre that the flow meter counts. */
  flowGain?: number;
  heatPump?: HeatPumpParameters;
  sensors: LayeredSensor[];
}

export const totalLossWPerK = ({ U_l, U_m, U_u }: ThreeNodeParameters): number => U_l + U_m + U_u;

export const totalVolumeM3 = ({ V_l, V_m, V_u }: ZoneVolumes): number => V_l + V_m + V_u;
