import { UserError } from '../../errors.ts';
import { fixedParameters } from '../../identify/fixed.ts';
import { BOUNDED_NAMES } from '../../identify/result.ts';
import { tankModelOf } from '../../tank/two-element-tank.ts';
import { isOfHeatPump, judgeModelFile, keepModels } from '../gate.ts';
import { checkLayered } from '../model-checks.ts';
import { MODEL_NAMES, type ModelFile, type ModelKey, type ModelTank } from '../schema.ts';
import { staleWarning } from '../staleness.ts';
import { cHeaderExporter } from './c-header.ts';
import { emhassExporter } from './emhass.ts';
import { energyPlusExporter } from './energyplus.ts';
import { hpwhsimExporter } from './layered/hpwhsim.ts';
import { layeredModelicaExporter } from './layered/modelica.ts';
import { layeredPythonExporter } from './layered/python.ts';
import type { LayeredExporter } from './layered/subject.ts';
import { matlabExporter } from './matlab.ts';
import { modelicaExporter } from './modelica.ts';
import { ochreExporter } from './ochre.ts';
import { pythonExporter } from './python.ts';
import { stateSpaceExporter } from './state-space.ts';
import type { ExportedModel, Exporter } from './subject.ts';
import { csvExporter, jsonExporter } from './tables.ts';
import { jsonText, oneLine, shorten } from './text.ts';
import { waterHeaterMpcExporter } from './water-heater-mpc.ts';

export const EXPORTERS = {
  json: jsonExporter,
  csv: csvExporter,
  'state-space': stateSpaceExporter,
  python: pythonExporter,
  'python-layered': layeredPythonExporter,
  matlab: matlabExporter,
  modelica: modelicaExporter,
  'modelica-layered': layeredModelicaExporter,
  hpwhsim: hpwhsimExporter,
  energyplus: energyPlusExporter,
  ochre: ochreExporter,
  emhass: emhassExporter,
  'water-heater-mpc': waterHeaterMpcExporter,
  'c-header': cHeaderExporter,
} satisfies Record<string, Exporter | LayeredExporter>;

export type ExportFormat = keyof typeof EXPORTERS;
export const EXPORT_FORMATS = Object.keys(EXPORTERS) as [ExportFormat, ...ExportFormat[]];

export interface ExportRequest {
  format: ExportFormat;
  /** Unless given: every usable model that the format holds, three nodes first. */
  model?: ModelKey;
  /** Writes a model that the gate refuses, marked as such. */
  diagnostic?: boolean;
}

export interface ExportedFile {
  fileName: string;
  text: string;
  /** The node models that it holds: none in a format of the layered model. */
  models: ModelKey[];
  /** What to tell the user beside the file. Formats that can hold notes hold these too. */
  caveats: string[];
}

const LONGEST_NAME = 120;
const LONGEST_CAVEAT = 600;

export function exportModel(source: ModelFile, request: ExportRequest): ExportedFile {
  const exporter: Exporter | LayeredExporter = EXPORTERS[request.format];
  if (request.format === 'json' && isOfHeatPump(source)) return exportHeatPumpFile(source);
  return 'writeLayered' in exporter ? exportLayered(source, exporter, request) : exportNodes(source, exporter, request);
}

const refusal = (reasons: string[]): UserError =>
  new UserError('refused', `${reasons.join(' ')} Fit again, or make a diagnostic export (--diagnostic) to study it.`);

const nameOf = ({ name }: ModelFile): string => shorten(oneLine(name), LONGEST_NAME) || 'Tank';

/** `objections` are why the model is not deployable. */
function caveatsOf(file: ModelFile, objections: string[] | null, approximations: string[], others: string[]): string[] {
  return [
    ...(objections ? ['DIAGNOSTIC ONLY, NOT DEPLOYABLE: do not run a heater with it.', ...objections] : []),
    ...fitCaveats(file),
    ...(file.simulated ? ['SIMULATED: this model comes from a simulator. Never run a real heater with it.'] : []),
    ...approximations.map((text) => `Approximate mapping: ${text}`),
    ...others,
  ].map((caveat) => shorten(caveat, LONGEST_CAVEAT));
}

/** The layered model stands or falls with the fit: with its node models, or its own findings where it has none. */
function objectionsToLayered(file: ModelFile): string[] | null {
  const gate = judgeModelFile(file);
  if (file.oneNode || file.threeNode) return gate.deployable ? null : gate.reasons;
  const failures = file.findings.filter(({ severity }) => severity === 'fail');
  return failures.length === 0 ? null : failures.map(({ message }) => `The layered model cannot be used: ${message}`);
}

/** The file has no node model to withhold, and says itself what it is. */
function exportHeatPumpFile(file: ModelFile): ExportedFile {
  const caveats = caveatsOf(file, objectionsToLayered(file), [], judgeModelFile(file).reasons);
  return { fileName: `${fileStem(nameOf(file))}.json`, text: jsonText(file), models: [], caveats };
}

function exportLayered(file: ModelFile, exporter: LayeredExporter, request: ExportRequest): ExportedFile {
  if (request.model) throw new UserError('input', `${exporter.title} holds the layered model. Leave out --nodes.`);
  if (!file.layered)
    throw new UserError('refused', 'This fit has no layered model. Fit again with the refined method.');
  const [damage] = checkLayered(file.layered.parameters, file.tank.volumeM3);
  if (damage) throw new UserError('refused', `The layered model cannot be run: ${damage.message}. Export it as json.`);
  const objections = objectionsToLayered(file);
  if (objections && !request.diagnostic) throw refusal(objections);
  const [model, name, deployable] = [tankModelOf(file.layered.parameters), nameOf(file), objections === null];
  const caveats = caveatsOf(file, objections, exporter.approximations?.(model) ?? [], assumptions(file.tank, exporter));
  const { rmseK } = file.layered;
  const quality = rmseK ? ` Its error there is ${rmseK.toFixed(2)} K (RMS).` : '';
  const heading = [
    `The layered thermal model of the water heater "${name}".`,
    `${provenance(file)}${quality}`,
    ...caveats,
  ];
  return {
    fileName: `${fileStem(name)}_layered${deployable ? '' : '_diagnostic'}.${exporter.extension}`,
    text: exporter.writeLayered({ file, model, name, deployable, heading }),
    models: [],
    caveats,
  };
}

