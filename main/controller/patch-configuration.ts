import {
  type ConfigurationChange,
  type ConfigurationPatch,
  configurationChangeSchema,
} from '../../shared/api/controller-routes.ts';
import type { Configuration } from '../../shared/api/controller-views.ts';
import { parseWith } from '../../shared/parse.ts';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Objects are merged key by key, unless the patch names another `kind`. A list, a value or null replaces. */
function merged(before: unknown, patch: unknown): unknown {
  if (!isObject(before) || !isObject(patch) || (patch.kind ?? before.kind) !== before.kind) return patch;
  const changed = Object.entries(patch).map(([key, value]) => [key, merged(before[key], value)]);
  return { ...before, ...Object.fromEntries(changed) };
}

/** The parts of the configuration that a patch touches, whole and checked. */
export function changeFromPatch(before: Configuration, patch: ConfigurationPatch): ConfigurationChange {
  const parts = Object.entries(patch).map(([part, value]) => [part, merged(Reflect.get(before, part), value)]);
  return parseWith(configurationChangeSchema, Object.fromEntries(parts), 'The request');
}
