import { type HeatPumpParameters, type LayeredParameters, totalVolumeM3, type ZoneVolumes } from './parameters.ts';
import { USUAL_INLET_MIXING_DEPTH } from './two-element-tank.ts';

/** The shares of a tank's water below the lower element and above the upper one. */
export const TYPICAL_ZONE_SHARES = { lower: 0.15, upper: 0.32 };

/** A 190 L tank loses about 1.9 W/K, and loss goes with surface. */
export const typicalLossWPerK = (volumeM3: number): number => 1.9 * (volumeM3 / 0.19) ** (2 / 3);

export const typicalAxialWPerK = (volumeM3: number): number => 0.35 * (volumeM3 / 0.19) ** (1 / 3);

/** A condenser wrapped round the lower part of the tank. */
export const TYPICAL_HEAT_PUMP: HeatPumpParameters = {
  span: [0.03, 0.45],
  cop: 3,
  copPerWaterK: -0.05,
  copPerAirK: 0.06,
  standbyW: 0,
};

const typicalZones = (volumeM3: number): ZoneVolumes => ({
  V_l: TYPICAL_ZONE_SHARES.lower * volumeM3,
  V_m: (1 - TYPICAL_ZONE_SHARES.lower - TYPICAL_ZONE_SHARES.upper) * volumeM3,
  V_u: TYPICAL_ZONE_SHARES.upper * volumeM3,
});

/** A typical tank of this much water, with a probe near the bottom and one a little above each element. */
export function labelParameters(volumeM3: number, zones = typicalZones(volumeM3)): LayeredParameters {
  const [lower, upper] = [zones.V_l / totalVolumeM3(zones), zones.V_u / totalVolumeM3(zones)];
  const heights = [
    ['lower', 0.45 * lower],
    ['middle', lower + Math.min(0.11, (1 - lower - upper) / 2)],
    ['upper', 1 - upper + Math.min(0.09, upper / 2)],
  ] as const;
  return {
    V_l: zones.V_l,
    V_m: zones.V_m,
    V_u: zones.V_u,
    UA: typicalLossWPerK(volumeM3),
    topCapShare: 0.14,
    bottomCapShare: 0.16,
    axialWPerK: typicalAxialWPerK(volumeM3),
    inletMixingDepth: USUAL_INLET_MIXING_DEPTH,
    sensors: heights.map(([role, heightFraction]) => ({ role, name: role, heightFraction, lagS: 45, offsetK: 0 })),
  };
}
