import type { Finding } from '../log/finding.ts';
import { judgeModelFile } from './gate.ts';
import { MODEL_KEYS, MODEL_NAMES, type ModelFile, type ModelKey } from './schema.ts';

export type JudgedModels = Pick<ModelFile, ModelKey | 'method' | 'heatPump'> & { findings: Finding[] };

/**
 * A file's models as every screen and report must show them. One that the gate refuses has failed, whatever it says of
 * itself, and each finding again names the model that it concerns, which the file does not keep.
 */
export function asJudged(file: ModelFile): JudgedModels {
  const findings = file.findings.map((finding): Finding => {
    const spared = MODEL_KEYS.filter((key) =>
      file[key]?.findings.every(({ code, message }) => code !== finding.code || message !== finding.message),
    );
    return spared.length === 1 ? { ...finding, model: MODEL_KEYS.find((key) => key !== spared[0]) } : finding;
  });
  const gate = judgeModelFile(file);
  const judged = <Key extends ModelKey>(key: Key): ModelFile[Key] => {
    const model = file[key];
    if (!model || model.verdict === 'fail' || gate[key].usable) return model;
    const { code = 'damaged', message = 'the file was damaged or edited' } = gate[key].problems.at(0) ?? {};
    const refusal: Finding = {
      code: code === 'misfit' ? 'poor-fit' : code,
      severity: 'fail',
      message: `The ${MODEL_NAMES[key]} model cannot be used: ${message}.`,
      nextStep: 'Fit again.',
      model: key,
    };
    findings.unshift(refusal);
    return { ...model, verdict: 'fail', findings: [refusal, ...model.findings] };
  };
  return {
    method: file.method,
    oneNode: judged('oneNode'),
    threeNode: judged('threeNode'),
    heatPump: file.heatPump,
    findings,
  };
}
