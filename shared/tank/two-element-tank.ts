import { clamp } from '../numerics/basics.ts';
import { type LayeredParameters, type LayeredSensor, totalVolumeM3, type ZoneVolumes } from './parameters.ts';
import type { ProbeModel, TankModel } from './tank-model.ts';

/** `fitted`: the 32 layers and the plug flow of a fit. `paper`: the 20 stirred layers of the paper's plant. */
export type Layering = 'fitted' | 'paper';

/** Indices into the model's sources. */
export const [LOWER_SOURCE, UPPER_SOURCE, HEAT_PUMP_SOURCE] = [0, 1, 2];

export const FITTED_LAYERS_BY_ZONE = [8, 14, 10];
const PAPER_LAYER_COUNT = 20;

/** Stands in where no draw was fitted. */
export const USUAL_INLET_MIXING_DEPTH = 0.08;

function paperLayersByZone(zones: ZoneVolumes): number[] {
  const evenCount = (volumeM3: number): number => Math.round((PAPER_LAYER_COUNT * volumeM3) / totalVolumeM3(zones));
  const lower = clamp(evenCount(zones.V_l), 1, PAPER_LAYER_COUNT - 2);
  const upper = clamp(evenCount(zones.V_u), 1, PAPER_LAYER_COUNT - lower - 1);
  return [lower, PAPER_LAYER_COUNT - lower - upper, upper];
}

function probeOf({ role, name, heightFraction, lagS, offsetK, plumeKPerKW }: LayeredSensor): ProbeModel {
  const plume = plumeKPerKW
    ? { source: role === 'upper' ? UPPER_SOURCE : LOWER_SOURCE, kelvinPerKW: plumeKPerKW }
    : undefined;
  return { name, heightFraction, lagS, offsetK, plume };
}

/** The sources are the lower element, the upper, then any heat pump. The probes keep the order of `sensors`. */
export function tankModelOf(tank: LayeredParameters, layering: Layering = 'fitted'): TankModel {
  const paper = layering === 'paper';
  const layerCounts = paper ? paperLayersByZone(tank) : FITTED_LAYERS_BY_ZONE;
  return {
    zones: [tank.V_l, tank.V_m, tank.V_u].map((volumeM3, zone) => ({ volumeM3, layerCount: layerCounts[zone] })),
    sources: [
      { kind: 'element', name: 'lower', zone: 1 },
      { kind: 'element', name: 'upper', zone: 2 },
      ...(tank.heatPump ? [{ kind: 'heat-pump', name: 'compressor', ...tank.heatPump } as const] : []),
    ],
    probes: tank.sensors.map(probeOf),
    flow: paper ? 'stirred-layers' : 'plug',
    UA: tank.UA,
    topCapShare: tank.topCapShare,
    bottomCapShare: tank.bottomCapShare,
    axialWPerK: tank.axialWPerK,
    stirringWPerK: tank.stirringWPerK ?? 0,
    stirringDepth: tank.stirringDepth ?? 1,
    layerGrading: tank.layerGrading ?? 0,
    wallShare: tank.wallShare ?? 0,
    wallLagS: tank.wallLagS ?? 0,
    entrainmentShare: tank.entrainmentShare ?? 0,
    plumeLagS: tank.plumeLagS ?? 0,
    inletMixingDepth: tank.inletMixingDepth ?? (paper ? 0 : USUAL_INLET_MIXING_DEPTH),
    drawDispersion: tank.drawDispersion ?? 0,
  };
}
