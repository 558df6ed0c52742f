import { clamp } from '../numerics/basics.ts';
import { type LayeredParameters, totalLossWPerK } from '../tank/parameters.ts';
import { labelParameters, TYPICAL_ZONE_SHARES } from '../tank/typical-tank.ts';
import type { ModelFile } from './schema.ts';

/** A file's layered tank. Where it has none, as after the published regression, a typical one of its volumes and loss. */
export function layeredOf({ layered, threeNode, oneNode, tank: { volumeM3 } }: ModelFile): LayeredParameters {
  if (layered) return layered.parameters;
  if (threeNode)
    return { ...labelParameters(volumeM3, threeNode.parameters), UA: totalLossWPerK(threeNode.parameters) };
  if (!oneNode) return labelParameters(volumeM3);
  const heatedM3 = clamp(oneNode.parameters.V, 0.3 * volumeM3, 0.97 * volumeM3);
  const V_u = (heatedM3 * TYPICAL_ZONE_SHARES.upper) / (1 - TYPICAL_ZONE_SHARES.lower);
  const zones = { V_l: volumeM3 - heatedM3, V_m: heatedM3 - V_u, V_u };
  return { ...labelParameters(volumeM3, zones), UA: (oneNode.parameters.U * volumeM3) / heatedM3 };
}
