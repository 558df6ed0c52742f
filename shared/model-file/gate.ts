import { UserError } from '../errors.ts';
import { checkLayered, checkMisfit, checkOneNode, checkThreeNode, type GateProblem } from './model-checks.ts';
import { MODEL_KEYS, MODEL_NAMES, type ModelFile, type ModelKey } from './schema.ts';
import { CONTROL_STEP_S, traceErrorK } from './trace.ts';

const TRACE_TOLERANCE_K = 1e-6;

const HEAT_PUMP_REFUSAL =
  'This is the model of a heat pump. TankFit does not switch compressors, so no controller runs it.';

export const isOfHeatPump = ({ heatPump, layered }: ModelFile): boolean =>
  Boolean(heatPump ?? layered?.parameters.heatPump);

export interface ModelJudgement {
  usable: boolean;
  problems: GateProblem[];
}

export interface GateResult extends Record<ModelKey, ModelJudgement> {
  /** Whether the file may be pushed, activated or exported, with its usable models only. */
  deployable: boolean;
  /** The model to use unless the user chooses: three nodes where they are usable. */
  preferred: ModelKey | null;
  /** Whole sentences for the user: why a model, or the file, is refused. Empty where both models are usable. */
  reasons: string[];
}

/** What a model's own numbers show, whatever its verdict says. */
export function checkParameters(
  { oneNode, threeNode, tank }: Pick<ModelFile, ModelKey | 'tank'>,
  key: ModelKey,
  stepS: number,
): GateProblem[] {
  if (key === 'oneNode' && oneNode) return checkOneNode(oneNode.parameters, tank.volumeM3, stepS);
  if (key === 'threeNode' && threeNode) return checkThreeNode(threeNode.parameters, tank.volumeM3, stepS);
  return [{ code: 'missing', message: 'the file holds no such model' }];
}

function findProblems(file: ModelFile, key: ModelKey, stepS: number): GateProblem[] {
  const problems = checkParameters(file, key, stepS);
  const model = file[key];
  if (!model) return problems;
  if (problems.length === 0 && traceErrorK(file, key) > TRACE_TOLERANCE_K) {
    problems.push({ code: 'trace', message: 'its parameters do not reproduce the test trace' });
  }
  const failure = model.findings.find(({ severity }) => severity === 'fail');
  if (problems.length === 0 && (model.verdict === 'fail' || failure)) {
    const cause = failure ? `. ${failure.message.replace(/\.$/, '')}` : '';
    problems.push({ code: 'failed-fit', message: `its verdict is "fail"${cause}` });
  }
  return problems;
}

/** A fit marks its own failures. Bad numbers under a good verdict mean that the file was changed since. */
function findDamage(file: ModelFile): string[] {
  const altered = MODEL_KEYS.filter(
    (key) => file[key] && file[key].verdict !== 'fail' && findProblems(file, key, CONTROL_STEP_S).length > 0,
  );
  const layeredProblems = file.layered ? checkLayered(file.layered.parameters, file.tank.volumeM3) : [];
  const damage = layeredProblems.map(({ message }) => `In the layered parameters, ${message}.`);
  if (altered.length + damage.length === 0) return [];
  return [...damage, 'The file was damaged or edited after the fit, so none of it is trusted.'];
}

/**
 * The one validity gate. Each model is judged from its numbers. A file with one usable model and one that the fit
 * failed is deployable without the failed one; a file that contradicts itself is refused whole.
 */
export function judgeModelFile(file: ModelFile, stepS: number = CONTROL_STEP_S): GateResult {
  if (isOfHeatPump(file)) {
    const refused: ModelJudgement = {
      usable: false,
      problems: [{ code: 'heat-pump', message: 'it is of a heat pump' }],
    };
    return { oneNode: refused, threeNode: refused, deployable: false, preferred: null, reasons: [HEAT_PUMP_REFUSAL] };
  }
  const damage = findDamage(file);
  const judge = (key: ModelKey): ModelJudgement => {
    const found = findProblems(file, key, stepS);
    const problems = found.length > 0 ? found : checkMisfit(file[key]?.rmseK ?? null, file.validRange);
    return { usable: problems.length === 0 && damage.length === 0, problems };
  };
  const judged = { oneNode: judge('oneNode'), threeNode: judge('threeNode') };
  const preferred = MODEL_KEYS.findLast((key) => judged[key].usable) ?? null;
  const refusals = MODEL_KEYS.filter((key) => judged[key].problems.length > 0).map((key) => {
    const causes = judged[key].problems.map(({ message }) => message).join('; ');
    return `The ${MODEL_NAMES[key]} model cannot be used: ${causes}.`;
  });
  return { ...judged, deployable: preferred !== null, preferred, reasons: [...refusals, ...damage] };
}

/** The file with its other models, and their traces, set to null. */
export function keepModels(file: ModelFile, kept: ModelKey[]): ModelFile {
  const [one, three] = MODEL_KEYS.map((key) => kept.includes(key));
  const { oneNode, threeNode, trace } = file;
  return {
    ...file,
    oneNode: one ? oneNode : null,
    threeNode: three ? threeNode : null,
    trace: { ...trace, oneNodeC: one ? trace.oneNodeC : null, threeNodeC: three ? trace.threeNodeC : null },
  };
}

/** The file as it may leave for a controller: a model that fails the gate becomes null. Refuses where both do. */
export function requireDeployable(file: ModelFile, stepS: number = CONTROL_STEP_S): ModelFile {
  const gate = judgeModelFile(file, stepS);
  const usable = MODEL_KEYS.filter((key) => gate[key].usable);
  if (usable.length > 0) return keepModels(file, usable);
  const nextStep = isOfHeatPump(file)
    ? 'Its layered model can be exported.'
    : 'Fit again, with a longer test or the refined method.';
  throw new UserError('refused', `${gate.reasons.join(' ')} ${nextStep}`);
}
