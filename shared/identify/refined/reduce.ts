import {
  type LayeredParameters,
  type OneNodeParameters,
  type ThreeNodeParameters,
  totalVolumeM3,
} from '../../tank/parameters.ts';

/** Losses are summed by zone, and a coupling is the conductance over the distance between two zones' centres. */
export function reduceToThreeNodes(tank: LayeredParameters): ThreeNodeParameters {
  const { V_l, V_m, V_u, UA, topCapShare, bottomCapShare, axialWPerK } = tank;
  const volumeM3 = totalVolumeM3(tank);
  const sideWPerKM3 = (UA * (1 - topCapShare - bottomCapShare)) / volumeM3;
  return {
    V_l,
    V_m,
    V_u,
    U_l: sideWPerKM3 * V_l + UA * bottomCapShare,
    U_m: sideWPerKM3 * V_m,
    U_u: sideWPerKM3 * V_u + UA * topCapShare,
    K_ml: (2 * axialWPerK * volumeM3) / (V_l + V_m),
    K_um: (2 * axialWPerK * volumeM3) / (V_m + V_u),
  };
}

/** The water above the lower element, and its loss. */
export function reduceToOneNode(tank: LayeredParameters): OneNodeParameters {
  const { V_m, V_u, U_m, U_u } = reduceToThreeNodes(tank);
  return { V: V_m + V_u, U: U_m + U_u };
}
