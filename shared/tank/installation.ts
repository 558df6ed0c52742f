import { modelVolumeM3, sourceHeight, type TankModel } from './tank-model.ts';
import type { Wiring } from './tank-spec.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from './water.ts';

/** A relay, or a modulating output, and the sources that it can feed. */
export interface Switch<Name extends string = string> {
  name: Name;
  /** Indices into the model's sources, bottom to top. */
  sources: number[];
}

/** One tank as it stands in a house. The estimator, the guard and the relay rules know nothing else about it. */
export interface Installation<SwitchName extends string = string> {
  /** Its probes are those that are fitted and whose order is known, bottom to top, named as their channels. */
  model: TankModel;
  /** False where the model is only that of a usual tank of this size. */
  measured: boolean;
  /** For each source. */
  ratedW: number[];
  /** Bottom to top. */
  switches: Switch<SwitchName>[];
  wiring: Wiring;
  mixingValve: boolean;
  limitC: number;
  /** These stand in for a probe. */
  roomC: number;
  inletC: number;
}

export const tankJPerK = ({ model }: Installation): number => modelVolumeM3(model) * WATER_HEAT_CAPACITY_J_M3_K;

export interface SourceGeometry {
  /** As the share of the water below it. */
  height: number;
  /** The probes that can feel its heat, nearest first. */
  probesAbove: number[];
}

const geometries = new WeakMap<TankModel, SourceGeometry[]>();

/** For each source. */
export function geometryOf({ model }: Installation): SourceGeometry[] {
  let geometry = geometries.get(model);
  if (!geometry) {
    geometry = model.sources.map((source) => {
      const height = sourceHeight(model, source);
      const probesAbove = model.probes.flatMap(({ heightFraction }, probe) => (heightFraction > height ? [probe] : []));
      return { height, probesAbove };
    });
    geometries.set(model, geometry);
  }
  return geometry;
}

/** Stock thermostats feed the lower source only once the upper one is satisfied. */
export const hasInterlock = ({ wiring, model }: Installation): boolean =>
  wiring !== 'independent' && model.sources.length > 1;
