import { fieldProblems } from '../../../shared/field-problems.ts';
import { type JobDetails, jobDetailsSchema } from '../../../shared/job/job.ts';
import type { DisplayUnit, DisplayUnits } from '../../../shared/tank/display.ts';
import type { TankSpec } from '../../../shared/tank/tank-spec.ts';

/** A job's details while they are being typed, when any number may be missing. */
export type JobDraft = Omit<JobDetails, 'tank'> & { tank: Partial<TankSpec> };

export type TankNumber =
  'volumeL' | 'elementW' | 'ratedVoltageV' | 'supplyVoltageV' | 'ambientC' | 'inletC' | 'heightM' | 'limitC';

export function unitsOfTankNumbers(units: DisplayUnits): Record<TankNumber, DisplayUnit> {
  const { litres, watts, volts, temperature, length } = units;
  return {
    volumeL: litres,
    elementW: watts,
    ratedVoltageV: volts,
    supplyVoltageV: volts,
    ambientC: temperature,
    inletC: temperature,
    heightM: length,
    limitC: temperature,
  };
}

/** The details, or what is wrong with each field by its path, in the user's units. */
export function checkDraft(
  draft: JobDraft,
  units: DisplayUnits,
): { details?: JobDetails; problems: Record<string, string> } {
  const problems = fieldProblems(jobDetailsSchema, draft, units);
  const { ratedVoltageV, supplyVoltageV } = draft.tank;
  if (supplyVoltageV !== undefined && ratedVoltageV === undefined)
    problems['tank.ratedVoltageV'] = 'Needed with a supply voltage.';
  return { details: Object.keys(problems).length === 0 ? jobDetailsSchema.parse(draft) : undefined, problems };
}
