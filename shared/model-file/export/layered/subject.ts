import { sum } from '../../../numerics/basics.ts';
import { layerCentres, pointAt, temperatureAt } from '../../../tank/layers.ts';
import { type HeatSource, type HeatTransfer, modelVolumeM3, type TankModel } from '../../../tank/tank-model.ts';
import { WaterColumn } from '../../../tank/water-column.ts';
import type { ModelFile } from '../../schema.ts';
import type { Exporter, Subject } from '../subject.ts';

/** What an exporter of the layered model writes about. */
export interface LayeredSubject extends Omit<Subject, 'model'> {
  model: TankModel;
}

export interface LayeredExporter extends Pick<Exporter, 'title' | 'extension' | 'tankValues'> {
  /** It takes neither node model. */
  models: readonly [];
  approximations?(model: TankModel): string[];
  writeLayered(subject: LayeredSubject): string;
}

/** The terms that move water or heat, in the words of the exported files. */
export const HEAT_TRANSFER_MEANINGS: Record<Exclude<keyof HeatTransfer, 'plumeLagS' | 'layerGrading'>, string> = {
  UA: 'Loss of the whole tank, W/K',
  topCapShare: 'Share of the loss that leaves through the top',
  bottomCapShare: 'Share of the loss that leaves through the bottom',
  axialWPerK: 'Conductance from the bottom to the top, W/K',
  stirringWPerK: 'What a running element adds to that just below itself, W/K',
  stirringDepth: 'Share of the height over which the stirring fades by a factor of e',
  wallShare: "Heat capacity of the steel, as a share of the water's",
  wallLagS: 'How long the steel takes to follow the water, s',
  entrainmentShare: "Heat that a plume pulls down from above, as a share of its element's power",
  inletMixingDepth: "Share of the height that the inlet's jet mixes",
  drawDispersion: 'Share of the height over which a draw mixes the water everywhere',
};

export const heatTransferTerms = (model: TankModel): [name: string, value: number, meaning: string][] =>
  Object.entries(HEAT_TRANSFER_MEANINGS).map(([name, meaning]) => [name, model[name as keyof HeatTransfer], meaning]);

export const LAYERED_NOTE =
  'Layers, sources and probes run from bottom to top, and a height is the share of the water below it. Power is ' +
  'electricity. Temperatures are those of the water: the lag and offset of the fitted probes are left out.';

/** Stands in for a compressor's draw where the file has none. */
const USUAL_COMPRESSOR_W = 450;

type Rated = Pick<ModelFile, 'tank' | 'heatPump'>;

const compressorW = ({ heatPump }: Pick<Rated, 'heatPump'>): number =>
  Math.round(heatPump?.runningW ?? USUAL_COMPRESSOR_W);

export function ratedPowerW(source: HeatSource, { tank, heatPump }: Rated): number {
  if (source.kind === 'heat-pump') return compressorW({ heatPump });
  return source.name === 'upper' ? tank.upperElementW : tank.lowerElementW;
}

export interface LayeredTrace {
  stepS: number;
  stepsPerRow: number;
  startC: number[];
  /** Each source's W, then ambient °C, inlet °C and flow in L/min. */
  inputs: number[][];
  /** After each row: the water at each probe, then the outlet and the mean. */
  outputsC: number[][];
}

const TRACE_STEP_S = 10;
const TRACE_ROW_S = 300;
const ROWS_PER_PHASE = 3;
/** Of the tank, in each phase that draws. */
const DRAWN_SHARE = 0.23;

/** Each source from the top down, a draw, a draw with all sources on, and a rest. Every term leaves its mark. */
export function layeredTrace(model: TankModel, file: Rated): LayeredTrace {
  const ratedW = model.sources.map((source) => ratedPowerW(source, file));
  const off = ratedW.map(() => 0);
  const flowLMin =
    Math.ceil((100 * DRAWN_SHARE * 1000 * modelVolumeM3(model)) / ((ROWS_PER_PHASE * TRACE_ROW_S) / 60)) / 100;
  const alone = ratedW.map((powerW, index) => off.with(index, powerW)).reverse();
  const phases = [
    ...alone.map((powerW) => [...powerW, 18, 12, 0]),
    [...off, 18, 12, flowLMin],
    [...ratedW, 18, 12, flowLMin],
    [...off, 18, 12, 0],
  ];
  const inputs = phases.flatMap((phase) => Array.from({ length: ROWS_PER_PHASE }, () => phase));

  const column = new WaterColumn(model);
  const { layersC, edges } = column;
  const startC = layerCentres(edges).map((height) => 20 + 25 * height);
  layersC.set(startC);
  column.wallC.set(startC);
  const stepsPerRow = TRACE_ROW_S / TRACE_STEP_S;
  const outputsC = inputs.map((row) => {
    const [ambientC, inletC, flow] = row.slice(-3);
    for (let step = 0; step < stepsPerRow; step++) column.step(TRACE_STEP_S, row, ambientC, flow, inletC);
    const probesC = model.probes.map(({ heightFraction }) => temperatureAt(layersC, pointAt(edges, heightFraction)));
    const meanC = sum([...layersC].map((valueC, layer) => valueC * (edges[layer + 1] - edges[layer])));
    return [...probesC, layersC[layersC.length - 1], meanC];
  });
  return { stepS: TRACE_STEP_S, stepsPerRow, startC, inputs, outputsC };
}
