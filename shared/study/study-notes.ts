import { type Band, bandObstacle, DEFAULT_CONTROL_SETTINGS, workingLimits } from '../control/settings.ts';
import { hasPriceAt } from '../control/tariff/prices.ts';
import { UserError } from '../errors.ts';
import { DAY_S, HOUR_S } from '../time.ts';
import type { StudyRun } from './runs.ts';
import { type Conditions, SETTLING_DAYS } from './scenario.ts';
import type { StudyTank } from './study-tank.ts';
import { doesAsWell, findRun, MOST_COLD_PERCENT } from './verdict.ts';

type Studied = Pick<Conditions, 'tank' | 'tariff' | 'band' | 'startS' | 'days'>;

/** Refuses a band that there is no need, or no way, to heat to. */
export function requireReachable(tank: Pick<StudyTank, 'inletC' | 'limitC'>, band: Band): void {
  if (tank.inletC >= band.lowC) {
    throw new UserError('input', 'The inlet is as warm as the comfort band, so there is nothing to heat. Check both.');
  }
  const obstacle = bandObstacle(band, tank);
  if (obstacle) throw new UserError('input', obstacle);
}

const stated = (notes: (string | boolean)[]): string[] => notes.filter((note) => typeof note === 'string');
const runsCold = ({ coldPercent }: StudyRun): boolean => coldPercent > MOST_COLD_PERCENT;
const isThermostat = ({ controller }: StudyRun): boolean => controller === 'thermostat';

function lowersBand({ tank, band }: Studied): string | false {
  const { highC } = workingLimits({ ...DEFAULT_CONTROL_SETTINGS, band, capC: tank.limitC }, tank).band;
  return highC < band.highC && "The tank's temperature limit lowers the top of the comfort band.";
}

function sharedNotes(studied: Studied, settlingDays: number, runs: StudyRun[], drawDays: number): string[] {
  const { tank, tariff, startS, days } = studied;
  const scoredHoursS = Array.from(
    { length: (days - settlingDays) * 24 },
    (_, hour) => startS + settlingDays * DAY_S + hour * HOUR_S,
  );
  return stated([
    tank.plantFrom === 'volumes' &&
      'The model has no layered fit, so the simulated tank is a typical one with its volumes and loss.',
    drawDays > days && `The draws span ${drawDays} days, of which only the first ${days} are simulated.`,
    !scoredHoursS.every((timeS) => hasPriceAt(tariff, timeS)) &&
      'The price series does not cover all of the scored time, so its nearest prices stand in.',
    runs.some(({ savingPercent }) => savingPercent === null) &&
      'These prices bring a cost near zero or below it, so that saving is given as money, not as a percentage.',
    runs.filter(isThermostat).some(runsCold) &&
      'Even the thermostat delivers cold water: this tank is small for this use.',
  ]);
}

/** What a reader must know before trusting the figures of the paper's study. */
export function studyNotes(conditions: Conditions, runs: StudyRun[], drawDays: number): string[] {
  const { tank, tuning } = conditions;
  return stated([
    tank.wiring !== 'independent' &&
      `The ${tank.wiring} wiring allows no three-node MPC. The heater's own thermostats are not simulated.`,
    tank.wiring === 'independent' &&
      !tank.threeNode &&
      'The model has no usable three-node part, so that MPC is left out.',
    tuning === 'comfort' && lowersBand(conditions),
    ...sharedNotes(conditions, SETTLING_DAYS, runs, drawDays),
    runs.some((run) => !isThermostat(run) && runsCold(run)) &&
      `An MPC delivers more than ${MOST_COLD_PERCENT}% cold water, so its cost leaves out heat that was not delivered.`,
    runs.some(({ fallbackPercent }) => fallbackPercent > 0) &&
      'Some solves failed, and a time switch stood in for them.',
  ]);
}

const WEEK_DAYS = 7;

/** The same for the everyday study. `drawDays` is null for invented days. */
export function everydayNotes(
  studied: Studied,
  learningDays: number,
  { runs, baselines }: Record<'runs' | 'baselines', StudyRun[]>,
  drawDays: number | null,
): string[] {
  const [thermostat, planner] = runs;
  return stated([
    lowersBand(studied),
    ...sharedNotes(studied, learningDays, runs, drawDays ?? 0),
    drawDays !== null &&
      drawDays < WEEK_DAYS &&
      'The draws span less than a week and repeat, which flatters a controller that learns them.',
    planner.coldPercent > thermostat.coldPercent + MOST_COLD_PERCENT &&
      'The planner runs cold more often than the thermostat here. Choose a larger reserve.',
    studied.tank.plantFrom === 'label'
      ? 'The model is from the label, so the simulated tank is a typical one, and this one may differ.'
      : doesAsWell(findRun(baselines, 'label-model'), planner) &&
        'A model from the label does about as well as the fitted one on this tank.',
  ]);
}
