import { clamp } from '../../numerics/basics.ts';
import { type LayeredParameters, totalVolumeM3, type ZoneVolumes } from '../../tank/parameters.ts';

/** Each zone has a fixed number of layers, so the simulation is smooth in the zone volumes. */
const LAYERS_BY_ZONE = [8, 14, 10];
export const LAYER_COUNT = 32;
/** The layers just above the two elements. */
export const LOWER_ELEMENT_LAYER = LAYERS_BY_ZONE[0];
export const UPPER_ELEMENT_LAYER = LAYERS_BY_ZONE[0] + LAYERS_BY_ZONE[1];

const EVEN_POSITIONS = LAYERS_BY_ZONE.flatMap((count, zone) =>
  Array.from({ length: count }, (_, index) => zone + index / count),
).concat(3);
/** Moves each edge towards the nearer end of its zone. */
const GRADING_SHIFTS = EVEN_POSITIONS.map((position) => -Math.sin(2 * Math.PI * position) / (2 * Math.PI));

/** A position runs from 0 at the bottom through 1 and 2 at the elements to 3 at the top. */
export function heightAtPosition(volumes: ZoneVolumes, position: number): number {
  const { V_l, V_m, V_u } = volumes;
  const belowM3 = V_l * clamp(position, 0, 1) + V_m * clamp(position - 1, 0, 1) + V_u * clamp(position - 2, 0, 1);
  return belowM3 / totalVolumeM3(volumes);
}

/** Bottom to top, as shares of the tank's water. */
export function layerEdges(tank: LayeredParameters): number[] {
  const { layerGrading = 0 } = tank;
  return EVEN_POSITIONS.map((position, edge) => heightAtPosition(tank, position + layerGrading * GRADING_SHIFTS[edge]));
}

/** A height lies `share` of the way from the centre of `layer` to the centre of the next. */
export interface Tap {
  layer: number;
  share: number;
}

export function tapAt(edges: number[], height: number): Tap {
  let layer = 0;
  while (layer < LAYER_COUNT - 2 && 2 * height > edges[layer + 1] + edges[layer + 2]) layer++;
  const share = (2 * height - edges[layer] - edges[layer + 1]) / (edges[layer + 2] - edges[layer]);
  return { layer, share: clamp(share, 0, 1) };
}

export function readTap(layersC: Float64Array, { layer, share }: Tap): number {
  return layersC[layer] + share * (layersC[layer + 1] - layersC[layer]);
}
