import { clamp, mean, quantile } from '../../numerics/basics.ts';
import type { LayeredParameters } from '../../tank/parameters.ts';
import { INLET_RANGE_C, USUAL_INLET_C } from '../../tank/surroundings.ts';
import { USUAL_INLET_MIXING_DEPTH } from '../../tank/two-element-tank.ts';
import type { FitData } from './pieces.ts';
import { hasFlow } from './time-grid.ts';
import type { Unknowns } from './unknowns.ts';

const INLET_SPREAD_K = 5;
const WARM_INLET_C = 22;
/** A flow meter, and the volume that its litres are set against, are right to about this share. */
const FLOW_GAIN_SPREAD = 0.03;
const COLDEST_RANK = 0.003;

/** What all runs share of how water passes through the tank. Without draws there is nothing to fit. */
export interface DrawUnknowns {
  drawnAt(point: Float64Array): Pick<LayeredParameters, 'inletMixingDepth' | 'drawDispersion' | 'inletC' | 'flowGain'>;
  inletAt(point: Float64Array): number;
  flowGainAt(point: Float64Array): number;
}

export function addDrawUnknowns(unknowns: Unknowns, { pieces, sensors }: FitData): DrawUnknowns {
  const drawn = pieces.filter(({ isDrawn }) => isDrawn);
  if (drawn.length === 0) return { drawnAt: () => ({}), inletAt: () => USUAL_INLET_C, flowGainAt: () => 1 };
  const mixing = unknowns.add(Math.log(USUAL_INLET_MIXING_DEPTH), 0.7, [Math.log(0.005), Math.log(0.6)]);
  const dispersion = unknowns.add(0, 0.01, [0, 0.3]);
  // A COP is measured against the meter, so there it is taken at its word.
  const gain = drawn.some(({ grid, log }) => hasFlow(grid) && !log.compressorW)
    ? unknowns.add(1, FLOW_GAIN_SPREAD, [0.7, 1.3])
    : undefined;
  const knownC = drawn.flatMap(({ grid }) => (grid.inletC ? [mean(grid.inletC)] : []));
  let inlet: number | undefined;
  if (knownC.length < drawn.length) {
    // No water in the tank gets colder than the mains, and a probe near the bottom comes close to it. The
    // warmer the coldest reading, the likelier that the cold water never reached a probe.
    const coldestC = Math.min(
      ...drawn.flatMap(({ channels }) => channels.map(({ meanC }) => quantile(meanC, COLDEST_RANK))),
    );
    const gapK = Math.max(0, coldestC - USUAL_INLET_C - 3);
    const spreadK = Math.min(INLET_SPREAD_K, (sensors.some(({ role }) => role === 'lower') ? 0.7 : 2) + gapK / 2);
    inlet = unknowns.add(clamp(coldestC - spreadK / 2 - gapK / 2, 0, WARM_INLET_C), spreadK, INLET_RANGE_C);
  }
  const inletAt = (point: Float64Array): number => (inlet === undefined ? mean(knownC) : point[inlet]);
  return {
    inletAt,
    flowGainAt: (point) => (gain === undefined ? 1 : point[gain]),
    drawnAt: (point) => ({
      inletMixingDepth: Math.exp(point[mixing]),
      drawDispersion: point[dispersion],
      inletC: inletAt(point),
      ...(gain !== undefined && { flowGain: point[gain] }),
    }),
  };
}
