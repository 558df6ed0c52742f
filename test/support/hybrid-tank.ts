import type { TankModel } from '../../shared/tank/tank-model.ts';
import { tankModelOf } from '../../shared/tank/two-element-tank.ts';
import { labelParameters } from '../../shared/tank/typical-tank.ts';

/** Two elements and a heat pump, with no term of the physics at zero. */
export function hybridWithEveryTerm(): TankModel {
  const tank = tankModelOf(labelParameters(0.19));
  const curve = { cop: 3.1, copPerWaterK: -0.05, copPerAirK: 0.04, standbyW: 4 };
  return {
    ...tank,
    sources: [{ kind: 'heat-pump', name: 'compressor', span: [0.03, 0.41], ...curve }, ...tank.sources],
    stirringWPerK: 6,
    stirringDepth: 0.07,
    layerGrading: 0.4,
    wallShare: 0.06,
    wallLagS: 400,
    entrainmentShare: 0.15,
    drawDispersion: 0.01,
  };
}
