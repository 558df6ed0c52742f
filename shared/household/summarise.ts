import type { Configuration, ControllerStatus, Day } from '../api/controller-views.ts';
import { type DaySummary, lastDays } from '../control/daily-history.ts';
import { localTime } from '../control/local-time.ts';
import { hygieneObstacle, workingLimits } from '../control/settings.ts';
import { meanPrice } from '../control/tariff/prices.ts';
import type { DescribedNotice } from '../notices/notice.ts';
import { sum } from '../numerics/basics.ts';
import { TAP_C } from '../tank/layers.ts';
import { USUAL_INLET_C } from '../tank/surroundings.ts';
import { expectedElementW, waterVolumeM3 } from '../tank/tank-spec.ts';
import { DAY_S, HOUR_S } from '../time.ts';
import type { HouseholdSummary, Month, NextHeat } from './summary.ts';

/** Six minutes at a little over 8 L a minute. */
const SHOWER_L = 50;
/** A step of the plan with less than this share of an element's power only trims the temperature. */
const LEAST_HEATING_SHARE = 0.05;
const DAYS_SHOWN = 14;
const MOST_HOURS_SHOWN = 24;

interface Facts {
  status: ControllerStatus;
  configuration: Configuration;
  plan: Day['plan'];
  days: DaySummary[];
}

const NO_HEAT: Partial<Record<ControllerStatus['activity'], string>> = {
  off: 'Heating is switched off in the settings.',
  standby: 'The controller has not taken the heater over yet.',
  test: "The installer's test has the heater.",
};

/** Why a boost could not heat, or null. A fault is no reason, since it may clear while the boost lasts. */
export const boostObstacle = ({ activity }: Pick<ControllerStatus, 'activity'>): string | null =>
  NO_HEAT[activity] ?? null;

/** When each step of the plan that really heats begins. */
function heatingTimesS({ plan, status: { tank } }: Facts): number[] {
  const leastW = LEAST_HEATING_SHARE * expectedElementW(tank);
  return plan?.timeS.filter((_, step) => plan.powerW[step] >= leastW) ?? [];
}

function plannedHours(facts: Facts): HouseholdSummary['hours'] {
  const { nowS, timeZone } = facts.status;
  const { tariff } = facts.configuration;
  const endS = facts.plan?.timeS.at(-1);
  if (endS === undefined || !tariff) return [];
  const firstS = Math.round(nowS - (localTime(nowS, timeZone).secondOfDay % HOUR_S));
  const heatingS = heatingTimesS(facts);
  return Array.from({ length: Math.min(MOST_HOURS_SHOWN, Math.ceil((endS - firstS) / HOUR_S)) }, (_, hour) => {
    const startS = firstS + hour * HOUR_S;
    const heats = heatingS.some((timeS) => timeS >= startS && timeS < startS + HOUR_S);
    return { startS, pricePerKWh: meanPrice(tariff, timeZone, startS, HOUR_S), heats };
  });
}

function whyPlanned(atS: number, { status: { nowS, timeZone }, configuration: { tariff } }: Facts): string {
  const isCheap = tariff && meanPrice(tariff, timeZone, atS, 60) < meanPrice(tariff, timeZone, nowS, DAY_S) - 1e-9;
  return isCheap ? 'Electricity is cheaper than average at that time.' : WHY_NEXT.demand;
}

const WHY_NEXT = {
  cheap: 'Electricity is cheap at that time.',
  demand: 'The tank would otherwise run short of what you usually use.',
  return: 'The water will be hot for your return.',
  hygiene: 'The hygiene cycle is due. The water will be hotter than usual.',
};

function whyHeating(facts: Facts): string {
  const { activity, override, nowS } = facts.status;
  if (override?.kind === 'boost') return 'Boost is heating the whole tank.';
  if (activity === 'hygiene') return 'The hygiene cycle is running. The water will be hotter than usual.';
  if (override?.kind === 'away') return 'It is keeping frost off, or getting ready for your return.';
  if (activity === 'live-in') return 'It is filling the tank in a quiet hour, to learn how it heats.';
  if (activity === 'thermostat') return 'The water had cooled.';
  return NO_HEAT[activity] ?? whyPlanned(nowS, facts).replace('at that time', 'now');
}

