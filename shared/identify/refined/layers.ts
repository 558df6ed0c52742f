import { clamp } from '../../numerics/basics.ts';
import { totalVolumeM3, type ZoneVolumes } from '../../tank/parameters.ts';

/** A position runs from 0 at the bottom through 1 and 2 at the elements to 3 at the top. */
export function heightAtPosition(volumes: ZoneVolumes, position: number): number {
  const { V_l, V_m, V_u } = volumes;
  const belowM3 = V_l * clamp(position, 0, 1) + V_m * clamp(position - 1, 0, 1) + V_u * clamp(position - 2, 0, 1);
  return belowM3 / totalVolumeM3(volumes);
}

export function positionAtHeight({ V_l, V_m, V_u }: ZoneVolumes, height: number): number {
  const belowM3 = height * (V_l + V_m + V_u);
  return clamp(belowM3 / V_l, 0, 1) + clamp((belowM3 - V_l) / V_m, 0, 1) + clamp((belowM3 - V_l - V_m) / V_u, 0, 1);
}
