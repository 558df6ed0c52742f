import { CONTROLLER_NAMES, type Controller, type StudyRun } from './runs.ts';

/** More cold water than this, and a saving is not a fair one. */
export const MOST_COLD_PERCENT = 2;
/** A difference under this share of the thermostat's cost, or under this much cold water, decides nothing. */
const SAME_COST_SHARE = 0.02;
const SAME_COLD_POINTS = 0.5;

export function findRun(runs: StudyRun[], wanted: Controller): StudyRun | undefined {
  return runs.find(({ controller }) => controller === wanted);
}

/** Whether the simpler thing costs about as little as `run`, with water about as hot. */
export function doesAsWell(simpler: StudyRun | undefined, run: StudyRun): boolean {
  if (!simpler) return false;
  const thermostatCost = run.cost + run.saving;
  return (
    simpler.cost <= run.cost + SAME_COST_SHARE * Math.abs(thermostatCost) &&
    simpler.coldPercent <= run.coldPercent + SAME_COLD_POINTS
  );
}

/** Such as "saves 41%", or "saves 0.35 $ a day" where a percentage would mislead. */
function savingInWords({ saving, savingPercent }: StudyRun, currency: string): string {
  const amount =
    savingPercent === null
      ? `${Math.abs(saving).toFixed(2)} ${currency} a day`
      : `${Math.abs(savingPercent).toFixed(0)}%`;
  return saving >= 0 ? `saves ${amount}` : `costs ${amount} more`;
}

/** What a controller achieves, and whether a time switch would do. */
export function verdict(run: StudyRun, baselines: StudyRun[], currency: string): string[] {
  const inWords = (judged: StudyRun): string =>
    `${savingInWords(judged, currency)}, with ${judged.coldPercent.toFixed(1)}% of the water cold`;
  const name = CONTROLLER_NAMES[run.controller].replace(/^./, (first) => first.toLowerCase());
  const timeSwitch = findRun(baselines, 'time-switch');
  const own = `The ${name} ${inWords(run)}.`;
  if (!timeSwitch) return [own];
  const lead = doesAsWell(timeSwitch, run) ? 'A time switch would do as well here: it' : 'A well-set time switch';
  return [own, `${lead} ${inWords(timeSwitch)}.`];
}