function nextHeat(facts: Facts): NextHeat {
  const { activity, override, elements, nowS, nextHeat: next } = facts.status;
  const none = (why: string): NextHeat => ({ when: 'none', atS: null, why });
  if (Object.values(elements).includes('on')) return { when: 'now', atS: null, why: whyHeating(facts) };
  if (activity === 'halted') return none('A fault keeps the heat off. It starts again by itself once that has gone.');
  if (NO_HEAT[activity]) return none(NO_HEAT[activity]);
  if (next) return { when: 'at', atS: Math.max(nowS, next.atS), why: WHY_NEXT[next.reason] };
  if (override?.kind === 'away') return none('Only frost is kept off, until it is time to heat for your return.');
  if (override?.kind === 'boost') return { when: 'on-demand', atS: null, why: 'Boost has asked for heat.' };
  if (activity === 'schedule') return { when: 'on-demand', atS: null, why: 'These are the cheap hours.' };
  if (!facts.plan) return { when: 'on-demand', atS: null, why: 'It works as a thermostat just now.' };
  const atS = heatingTimesS(facts).find((timeS) => timeS > nowS);
  if (atS === undefined) return none('There is enough hot water for what you usually use.');
  return { when: 'at', atS, why: whyPlanned(atS, facts) };
}

function monthSoFar({ status: { nowS, timeZone, cost }, days }: Facts): Month {
  const { currency, powerAssumed } = cost;
  const month = new Date(localTime(nowS, timeZone).day * DAY_S * 1000).toISOString().slice(0, 7);
  const within = days.filter((day) => day.date.startsWith(month) && day.currency === currency);
  const isCompared = within.some(({ thermostatCost }) => thermostatCost !== null);
  return {
    fromDate: within[0]?.date ?? null,
    energyKWh: sum(within.map(({ energyKWh }) => energyKWh)),
    currency,
    cost: currency === null ? null : sum(within.map((day) => day.cost ?? 0)),
    thermostatCost: isCompared ? sum(within.map((day) => day.thermostatCost ?? day.cost ?? 0)) : null,
    powerAssumed,
  };
}

function hotWater({ status: { hotWaterL, tank }, configuration }: Facts): HouseholdSummary['hotWater'] {
  if (hotWaterL === null) return null;
  const inletC = Math.min(tank.inletC ?? USUAL_INLET_C, TAP_C - 1);
  const { highC } = workingLimits(configuration.settings, tank).band;
  const fullL = (1000 * waterVolumeM3(tank) * (highC - inletC)) / (TAP_C - inletC);
  return { leftL: hotWaterL, fullL: Math.max(fullL, hotWaterL), showerL: SHOWER_L };
}

/** What a disk or a link said, with its paths and addresses, is for the installer. */
function withoutDetail({ values, ...described }: DescribedNotice): DescribedNotice {
  const detail = typeof values?.detail === 'string' ? values.detail : '';
  return { ...described, message: described.message.replace(detail, '').trim() };
}

export function summariseForHousehold(facts: Facts): HouseholdSummary {
  const { status, configuration, days } = facts;
  const { heater, nowS, timeZone, override, notices, tank } = status;
  const { settings } = configuration;
  return {
    name: heater.name,
    simulated: heater.simulated,
    nowS,
    timeZone,
    hotWater: hotWater(facts),
    next: nextHeat(facts),
    override,
    boostObstacle: boostObstacle(status),
    hygieneAfterAway: settings.hygiene.enabled && hygieneObstacle(settings, tank) === null,
    notices: notices.map(withoutDetail),
    month: monthSoFar(facts),
    hours: plannedHours(facts),
    days: lastDays(days, DAYS_SHOWN),
  };
}
