export const WATER_DENSITY_KG_M3 = 1000;
export const WATER_SPECIFIC_HEAT_J_KG_K = 4181.3;
export const WATER_HEAT_CAPACITY_J_M3_K = WATER_DENSITY_KG_M3 * WATER_SPECIFIC_HEAT_J_KG_K;

/** Electric tanks hold about a tenth less than their label says. */
export const WATER_PER_LABEL_VOLUME = 0.9;
