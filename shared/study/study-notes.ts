import { type Band, bandObstacle, DEFAULT_CONTROL_SETTINGS, workingLimits } from '../control/settings.ts';
import { hasPriceAt } from '../control/tariff/prices.ts';
import { UserError } from '../errors.ts';
import { STUDY_ENTRIES, type StudyNoteCode } from '../notices/entries/study.ts';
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

export interface StudyNotes {
  notes: string[];
  /** Each note's entry in Help. */
  noteCodes?: string[];
}

interface Note {
  code: StudyNoteCode;
  message: string;
}

const note = (code: StudyNoteCode, message = STUDY_ENTRIES[code].explanation): Note => ({ code, message });

function stated(candidates: (Note | false)[]): StudyNotes {
  const notes = candidates.filter((each) => each !== false);
  return { notes: notes.map(({ message }) => message), noteCodes: notes.map(({ code }) => code) };
}

const runsCold = ({ coldPercent }: StudyRun): boolean => coldPercent > MOST_COLD_PERCENT;
const isThermostat = ({ controller }: StudyRun): boolean => controller === 'thermostat';

function lowersBand({ tank, band }: Studied): Note | false {
  const { highC } = workingLimits({ ...DEFAULT_CONTROL_SETTINGS, band, capC: tank.limitC }, tank).band;
  return highC < band.highC && note('band-lowered');
}

function sharedNotes(studied: Studied, settlingDays: number, runs: StudyRun[], drawDays: number): (Note | false)[] {
  const { tank, tariff, startS, days } = studied;
  const scoredHoursS = Array.from(
    { length: (days - settlingDays) * 24 },
    (_, hour) => startS + settlingDays * DAY_S + hour * HOUR_S,
  );
  return [
    tank.plantFrom === 'volumes' && note('typical-layers'),
    drawDays > days &&
      note('draws-cut-short', `The draws span ${drawDays} days, of which only the first ${days} are simulated.`),
    !scoredHoursS.every((timeS) => hasPriceAt(tariff, timeS)) && note('prices-stand-in'),
    runs.some(({ savingPercent }) => savingPercent === null) && note('cost-near-zero'),
    runs.filter(isThermostat).some(runsCold) && note('tank-small'),
  ];
}

/** What a reader must know before trusting the figures of the paper's study. */
export function studyNotes(conditions: Conditions, runs: StudyRun[], drawDays: number): StudyNotes {
  const { tank, tuning } = conditions;
  return stated([
    tank.wiring !== 'independent' &&
      note(
        'wiring-bars-mpc',
        `The ${tank.wiring} wiring allows no three-node MPC. The heater's own thermostats are not simulated.`,
      ),
    tank.wiring === 'independent' && !tank.threeNode && note('no-three-node-part'),
    tuning === 'comfort' && lowersBand(conditions),
    ...sharedNotes(conditions, SETTLING_DAYS, runs, drawDays),
    runs.some((run) => !isThermostat(run) && runsCold(run)) &&
      note(
        'mpc-runs-cold',
        `An MPC delivers more than ${MOST_COLD_PERCENT}% cold water, so its cost leaves out heat that was not delivered.`,
      ),
    runs.some(({ fallbackPercent }) => fallbackPercent > 0) && note('solves-failed'),
  ]);
}

const WEEK_DAYS = 7;

/** The same for the everyday study. `drawDays` is null for invented days. */
export function everydayNotes(
  studied: Studied,
  learningDays: number,
  { runs, baselines }: Record<'runs' | 'baselines', StudyRun[]>,
  drawDays: number | null,
): StudyNotes {
  const [thermostat, planner] = runs;
  return stated([
    lowersBand(studied),
    ...sharedNotes(studied, learningDays, runs, drawDays ?? 0),
    drawDays !== null && drawDays < WEEK_DAYS && note('draws-repeat'),
    planner.coldPercent > thermostat.coldPercent + MOST_COLD_PERCENT && note('planner-runs-cold'),
    studied.tank.plantFrom === 'label'
      ? note('label-tank')
      : doesAsWell(findRun(baselines, 'label-model'), planner) && note('label-does-as-well'),
  ]);
}
