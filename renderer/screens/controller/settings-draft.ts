import type * as z from 'zod';
import type { ControlSettings } from '../../../shared/control/settings.ts';
import type { DisplayUnit } from '../../../shared/tank/display.ts';
import { capitalised } from '../../../shared/text.ts';

/** Settings while they are being typed. An empty number is NaN, which the schema refuses. */
export interface SettingsDraft {
  settings: ControlSettings;
  issues: z.core.$ZodIssue[];
  change(part: Partial<ControlSettings>): void;
}

interface NumberField {
  unit: DisplayUnit;
  decimalScale: number;
  value: number | undefined;
  error: string | undefined;
  onChange(value: number | undefined): void;
}

/** Limits are worded in the user's unit. What is wrong with the band as a whole is shown at its top. */
function errorAt({ issues }: SettingsDraft, path: string, unit: DisplayUnit): string | undefined {
  const issue = issues.find((found) => found.path.join('.').replace(/^band$/, 'band.highC') === path);
  if (issue?.code === 'too_small') return `At least ${unit.format(Number(issue.minimum))}.`;
  if (issue?.code === 'too_big') return `At most ${unit.format(Number(issue.maximum))}.`;
  if (issue?.code === 'invalid_type') return 'Enter a number.';
  return issue && `${capitalised(issue.message)}.`;
}

/** The props of a `QuantityInput` for the setting at `path`. */
export function numberField(
  draft: SettingsDraft,
  path: string,
  unit: DisplayUnit,
  value: number,
  changed: (value: number) => Partial<ControlSettings>,
): NumberField {
  return {
    unit,
    decimalScale: 1,
    value: Number.isNaN(value) ? undefined : value,
    error: errorAt(draft, path, unit),
    onChange: (typed) => draft.change(changed(typed ?? Number.NaN)),
  };
}
