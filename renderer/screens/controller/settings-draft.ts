import type { ControlSettings } from '../../../shared/control/settings.ts';
import type { DisplayUnit } from '../../../shared/tank/display.ts';

/** Settings while they are being typed. An empty number is NaN, or null once the draft has been stored: the schema refuses both. */
export interface SettingsDraft {
  settings: ControlSettings;
  /** By the setting's dotted path. */
  problems: Record<string, string>;
  change(part: Partial<ControlSettings>): void;
}

interface NumberField {
  unit: DisplayUnit;
  decimalScale: number;
  value: number | undefined;
  error: string | undefined;
  onChange(value: number | undefined): void;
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
    value: Number.isFinite(value) ? value : undefined,
    // What is wrong with the band as a whole is shown at its top.
    error: draft.problems[path] ?? (path === 'band.highC' ? draft.problems.band : undefined),
    onChange: (typed) => draft.change(changed(typed ?? Number.NaN)),
  };
}
