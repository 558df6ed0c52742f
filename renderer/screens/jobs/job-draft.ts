import { type JobDetails, jobDetailsSchema } from '../../../shared/job/job.ts';
import type { DisplayUnit, DisplayUnits } from '../../../shared/tank/display.ts';
import type { TankSpec } from '../../../shared/tank/tank-spec.ts';

/** A job's details while they are being typed, when any number may be missing. */
export type JobDraft = Omit<JobDetails, 'tank'> & { tank: Partial<TankSpec> };
export type DraftProblems = Partial<Record<keyof JobDetails | keyof TankSpec, string>>;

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

/** The details, or what is wrong with each field, in the user's units. */
export function checkDraft(draft: JobDraft, units: DisplayUnits): { details?: JobDetails; problems: DraftProblems } {
  const parsed = jobDetailsSchema.safeParse(draft);
  const numberUnits: Partial<Record<string, DisplayUnit>> = unitsOfTankNumbers(units);
  const problems: Record<string, string> = {};
  for (const issue of parsed.error?.issues ?? []) {
    const field = String(issue.path.at(-1));
    const unit = numberUnits[field];
    if (issue.code === 'too_big')
      problems[field] = `At most ${unit?.format(Number(issue.maximum)) ?? `${issue.maximum} characters`}.`;
    else if (issue.code === 'too_small' && unit) problems[field] = `At least ${unit.format(Number(issue.minimum))}.`;
    else problems[field] = 'This is needed.';
  }
  const { ratedVoltageV, supplyVoltageV } = draft.tank;
  if (supplyVoltageV !== undefined && ratedVoltageV === undefined)
    problems.ratedVoltageV = 'Needed with a supply voltage.';
  return { details: Object.keys(problems).length === 0 ? parsed.data : undefined, problems };
}
