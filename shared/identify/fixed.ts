import { BOUNDABLE_PARAMETERS, type BoundableParameter, type FitSettings } from './result.ts';

/** Those whose two bounds are equal: they were given, not fitted. */
export function fixedParameters({ bounds }: Pick<FitSettings, 'bounds'>): BoundableParameter[] {
  return BOUNDABLE_PARAMETERS.filter((name) => bounds?.[name] && bounds[name][0] === bounds[name][1]);
}

export function withFixedFreed<Settings extends FitSettings>(settings: Settings): Settings {
  const bounds = { ...settings.bounds };
  for (const name of fixedParameters(settings)) delete bounds[name];
  return { ...settings, bounds };
}
