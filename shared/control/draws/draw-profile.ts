import { sum } from '../../numerics/basics.ts';
import { LITRES_PER_GALLON } from '../../tank/units.ts';
import { DAY_S, HOUR_S } from '../../time.ts';
import { secondOfDay } from '../local-time.ts';

export const DRAW_STEP_S = 30;
export const STEPS_PER_DAY = DAY_S / DRAW_STEP_S;
const STEPS_PER_HOUR = HOUR_S / DRAW_STEP_S;
const MINUTES_PER_STEP = DRAW_STEP_S / 60;

/** The flow in L/min for each `DRAW_STEP_S` of a whole number of days from midnight. It repeats. */
export type DrawProfile = Float64Array;

/** An invented household day: each draw's start, its flow in L/min, and its part of the day's volume. */
const DEFAULT_DAY: [string, number, number][] = [
  ['06:30', 6, 6],
  ['06:40', 7, 35],
  ['07:05', 4, 4],
  ['07:30', 6, 12],
  ['08:00', 4, 4],
  ['12:15', 4, 6],
  ['17:30', 4, 6],
  ['18:15', 6, 12],
  ['19:00', 7, 28],
  ['19:35', 4, 4],
  ['21:00', 6, 12],
  ['22:00', 4, 4],
];

export const daysOf = (profile: DrawProfile): number => profile.length / STEPS_PER_DAY;

export const gallonsPerDay = (profile: DrawProfile): number =>
  (sum(profile) * MINUTES_PER_STEP) / daysOf(profile) / LITRES_PER_GALLON;

/** Adds a steady draw whose start and end are counted in steps and need not be whole. It wraps past the last day. */
export function addDraw(profile: DrawProfile, start: number, end: number, flowLMin: number): void {
  for (let step = Math.floor(start); step < end; step++) {
    profile[step % profile.length] += flowLMin * (Math.min(end, step + 1) - Math.max(start, step));
  }
}

export function defaultDraws(gallons: number): DrawProfile {
  const profile = new Float64Array(STEPS_PER_DAY);
  const litresPerPart = (gallons * LITRES_PER_GALLON) / sum(DEFAULT_DAY.map(([, , parts]) => parts));
  for (const [clockTime, flowLMin, parts] of DEFAULT_DAY) {
    const start = secondOfDay(clockTime) / DRAW_STEP_S;
    addDraw(profile, start, start + (parts * litresPerPart) / flowLMin / MINUTES_PER_STEP, flowLMin);
  }
  return profile;
}

/** As in the paper, each draw keeps its start and its flow, and lasts longer or shorter. */
export function scaleDraws(profile: DrawProfile, gallons: number): DrawProfile {
  const factor = gallons / gallonsPerDay(profile);
  const scaled = new Float64Array(profile.length);
  let drawStart = 0;
  for (const [step, flowLMin] of profile.entries()) {
    // A profile of hourly means is one endless draw; restarting it each hour keeps its shape.
    if (flowLMin === 0) drawStart = step + 1;
    else if (step - drawStart >= STEPS_PER_HOUR) drawStart = step;
    const start = drawStart + (step - drawStart) * factor;
    if (flowLMin > 0) addDraw(scaled, start, start + factor, flowLMin);
  }
  return scaled;
}

export function hourlyLitres(profile: DrawProfile): number[] {
  return Array.from(
    { length: profile.length / STEPS_PER_HOUR },
    (_, hour) => sum(profile.subarray(hour * STEPS_PER_HOUR, (hour + 1) * STEPS_PER_HOUR)) * MINUTES_PER_STEP,
  );
}
