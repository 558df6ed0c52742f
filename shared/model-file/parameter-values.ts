import type { Interval } from '../identify/result.ts';
import { PARAMETER_LABELS, type ParameterName } from '../identify/summary.ts';
import { totalLossWPerK } from '../tank/parameters.ts';
import type { ModelFile, ModelKey } from './schema.ts';

export interface ParameterValue {
  name: string;
  meaning: string;
  quantity: 'volume' | 'conductance';
  value: number;
  interval: Interval;
}

/** A model's parameters in the paper's order; three nodes end with their total loss, `UA`. */
export function parameterValues(file: Pick<ModelFile, ModelKey>, key: ModelKey): ParameterValue[] {
  const model = file[key];
  if (!model) return [];
  const { parameters } = model;
  const intervals: Record<string, Interval> = model.intervals;
  const values = 'U_l' in parameters ? { ...parameters, UA: totalLossWPerK(parameters) } : parameters;
  return Object.entries(values).map(([name, value]) => ({
    name,
    meaning: PARAMETER_LABELS[name as ParameterName],
    quantity: name.startsWith('V') ? 'volume' : 'conductance',
    value,
    interval: intervals[name],
  }));
}
