import type { Finding } from '../log/finding.ts';
import type { ParameterRow } from '../model-file/parameter-rows.ts';
import { MODEL_NAMES, type ModelKey } from '../model-file/schema.ts';
import type { DisplayUnits } from '../tank/display.ts';
import { findingsFor, gravestFirst, recommendedModel } from './findings/verdict.ts';
import type { FitResult, Verdict } from './result.ts';

/** Such as "88.1 to 97.0", in the unit of the row's value. */
export function intervalText({ quantity, interval }: ParameterRow, units: DisplayUnits): string {
  const unit = units[quantity];
  return interval.map((end) => unit.format(end).replace(` ${unit.symbol}`, '')).join(' to ');
}

export interface FitSummary {
  /** The model to install; null where neither is usable. */
  model: ModelKey | null;
  verdict: Verdict;
  headline: string;
  /** The finding that most needs attention. */
  reason: string | null;
  nextStep: string;
}

/** What an installer needs to know before leaving. */
export function summariseFit(result: Pick<FitResult, ModelKey | 'findings'>): FitSummary {
  const model = recommendedModel(result);
  const weighty = (findings: Finding[]): Finding | undefined =>
    gravestFirst(findings).find(({ severity }) => severity !== 'info');
  if (!model) {
    const worst = weighty(findingsFor(result.threeNode ? 'threeNode' : 'oneNode', result.findings));
    const nextStep = worst?.nextStep ?? 'Run the test again.';
    return { model, verdict: 'fail', headline: 'Neither model can be used.', reason: worst?.message ?? null, nextStep };
  }
  const worst = weighty(findingsFor(model, result.findings));
  const subject = `The ${MODEL_NAMES[model]} model`;
  if (!worst) return { model, verdict: 'pass', headline: `${subject} is good.`, reason: null, nextStep: 'Install it.' };
  const headline = `${subject} can be installed, with some doubt.`;
  return { model, verdict: 'warn', headline, reason: worst.message, nextStep: worst.nextStep };
}

/** Why a model is null. */
export function whyUndetermined(model: ModelKey, findings: Finding[]): string {
  const reasons = ['power-missing', 'element-never-ran', 'too-few-sensors', 'undetermined'];
  return (
    findingsFor(model, findings).find(({ code }) => reasons.includes(code))?.message ?? 'The data cannot determine it.'
  );
}
