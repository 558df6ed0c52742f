import { sum } from '../numerics/basics.ts';

/** The water between two elements, or between one and an end of the tank. */
export interface Zone {
  volumeM3: number;
  /** Fixed for a zone, so that a simulation is smooth in the zone volumes. */
  layerCount: number;
}

/** A resistive element, at the floor of its zone. */
export interface Element {
  kind: 'element';
  name: string;
  zone: number;
}

/** A compressor whose condenser warms the water evenly between two heights. */
export interface HeatPump {
  kind: 'heat-pump';
  name: string;
  /** As shares of the tank's water below. */
  span: [number, number];
  /** With the water at `COP_WATER_C` and the air at `COP_AIR_C`. */
  cop: number;
  copPerWaterK: number;
  copPerAirK: number;
  /** Electricity that is no heat. */
  standbyW: number;
}

export const COP_WATER_C = 40;
export const COP_AIR_C = 20;

export type HeatSource = Element | HeatPump;

export interface ProbeModel {
  name: string;
  /** The share of the tank's water that lies below the probe. */
  heightFraction: number;
  lagS: number;
  offsetK: number;
  /** How much warmer than the water the probe reads while the source just below it runs. */
  plume?: { source: number; kelvinPerKW: number };
}

/** How heat leaves a tank and moves within it. A depth or a length is a share of the tank's height. */
export interface HeatTransfer {
  /** The whole tank's loss, W/K. */
  UA: number;
  topCapShare: number;
  bottomCapShare: number;
  /** Conductance from the bottom of the tank to its top: conductivity × area / height. */
  axialWPerK: number;
  /** What a running element adds to `axialWPerK` just below itself. */
  stirringWPerK: number;
  /** The stirring fades by a factor of e over this depth. */
  stirringDepth: number;
  /** How sharp a boundary the tank keeps: the layers next to an element are thinner than even by this share. */
  layerGrading: number;
  /** Steel and fittings: a heat capacity on top of the water's, as a share of it, which follows with `wallLagS`. */
  wallShare: number;
  wallLagS: number;
  /** Heat that a rising plume pulls down from warmer water above it, as a share of the element's power. */
  entrainmentShare: number;
  /** How long a plume takes to build up and to fade. */
  plumeLagS: number;
  /** The inlet's jet mixes the water over this length at the bottom, and fades by a factor of e over the same. */
  inletMixingDepth: number;
  /** The length over which a draw mixes the water at every height. */
  drawDispersion: number;
}

/** A layered tank as data. Zones, elements and probes run from the bottom to the top. */
export interface TankModel extends HeatTransfer {
  zones: Zone[];
  sources: HeatSource[];
  probes: ProbeModel[];
  /** `plug`: a draw lifts the water as it lies. `stirred-layers`: each layer is a mixed vessel that feeds the next. */
  flow: 'plug' | 'stirred-layers';
}

export const modelVolumeM3 = ({ zones }: Pick<TankModel, 'zones'>): number =>
  sum(zones.map(({ volumeM3 }) => volumeM3));

/** The layer that an element heats: the lowest of its zone. */
export const elementLayer = ({ zones }: Pick<TankModel, 'zones'>, { zone }: Element): number =>
  sum(zones.slice(0, zone).map(({ layerCount }) => layerCount));

/** Where a source's heat starts, as the share of the water below it. */
export const sourceHeight = (model: Pick<TankModel, 'zones'>, source: HeatSource): number =>
  source.kind === 'heat-pump'
    ? source.span[0]
    : modelVolumeM3({ zones: model.zones.slice(0, source.zone) }) / modelVolumeM3(model);

/** Bottom to top, as shares of the tank's water. */
export function layerEdges({ zones, layerGrading }: Pick<TankModel, 'zones' | 'layerGrading'>): number[] {
  const totalM3 = modelVolumeM3({ zones });
  const edges: number[] = [];
  let belowM3 = 0;
  for (const { volumeM3, layerCount } of zones) {
    for (let layer = 0; layer < layerCount; layer++) {
      const even = layer / layerCount;
      const graded = even - (layerGrading * Math.sin(2 * Math.PI * even)) / (2 * Math.PI);
      edges.push((belowM3 + graded * volumeM3) / totalM3);
    }
    belowM3 += volumeM3;
  }
  edges.push(1);
  return edges;
}

export function heatPumpCop(
  { cop, copPerWaterK, copPerAirK }: Pick<HeatPump, 'cop' | 'copPerWaterK' | 'copPerAirK'>,
  waterC: number,
  airC: number,
): number {
  return Math.max(0, cop + copPerWaterK * (waterC - COP_WATER_C) + copPerAirK * (airC - COP_AIR_C));
}
