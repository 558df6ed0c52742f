import * as z from 'zod';
import type { ElementName, ElementPowers } from '../../heater/heater.ts';
import { mean, sum } from '../../numerics/basics.ts';
import { hasInterlock } from '../../tank/installation.ts';
import { DAY_S, HOUR_S, MINUTE_S, QUARTER_HOUR_S } from '../../time.ts';
import { DRAW_SIZES_L, drawChances, type Habits } from '../draws/habits.ts';
import type { Band } from '../settings.ts';
import { type ControlSetup, fullPowerW, hasOneSwitch, heatingTimeS, type LiveInNeeds } from '../setup.ts';
import { stepPrices } from '../tariff/prices.ts';
import { type LawInput, topOfTankC } from './input.ts';

// Once a day, in quiet hours, the live-in test heats the zones in turn and lets the tank rest: a short guided test that
// ends with a full tank. Between rounds the usual law has the heater.

export const LIVE_IN_STAGES = ['waiting', 'upper', 'pause', 'lower', 'rest'] as const;
type Stage = (typeof LIVE_IN_STAGES)[number];

export const liveInRoundSchema = z.object({
  stage: z.enum(LIVE_IN_STAGES),
  /** When this round's steps begin or began, and when its present stage did. */
  startS: z.number(),
  sinceS: z.number(),
  /** When the round before it ended. */
  lastEndedS: z.number().nullable(),
});
export type LiveInRound = z.output<typeof liveInRoundSchema>;

const ROUND_S = 5.5 * HOUR_S;
const HEATING_S = 1.5 * HOUR_S;
const PAUSE_S = 20 * MINUTE_S;
const LONGEST_UPPER_S = 40 * MINUTE_S;
/** A round is refitted before the next is due. */
const ROUNDS_APART_S = 6 * HOUR_S;
/** A step shows a volume only as far as it can warm it. So the hours before a round heat no further into the band than this. */
const MAKING_ROOM = { forS: 10 * HOUR_S, overLowK: 1 };
/** In litres at 40 °C: the morning's showers, a bath, and late in the evening one shower. */
const RESERVE = { morningL: 150, earlyL: 105, lateL: 60, lateS: 3 * HOUR_S, hysteresisL: 15 };
/** A draw during a step spoils it, and one during the rest only shortens that. */
const HEATING_DRAW_WEIGHT = 3;
/** Heating at twice the day's mean price is as bad as this share of the day's water being drawn during the round. */
const PRICE_WEIGHT = 0.1;

/** The start, within a day of `fromS`, of the round that expects the least water drawn and the lowest price. */
function quietestStartS(fromS: number, habits: Habits, { settings, tariff }: ControlSetup): number {
  const firstS = Math.ceil(fromS / QUARTER_HOUR_S) * QUARTER_HOUR_S;
  const [day, round, heating] = [DAY_S, ROUND_S, HEATING_S].map((spanS) => spanS / QUARTER_HOUR_S);
  const chancesAt = drawChances(habits, settings.dailyUseL, settings.timeZone);
  const litres = Array.from({ length: day + round }, (_, quarter) =>
    sum(chancesAt(firstS + quarter * QUARTER_HOUR_S).map((chance, size) => chance * DRAW_SIZES_L[size])),
  );
  const prices = tariff ? stepPrices(tariff, settings.timeZone, firstS, QUARTER_HOUR_S, day + round) : [];
  const [dailyL, usualPrice] = [sum(litres.slice(0, day)), mean(prices.map(Math.abs))];
  const costs = Array.from({ length: day }, (_, start) => {
    const drawnShare =
      sum(litres.slice(start, start + round).map((drawnL, at) => drawnL * (at < heating ? HEATING_DRAW_WEIGHT : 1))) /
      dailyL;
    const priceShare = mean(prices.slice(start, start + heating)) / usualPrice;
    return (drawnShare || 0) + PRICE_WEIGHT * (priceShare || 0);
  });
  return firstS + costs.indexOf(Math.min(...costs)) * QUARTER_HOUR_S;
}

