import { mean } from '../../numerics/basics.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import { HEAT_PUMP_SOURCE } from '../../tank/two-element-tank.ts';
import { TYPICAL_HEAT_PUMP, typicalLossWPerK } from '../../tank/typical-tank.ts';
import { RIG_PROBES } from '../heat-pump/gain.ts';
import type { FitData, FitSensor, Piece } from './pieces.ts';
import { lossAtRest, type RestLoss } from './rest-balance.ts';
import type { Unknowns } from './unknowns.ts';

/** Over less than this, the air's effect cannot be told from the water's. */
const TELLING_AIR_RANGE_K = 5;
const THINNEST_SPAN = 0.05;
/** The other residuals count as independent, which overstates what they know, so the rests are weighted up to match. */
const REST_WEIGHT = 5;
const HELD_LOSS_SPREAD = 0.2;

export const isMeteredHeatPump = ({ log, suspects }: Piece): boolean =>
  log.compressorW !== undefined && suspects.length === 0;

const hasHeatPump = ({ pieces }: Pick<FitData, 'pieces'>): boolean =>
  pieces.some(({ log }) => log.compressorW !== undefined);

/** Whether the compressor ran in air of different enough temperatures to show what the air does to its COP. */
export function airVaried({ pieces }: FitData): boolean {
  const airC = pieces.flatMap(({ grid, log }) =>
    log.ambientSource === 'missing'
      ? []
      : [...grid.ambientC.filter((_, step) => grid.powerW[HEAT_PUMP_SOURCE][step] > 0)],
  );
  const meanC = mean(airC);
  return 2 * Math.sqrt(mean(airC.map((valueC) => (valueC - meanC) ** 2))) >= TELLING_AIR_RANGE_K;
}

/** Where no element marks the zones, a rig's probes are placed by their order alone. */
export function rigHeight(sensor: FitSensor, data: FitData): number | undefined {
  const { sensors, pieces } = data;
  if (sensors.length < RIG_PROBES || !hasHeatPump(data)) return undefined;
  const warmthC = sensors.map((_, index) =>
    mean(pieces.flatMap(({ channels }) => channels.find((trace) => trace.sensor === index)?.meanC ?? [])),
  );
  // The top probes differ by less than their offsets, so only the middle one is placed by its warmth.
  const withRole = (wanted: FitSensor['role']): FitSensor[] => sensors.filter(({ role }) => role === wanted);
  const middleC = warmthC[sensors.indexOf(withRole('middle')[0])];
  const further = withRole('tank');
  const below = further.filter((other) => warmthC[sensors.indexOf(other)] < middleC).length;
  const order = [...withRole('lower'), ...further.toSpliced(below, 0, ...withRole('middle')), ...withRole('upper')];
  return (order.indexOf(sensor) + 0.5) / order.length;
}

export interface HeatPumpUnknowns {
  indices: number[];
  heatPumpAt(point: Float64Array): Pick<LayeredParameters, 'heatPump'>;
}

export const measuredLoss = ({ sensors, pieces }: FitData, volumeM3: number): RestLoss | undefined =>
  sensors.length >= RIG_PROBES ? lossAtRest(pieces, volumeM3) : undefined;

/** A heat pump's logs without a long rest say nothing of the loss that can be believed. */
export const lossIsAssumed = (data: FitData, volumeM3: number): boolean =>
  hasHeatPump(data) && !data.pieces.some(({ suspects }) => suspects.length > 0) && !lossAtRest(data.pieces, volumeM3);

/**
 * No model follows the water round a condenser closely, and a free loss would make up for that by cooling layers that
 * no probe sees. So it is held to what a rig's probes measure at rest, and to the usual where there is no rest.
 */
function holdLoss(unknowns: Unknowns, data: FitData, volumeM3: number, loss: number): void {
  const usual = { UA: typicalLossWPerK(volumeM3), spread: HELD_LOSS_SPREAD };
  const held = lossIsAssumed(data, volumeM3) ? usual : measuredLoss(data, volumeM3);
  if (held) unknowns.addPrior([loss], (point) => (point[loss] - Math.log(held.UA)) / (held.spread / REST_WEIGHT));
}

/** `loss` is the index of ln UA. */
export function addHeatPumpUnknowns(
  unknowns: Unknowns,
  data: FitData,
  volumeM3: number,
  loss: number,
): HeatPumpUnknowns {
  if (!hasHeatPump(data)) return { indices: [], heatPumpAt: () => ({}) };
  holdLoss(unknowns, data, volumeM3, loss);
  const usual = TYPICAL_HEAT_PUMP;
  const standbyW = mean(data.pieces.flatMap(({ log }) => log.standbyW ?? [])) || 0;
  const bottom = unknowns.add(usual.span[0], 0.08, [0, 0.6]);
  // A share of the height that the bottom leaves, so that box bounds keep the span inside the tank.
  const reach = unknowns.add(usual.span[1] - usual.span[0], 0.25, [THINNEST_SPAN, 1]);
  const cop = unknowns.add(Math.log(usual.cop), 0.5, [Math.log(0.3), Math.log(12)]);
  // Both slopes are shares of the COP: a better machine gains and loses more.
  const water = unknowns.add(usual.copPerWaterK / usual.cop, 0.003, [-0.045, 0]);
  const usualAir = usual.copPerAirK / usual.cop;
  const air = unknowns.add(usualAir, 0.012, airVaried(data) ? [-0.01, 0.05] : [usualAir, usualAir]);
  return {
    indices: [bottom, reach, cop, water, air],
    heatPumpAt: (point) => {
      const ratedCop = Math.exp(point[cop]);
      return {
        heatPump: {
          span: [point[bottom], Math.min(1, point[bottom] + point[reach] * (1 - point[bottom]))],
          cop: ratedCop,
          copPerWaterK: ratedCop * point[water],
          copPerAirK: ratedCop * point[air],
          standbyW,
        },
      };
    },
  };
}
