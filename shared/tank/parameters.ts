import type { SensorRole } from '../log/log.ts';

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

/** A tank of many layers. The elements sit at the tops of `V_l` and `V_m`. */
export interface LayeredParameters {
  V_l: number;
  V_m: number;
  V_u: number;
  /** The whole tank's loss, W/K. */
  UA: number;
  topCapShare: number;
  bottomCapShare: number;
  /** Conductance from the bottom of the tank to its top: conductivity × area / height. */
  axialWPerK: number;
  /** What a running element adds to `axialWPerK` just below itself. */
  stirringWPerK?: number;
  /** The stirring fades by a factor of e over this share of the tank's height. */
  stirringDepth?: number;
  /** How sharp a boundary the tank keeps: the layers next to an element are thinner than even by this share. */
  layerGrading?: number;
  /** Steel and fittings: a heat capacity on top of the water's, as a share of it, which follows with `wallLagS`. */
  wallShare?: number;
  wallLagS?: number;
  /** Heat that a rising plume pulls down from warmer water above it, as a share of the element's power. */
  entrainmentShare?: number;
  /** How long a plume takes to build up and to fade. */
  plumeLagS?: number;
  sensors: LayeredSensor[];
}

export const totalLossWPerK = ({ U_l, U_m, U_u }: ThreeNodeParameters): number => U_l + U_m + U_u;

export const totalVolumeM3 = ({ V_l, V_m, V_u }: ZoneVolumes): number => V_l + V_m + V_u;
