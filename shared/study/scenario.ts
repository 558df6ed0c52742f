import type { DrawProfile } from '../control/draws/draw-profile.ts';
import type { Tuning } from '../control/mpc/tuning.ts';
import type { Band, Reserve } from '../control/settings.ts';
import type { Tariff } from '../control/tariff/tariff.ts';
import type { Fittings } from './house.ts';
import type { Controller } from './runs.ts';
import type { StudyTank } from './study-tank.ts';

/** In the paper's study the first days only wash out the starting temperatures, and are not scored. */
export const SETTLING_DAYS = 2;
/** In the everyday study the planner first learns the household, unscored too. */
export const LEARNING_DAYS = 7;

/** `true`: the hourly means of the draws to come. The others are learned as the controller learns them. */
export const FORECASTS = ['true', 'learned', 'learned-unmetered'] as const;

/** What all of a study's runs share. */
export interface Conditions {
  tank: StudyTank;
  tariff: Tariff;
  timeZone: string;
  band: Band;
  tuning: Tuning;
  forecast: (typeof FORECASTS)[number];
  /** A local midnight, in Unix seconds. */
  startS: number;
  days: number;
}

export interface Scenario extends Conditions {
  controller: Controller;
  draws: DrawProfile;
  /** `SETTLING_DAYS` unless given. */
  settlingDays?: number;
  /** The paper's laboratory unless given. */
  fittings?: Fittings;
  reserve?: Reserve;
  /** Multiplies the true forecast. */
  forecastScale?: number;
  /** The one-node MPC reads the mean of the paper's sensors 2 to 6. */
  fiveSensors?: boolean;
}