function exportNodes(source: ModelFile, exporter: Exporter, request: ExportRequest): ExportedFile {
  const gate = judgeModelFile(source);
  const wanted = wantedModels(source, exporter, request.model);
  const allowed = request.diagnostic ? wanted : wanted.filter((key) => gate[key].usable);
  if (allowed.length === 0) throw refusal(gate.reasons);
  const models = exporter.holdsBoth ? allowed : allowed.slice(-1);
  const file = keepModels(source, models);
  const model = lastModel(file);
  const deployable = models.every((key) => gate[key].usable);
  const withheld = (exporter.holdsBoth ? wanted : wanted.slice(-1)).filter((key) => !allowed.includes(key));
  const name = nameOf(file);
  const caveats = caveatsOf(file, deployable ? null : gate.reasons, exporter.approximations?.(model) ?? [], [
    ...withheld.map((key) => `The ${MODEL_NAMES[key]} model failed its checks and is left out.`),
    ...(exporter.advice?.({ file, model, name, deployable, heading: [] }) ?? []),
    ...assumptions(file.tank, exporter),
  ]);
  const stem = exporter.fileStem?.(fileStem(name), model.key) ?? fileStem(name);
  const heading = [...origin(file, model.key, name), ...caveats];
  return {
    fileName: `${stem}${deployable ? '' : '_diagnostic'}.${exporter.extension}`,
    text: exporter.write({ file, model, name, deployable, heading }),
    models,
    caveats,
  };
}

/** Also a valid Python module and MATLAB script name. */
export function fileStem(name: string): string {
  const words =
    name
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return ['tank', ...words.slice(words[0] === 'tank' ? 1 : 0)].join('_').slice(0, 40);
}

function wantedModels(file: ModelFile, { title, models }: Exporter, asked?: ModelKey): ModelKey[] {
  if (asked && !models.includes(asked)) {
    throw new UserError('input', `${title} has no ${MODEL_NAMES[asked]} model. Export one node (--nodes 1).`);
  }
  const candidates = asked ? [asked] : models;
  const present = candidates.filter((key) => file[key]);
  if (present.length > 0) return present;
  if (isOfHeatPump(file)) {
    throw new UserError(
      'refused',
      `${title} holds no heat pump. Export the layered model for Python, Modelica or HPWHsim.`,
    );
  }
  const missing = candidates.map((key) => MODEL_NAMES[key]).join(' or ');
  throw new UserError('refused', `This fit has no ${missing} model. Its findings say what the test lacked.`);
}

function lastModel({ oneNode, threeNode }: ModelFile): ExportedModel {
  if (threeNode) return { key: 'threeNode', parameters: threeNode.parameters };
  if (oneNode) return { key: 'oneNode', parameters: oneNode.parameters };
  throw new Error('An export needs a model.');
}

function provenance({ appVersion, method, data }: ModelFile): string {
  if (method === 'label')
    return shorten(`Made by TankFit ${appVersion} from the tank's label, not measured.`, LONGEST_CAVEAT);
  return shorten(`Fitted by TankFit ${appVersion}, ${method} method, from data ${data.hash}.`, LONGEST_CAVEAT);
}

function origin(file: ModelFile, key: ModelKey, name: string): string[] {
  const warnings = file[key]?.findings.filter(({ severity }) => severity === 'warn').map(({ code }) => code) ?? [];
  const verdict = `${file[key]?.verdict}${warnings.length > 0 ? ` (${[...new Set(warnings)].join(', ')})` : ''}`;
  return [
    `The ${MODEL_NAMES[key]} thermal model of the water heater "${name}".`,
    `${provenance(file)} Verdict: ${verdict}.`,
  ].map((sentence) => shorten(sentence, LONGEST_CAVEAT));
}

function fitCaveats(file: ModelFile): string[] {
  const fixed = fixedParameters(file.settings).map((name) => BOUNDED_NAMES[name]);
  const stale = staleWarning(file);
  return [
    ...(stale ? [stale] : []),
    ...(fixed.length > 0 ? [`Fixed by the user, not fitted: ${fixed.join(', ')}.`] : []),
  ];
}

function assumptions(tank: ModelTank, { tankValues = [] }: Pick<Exporter, 'tankValues'>): string[] {
  const assumed = tankValues.filter((key) => tank.assumed.includes(key)).map((key) => describeTankValue(tank, key));
  return assumed.length > 0 ? [`Assumed, so check them: ${assumed.join(', ')}.`] : [];
}

const TANK_VALUE_WORDS: Partial<Record<keyof ModelTank, [noun: string, unit: string]>> = {
  lowerElementW: ['lower element', 'W'],
  upperElementW: ['upper element', 'W'],
  heightM: ['height', 'm'],
  ambientC: ['room', 'degC'],
  inletC: ['inlet', 'degC'],
  comfortC: ['lowest temperature', 'degC'],
  limitC: ['highest temperature', 'degC'],
};

function describeTankValue(tank: ModelTank, key: keyof ModelTank): string {
  const [noun, unit] = TANK_VALUE_WORDS[key] ?? [key, ''];
  return `${noun} ${tank[key]} ${unit}`;
}
