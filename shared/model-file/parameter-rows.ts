import type { Interval } from '../identify/result.ts';
import { totalLossWPerK } from '../tank/parameters.ts';
import type { ModelFile, ModelKey } from './schema.ts';

export interface ParameterRow {
  name: string;
  meaning: string;
  quantity: 'volume' | 'conductance';
  value: number;
  interval: Interval;
}

const MEANINGS: Record<string, string> = {
  V: 'Heated volume',
  U: 'Heat loss',
  V_l: 'Lower volume',
  V_m: 'Middle volume',
  V_u: 'Upper volume',
  U_l: 'Lower loss',
  U_m: 'Middle loss',
  U_u: 'Upper loss',
  K_ml: 'Middle to lower coupling',
  K_um: 'Upper to middle coupling',
  UA: 'Total loss',
};

/** A model's parameters in the paper's order; three nodes end with their total loss, `UA`. */
export function parameterRows(file: Pick<ModelFile, ModelKey>, key: ModelKey): ParameterRow[] {
  const model = file[key];
  if (!model) return [];
  const { parameters } = model;
  const intervals: Record<string, Interval> = model.intervals;
  const values = 'U_l' in parameters ? { ...parameters, UA: totalLossWPerK(parameters) } : parameters;
  return Object.entries(values).map(([name, value]) => ({
    name,
    meaning: MEANINGS[name],
    quantity: name.startsWith('V') ? 'volume' : 'conductance',
    value,
    interval: intervals[name],
  }));
}
