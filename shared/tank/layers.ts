import { clamp } from '../numerics/basics.ts';

/** A height lies `share` of the way from the centre of `layer` to the centre of the next. */
export interface LayerPoint {
  layer: number;
  share: number;
}

export function pointAt(edges: number[], height: number): LayerPoint {
  let layer = 0;
  while (layer < edges.length - 3 && 2 * height > edges[layer + 1] + edges[layer + 2]) layer++;
  const share = (2 * height - edges[layer] - edges[layer + 1]) / (edges[layer + 2] - edges[layer]);
  return { layer, share: clamp(share, 0, 1) };
}

export function temperatureAt(layersC: ArrayLike<number>, { layer, share }: LayerPoint): number {
  return layersC[layer] + share * (layersC[layer + 1] - layersC[layer]);
}

export const layerCentres = (edges: number[]): number[] => edges.slice(1).map((top, layer) => (edges[layer] + top) / 2);

/** Taps mix to this, and water under it is cold. */
export const TAP_C = 40;

/** What could be drawn now, as litres at `TAP_C` after mixing with the inlet's water. Colder layers count for nothing. */
export function hotWaterL(layersC: ArrayLike<number>, edges: number[], volumeM3: number, inletC: number): number {
  let tankShares = 0;
  for (let layer = 0; layer < layersC.length; layer++) {
    if (layersC[layer] >= TAP_C) tankShares += (edges[layer + 1] - edges[layer]) * (layersC[layer] - inletC);
  }
  return (1000 * volumeM3 * tankShares) / Math.max(1, TAP_C - inletC);
}
