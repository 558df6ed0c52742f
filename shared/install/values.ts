import { PARAMETER_LABELS, type ParameterName } from '../identify/summary.ts';
import type { GateResult } from '../model-file/gate.ts';
import type { ParameterValue } from '../model-file/parameter-values.ts';
import { MODEL_KEYS, MODEL_NAMES, type ModelFile, type ModelKey } from '../model-file/schema.ts';
import type { TargetCheck } from '../model-file/target-check.ts';
import type { DisplayUnits } from '../tank/display.ts';

/** The numbers of both models: all that a store holds, and what a push shows. */
export type ModelValues = Record<ModelKey, Record<string, number> | null>;

export const valuesOf = ({ oneNode, threeNode }: ModelFile): ModelValues => ({
  oneNode: oneNode?.parameters ?? null,
  threeNode: threeNode?.parameters ?? null,
});

/** The job's chosen fit, as the Install screen needs it. */
export interface InstallCandidate {
  name: string;
  simulated: boolean;
  staleBecause: string[];
  gate: GateResult;
  /** What would be pushed; or, where nothing may be, the numbers that failed. */
  values: ModelValues;
}

/** What a target holds, and what it would say to a push. */
export interface InstallPreview {
  /** The heater that a controller runs, and how it is controlling it. */
  controlling?: { heaterName: string; reason: string };
  current: ModelValues | null;
  /** Whether it holds the very model that would be pushed. */
  upToDate: boolean;
  check: TargetCheck;
  /** What an undo must name so as to take back only what was seen; null where there is nothing to undo. */
  revision: number | null;
}

/** A verified push or undo. `after` is what was read back. */
export interface InstallOutcome {
  before: ModelValues | null;
  after: ModelValues | null;
  modelId?: string;
}

export interface ValueChange extends Pick<ParameterValue, 'name' | 'meaning' | 'quantity'> {
  model: ModelKey;
  before: number | null;
  after: number | null;
}

/** Every parameter that either side has, three nodes first. */
export function compareValues(before: ModelValues | null, after: ModelValues | null): ValueChange[] {
  return MODEL_KEYS.toReversed().flatMap((model) =>
    Object.keys({ ...before?.[model], ...after?.[model] }).map((name) => ({
      model,
      name,
      meaning: PARAMETER_LABELS[name as ParameterName],
      quantity: name.startsWith('V') ? 'volume' : 'conductance',
      before: before?.[model]?.[name] ?? null,
      after: after?.[model]?.[name] ?? null,
    })),
  );
}

export function describeChange({ before, after }: ValueChange): string {
  if (before === null) return 'new';
  if (after === null) return 'removed';
  // A store keeps seven digits.
  if (Math.abs(after - before) <= 1e-6 * Math.abs(before)) return 'same';
  if (before === 0) return 'from zero';
  return `${after > before ? '+' : ''}${(100 * (after / before - 1)).toFixed(1)}%`;
}

/** Whether what was read back after a change is what the target holds now. */
export function stillHolds(now: InstallPreview, { after }: InstallOutcome, change: 'push' | 'undo'): boolean {
  return change === 'push'
    ? now.upToDate
    : compareValues(after, now.current).every((value) => describeChange(value) === 'same');
}

export function summariseValues(values: ModelValues | null, units: DisplayUnits): string {
  const changes = compareValues(null, values);
  const parts = MODEL_KEYS.toReversed().flatMap((key) => {
    const own = changes.filter(({ model }) => model === key);
    const listed = own.map(({ name, quantity, after }) => `${name} ${units[quantity].format(after)}`);
    return own.length > 0 ? `${MODEL_NAMES[key]}: ${listed.join(', ')}` : [];
  });
  return parts.join('; ') || 'no model';
}
