import type { Finding } from '../log/finding.ts';
import { MODEL_NAMES, type ModelKey } from '../model-file/model-keys.ts';
import type { DisplayUnit, DisplayUnits } from '../tank/display.ts';
import { totalLossWPerK } from '../tank/parameters.ts';
import { findingsFor, gravestFirst, recommendedModel, verdictOf } from './findings/verdict.ts';
import type { DailyUse, FitResult, Interval, OneNodeEstimate, Score, ThreeNodeEstimate, Verdict } from './result.ts';

export const PARAMETER_LABELS = {
  V: 'Heated volume',
  U: 'Loss',
  V_u: 'Upper volume',
  V_m: 'Middle volume',
  V_l: 'Lower volume',
  UA: 'Total loss',
  U_u: 'Upper loss',
  U_m: 'Middle loss',
  U_l: 'Lower loss',
  K_um: 'Upper to middle',
  K_ml: 'Middle to lower',
};
export type ParameterName = keyof typeof PARAMETER_LABELS;

export interface ParameterRow {
  name: ParameterName;
  label: string;
  value: string;
  /** Such as "88.1 to 97.0", in the value's unit; "fixed" for a value that was given. */
  interval: string;
}

/** A model's parameters as the user reads them, top of the tank first. */
export function parameterRows(
  model: OneNodeEstimate | ThreeNodeEstimate,
  units: DisplayUnits,
  fixed: readonly string[] = [],
): ParameterRow[] {
  // The tank's volume is given, so two fixed zones fix the third and their sum.
  const given = fixed.includes('V_m') && fixed.includes('V_u') ? [...fixed, 'V_l', 'V'] : fixed;
  const { parameters } = model;
  const values: Partial<Record<ParameterName, number>> =
    'V' in parameters ? parameters : { ...parameters, UA: totalLossWPerK(parameters) };
  const intervals: Partial<Record<ParameterName, Interval>> = model.intervals;
  return (Object.keys(PARAMETER_LABELS) as ParameterName[]).flatMap((name) => {
    const [value, interval] = [values[name], intervals[name]];
    if (value === undefined || !interval) return [];
    const unit: DisplayUnit = name.startsWith('V') ? units.volume : units.conductance;
    const ends = interval.map((end) => unit.format(end).replace(` ${unit.symbol}`, ''));
    const doubt = given.includes(name) ? 'fixed' : ends.join(' to ');
    return [{ name, label: PARAMETER_LABELS[name], value: unit.format(value), interval: doubt }];
  });
}

/** Rounded down, so that only all of the rows read as 100%. */
export const rowsPercent = (share: number): string => `${Math.floor(100 * share + 1e-9)}%`;

/** Such as " over 54% of the rows". Empty for an older file. */
export const overRowsText = (share: number | undefined): string =>
  share === undefined ? '' : ` over ${rowsPercent(share)} of the rows`;

/** A model's errors, each with the share of the rows that it covers. */
export function scoreText(score: Score, { difference }: DisplayUnits): string {
  const { rmseK, fittedShare, validationRmseK, validationShare } = score;
  const fitted = rmseK === null ? 'runs away' : `${difference.format(rmseK)}${overRowsText(fittedShare)}`;
  if (validationRmseK === undefined) return fitted;
  return `${fitted}; held out: ${difference.format(validationRmseK)}${overRowsText(validationShare)}`;
}

export const dailyUseText = ({ dailyL, metered }: DailyUse, { litres }: DisplayUnits): string =>
  `${litres.format(dailyL, 0)} a day, ${metered ? 'metered' : 'estimated'}`;

export interface FitSummary {
  /** The model to install; null where neither is usable, and for a heat pump. */
  model: ModelKey | null;
  verdict: Verdict;
  headline: string;
  /** The finding that most needs attention. */
  reason: string | null;
  nextStep: string;
}

const weighty = (findings: Finding[]): Finding | undefined =>
  gravestFirst(findings).find(({ severity }) => severity !== 'info');

function summariseHeatPump(findings: Finding[]): FitSummary {
  const [verdict, worst] = [verdictOf(findings), weighty(findings)];
  const headline = {
    pass: 'The heat pump is identified.',
    warn: 'The heat pump is identified, with some doubt.',
    fail: 'The model of the heat pump cannot be used.',
  }[verdict];
  const nextStep =
    worst?.nextStep ?? 'Export the layered model. TankFit does not switch compressors, so it cannot be installed.';
  return { model: null, verdict, headline, reason: worst?.message ?? null, nextStep };
}

/** What an installer needs to know before leaving. */
export function summariseFit(result: Pick<FitResult, ModelKey | 'method' | 'findings' | 'heatPump'>): FitSummary {
  if (result.heatPump) return summariseHeatPump(result.findings);
  const model = recommendedModel(result);
  if (!model) {
    const worst = weighty(findingsFor(result.threeNode ? 'threeNode' : 'oneNode', result.findings));
    const nextStep = worst?.nextStep ?? 'Run the test again.';
    return { model, verdict: 'fail', headline: 'Neither model can be used.', reason: worst?.message ?? null, nextStep };
  }
  const worst = weighty(findingsFor(model, result.findings));
  const subject = `The ${MODEL_NAMES[model]} model`;
  if (!worst) return { model, verdict: 'pass', headline: `${subject} is good.`, reason: null, nextStep: 'Install it.' };
  const isLabel = result.method === 'label';
  const headline = `${subject} ${isLabel ? 'is from the label, not measured' : 'can be installed, with some doubt'}.`;
  return { model, verdict: 'warn', headline, reason: worst.message, nextStep: worst.nextStep };
}

/** Why a model is null. */
export function whyUndetermined(model: ModelKey, findings: Finding[]): string {
  const reasons = ['power-missing', 'element-never-ran', 'too-few-sensors', 'undetermined'];
  return (
    findingsFor(model, findings).find(({ code }) => reasons.includes(code))?.message ?? 'The data cannot determine it.'
  );
}
