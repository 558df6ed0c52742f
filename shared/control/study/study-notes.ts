import { DAY_S, HOUR_S } from '../../time.ts';
import { DEFAULT_CONTROL_SETTINGS, workingLimits } from '../settings.ts';
import { hasPriceAt } from '../tariff/prices.ts';
import { type Conditions, SETTLING_DAYS } from './simulate.ts';

/** More cold water than this, and a saving is not a fair one. */
export const MOST_COLD_PERCENT = 2;

interface Judged {
  controller: string;
  coldPercent: number;
  fallbackPercent: number;
}

/** What a reader must know before trusting the figures. */
export function studyNotes(conditions: Conditions, runs: Judged[], drawDays: number): string[] {
  const { tank, tariff, startS, days, band, tuning } = conditions;
  const scoredHoursS = Array.from(
    { length: (days - SETTLING_DAYS) * 24 },
    (_, hour) => startS + SETTLING_DAYS * DAY_S + hour * HOUR_S,
  );
  const coldUnder = (thermostat: boolean): boolean =>
    runs.some(
      ({ controller, coldPercent }) => (controller === 'thermostat') === thermostat && coldPercent > MOST_COLD_PERCENT,
    );
  const { highC } = workingLimits({ ...DEFAULT_CONTROL_SETTINGS, band, capC: tank.limitC }, tank).band;
  return [
    tank.plantFrom === 'volumes' &&
      'The model has no layered fit, so the simulated tank is a typical one with its volumes and loss.',
    tank.wiring !== 'independent' &&
      `The ${tank.wiring} wiring allows no three-node MPC. The heater's own thermostats are not simulated.`,
    tank.wiring === 'independent' &&
      !tank.threeNode &&
      'The model has no usable three-node part, so that MPC is left out.',
    tuning === 'comfort' && highC < band.highC && "The tank's temperature limit lowers the top of the comfort band.",
    drawDays > days && `The draws span ${drawDays} days, of which only the first ${days} are simulated.`,
    !scoredHoursS.every((timeS) => hasPriceAt(tariff, timeS)) &&
      'The price series does not cover all of the scored time, so its nearest prices stand in.',
    coldUnder(true) && 'Even the thermostat delivers cold water: this tank is small for this use.',
    coldUnder(false) &&
      `An MPC delivers more than ${MOST_COLD_PERCENT}% cold water, so its cost leaves out heat that was not delivered.`,
    runs.some(({ fallbackPercent }) => fallbackPercent > 0) &&
      'Some solves failed, and the thermostat stood in for them.',
  ].filter((note) => typeof note === 'string');
}