/** Stock wiring chooses the element by its own thermostat, so there only the whole tank is stepped. */
const stepsUpper = (needs: LiveInNeeds, setup: ControlSetup): boolean =>
  needs.zones &&
  !hasOneSwitch(setup) &&
  !hasInterlock(setup.installation) &&
  setup.heater.nodeSensors.includes('upper');

/** Null where the round is over. */
function nextStage(round: LiveInRound, input: LawInput, setup: ControlSetup, needs: LiveInNeeds): Stage | null {
  const { stage, startS, sinceS } = round;
  const { timeS, holds, inletC } = input;
  const lastedS = timeS - sinceS;
  if (stage === 'waiting') return timeS < startS ? stage : stepsUpper(needs, setup) ? 'upper' : 'lower';
  const isHeld = (element: ElementName): boolean => holds[element] !== null;
  if (stage === 'upper') return isHeld('upper') || lastedS > LONGEST_UPPER_S ? 'pause' : stage;
  if (stage === 'pause') return lastedS > PAUSE_S ? 'lower' : stage;
  if (stage === 'lower')
    return isHeld('lower') || lastedS > heatingTimeS(setup, setup.tank.limitC - inletC) ? 'rest' : stage;
  const restS = needs.loss ? startS + ROUND_S - sinceS : PAUSE_S;
  return lastedS < restS ? stage : null;
}

/** `isWanted`: the household needs the heater now, which ends a round at once and puts off one that is due. */
export function stepLiveIn(
  before: LiveInRound | null,
  habits: Habits,
  input: LawInput,
  setup: ControlSetup,
  isWanted: boolean,
): LiveInRound | null {
  const { liveIn: needs } = setup;
  const { timeS } = input;
  if (!needs) return null;
  const waitFrom = (fromS: number, lastEndedS: number | null): LiveInRound => ({
    stage: 'waiting',
    startS: quietestStartS(fromS, habits, setup),
    sinceS: timeS,
    lastEndedS,
  });
  // After an outage, or a step of the clock, the round's hours are no longer the quiet ones.
  const isMissed = before && (timeS < before.sinceS || timeS > before.startS + ROUND_S + HOUR_S);
  if (!before || isMissed) return waitFrom(timeS, before?.lastEndedS ?? null);
  if (isWanted && before.stage === 'waiting') return before;
  const stage = isWanted ? null : nextStage(before, input, setup, needs);
  if (stage === null) return waitFrom(timeS + ROUNDS_APART_S, timeS);
  return stage === before.stage ? before : { ...before, stage, sinceS: timeS };
}

export const LIVE_IN_REASONS: Record<Exclude<Stage, 'waiting'>, string> = {
  upper: 'The live-in test is heating the top of the tank.',
  pause: 'The live-in test is letting the top of the tank settle.',
  lower: 'The live-in test is heating the whole tank.',
  rest: 'The live-in test is letting the full tank rest.',
};

/** Whether the water that is left asks for the lower element, whatever a round would like. */
export const isShortOfWater = ({ water, commandedW }: LawInput, reserveL: number = RESERVE.morningL): boolean =>
  water.hotWaterL < reserveL + (commandedW.lower > 0 ? RESERVE.hysteresisL : 0);

/** The usual law's heat between rounds: never less than keeps the reserve, and with a round near, no more than that. */
export function betweenRounds(
  round: LiveInRound | null,
  input: LawInput,
  setup: ControlSetup,
  { lowC }: Band,
  usualW: ElementPowers,
): ElementPowers {
  if (round?.stage !== 'waiting' || !setup.liveIn) return usualW;
  const leftS = round.startS - input.timeS;
  const [topC, fullC] = [topOfTankC(input), lowC + MAKING_ROOM.overLowK];
  const isNear = leftS <= MAKING_ROOM.forS && stepsUpper(setup.liveIn, setup);
  const isShort = isShortOfWater(input, leftS > RESERVE.lateS ? RESERVE.earlyL : RESERVE.lateL);
  const upper = isNear && topC >= fullC ? 0 : usualW.upper;
  if (upper === 0 && isShort && (input.nodesC.middle ?? topC) < fullC) return { lower: fullPowerW(setup).lower, upper };
  return { lower: isNear && topC >= lowC ? 0 : usualW.lower, upper };
}
