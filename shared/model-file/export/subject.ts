import type { OneNodeParameters, ThreeNodeParameters } from '../../tank/parameters.ts';
import { totalLossWPerK, totalVolumeM3 } from '../../tank/parameters.ts';
import type { ModelFile, ModelKey } from '../schema.ts';
import { createTrace } from '../trace.ts';

export type ExportedModel =
  { key: 'oneNode'; parameters: OneNodeParameters } | { key: 'threeNode'; parameters: ThreeNodeParameters };

/** What an exporter writes about. */
export interface Subject {
  /** Holds only the models that were asked for and allowed. */
  file: ModelFile;
  /** The model for a format that holds one. */
  model: ExportedModel;
  /** The user's name for the tank: one short line, but not yet escaped. */
  name: string;
  deployable: boolean;
  /** Sentences for the top of the file: its origin, then every caveat. Not yet escaped. */
  heading: string[];
}

export interface Exporter {
  title: string;
  extension: string;
  /** The models that the format can take. */
  models: readonly ModelKey[];
  /** Whether one file holds both models. */
  holdsBoth?: boolean;
  /** What the consumer cannot represent. Absent or empty where the mapping is exact. */
  approximations?(model: ExportedModel): string[];
  /** What the user must know or do for the consumer to take the file. */
  advice?(subject: Subject): string[];
  /** For a consumer that goes by the file's name. */
  fileStem?(stem: string, key: ModelKey): string;
  /** The values of the `tank` block that the format uses, so that assumed ones are pointed out. */
  tankValues?: ModelFile['tank']['assumed'];
  write(subject: Subject): string;
}

export const volumeOf = ({ key, parameters }: ExportedModel): number =>
  key === 'oneNode' ? parameters.V : totalVolumeM3(parameters);

export const lossOf = ({ key, parameters }: ExportedModel): number =>
  key === 'oneNode' ? parameters.U : totalLossWPerK(parameters);

export interface TraceTable {
  stepS: number;
  /** A row a step: lower W, upper W, ambient °C, inlet °C, flow L/min. */
  inputs: number[][];
  /** The start, then a row after each step. NaN where the model runs away. */
  statesC: number[][];
}

/** Computed afresh, since a diagnostic export cannot rely on the file's own trace. */
export function traceTable({ file, model }: Subject): TraceTable {
  const { stepS, inputs, oneNodeC, threeNodeC } = createTrace(file, file.tank.volumeM3);
  return {
    stepS,
    inputs: inputs.map((held) => [held.powerLowerW, held.powerUpperW, held.ambientC, held.inletC, held.flowLMin]),
    statesC: (model.key === 'oneNode' ? oneNodeC?.map((valueC) => [valueC]) : threeNodeC) ?? [[Number.NaN]],
  };
}

export const USAGE_NOTE =
  'Units: m3, W/K, W, degC and s. Nodes run from bottom to top; the lower element heats the middle node. ' +
  'The equations have no buoyant mixing.';

export const EULER_NOTE = "One forward-Euler step. Keep it to 300 s, and its draw below the smallest node's volume.";
