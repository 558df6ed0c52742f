import { createModelFile } from '../../shared/model-file/create-model-file.ts';

const PAPER_ONE_NODE = { V: 0.156, U: 1.27 };
const PAPER_THREE_NODE = {
  V_l: 0.0415,
  V_m: 0.0932,
  V_u: 0.0546,
  U_l: 1.15,
  U_m: 0.092,
  U_u: 0.662,
  K_ml: 3.59,
  K_um: 0.703,
};

function modelFit(parameters, derived = {}) {
  const around = ([name, value]) => [name, [value - Math.abs(value) / 20, value + Math.abs(value) / 20]];
  const intervals = Object.fromEntries(Object.entries({ ...parameters, ...derived }).map(around));
  return { parameters, intervals, rmseK: 0.8, verdict: 'pass', findings: [] };
}

export function tinyLog(changes = {}) {
  return {
    name: 'test.csv',
    timeS: Float64Array.of(0, 600, 1200, 1800),
    sensors: [
      { role: 'lower', name: 'T_lower_C', temperatureC: Float64Array.of(20, 20, 20.5, 21) },
      { role: 'middle', name: 'T_middle_C', temperatureC: Float64Array.of(20, 20.5, 27, 27) },
      { role: 'upper', name: 'T_upper_C', temperatureC: Float64Array.of(20, 32, 32, 31.9) },
    ],
    powerLowerW: Float64Array.of(0, 4500, 0, 0),
    powerUpperW: Float64Array.of(4500, 0, 0, 0),
    powerSource: 'measured',
    powerSplitInferred: false,
    ambientC: Float64Array.of(21, 21, 21, 21),
    ambientSource: 'measured',
    exclusions: [],
    simulated: false,
    ...changes,
  };
}

/**
 * The paper's tank as a model file that passes the gate. `oneNode` and `threeNode` change parameters (null drops the
 * model, and unphysical values give an honestly failed one); the other options are those of `createModelFile`.
 */
export function goodModelFile({ oneNode = {}, threeNode = {}, layered, simulated = false, ...origin } = {}) {
  const three = { ...PAPER_THREE_NODE, ...threeNode };
  const result = {
    method: 'refined',
    oneNode: oneNode && modelFit({ ...PAPER_ONE_NODE, ...oneNode }),
    threeNode: threeNode && modelFit(three, { UA: three.U_l + three.U_m + three.U_u }),
    layered: layered && { parameters: layered, rmseK: 0.05 },
    findings: [],
  };
  const volumeM3 = three.V_l + three.V_m + three.V_u;
  const request = { method: 'refined', volumeM3, volumeFromLabel: false, logs: [tinyLog({ simulated })] };
  return createModelFile(result, request, origin);
}

/** Names that end a string, a comment or a field in some format, or start a formula or markup. */
export const AWKWARD_NAMES = [
  '=HYPERLINK("x"), a; b ! c',
  'a */ /* """ \'\'\' %{ ??/',
  'ends in a backslash \\',
  'two\nlines\r#error x\u2028coding: utf-7',
  '<html><img src=x> Müller 温水器 🔥',
];
