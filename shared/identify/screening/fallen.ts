import { type Log, NODE_ROLES, rowAtOrAfter, type SensorSeries, sensorWithRole } from '../../log/log.ts';
import { median, quantile, sum } from '../../numerics/basics.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { HOUR_S } from '../../time.ts';
import { byMinutes, type Minutes } from './minutes.ts';
import { type RowRange, runsWhere } from './rows.ts';

/** How far a probe in the room's air may read from the room's own probe, and from a room that was only stated. */
const AT_ROOM_K = { measured: 1.5, assumed: 5 };
/** A probe in the air keeps its distance from the room's probe to within this. Water does not, for long. */
const FOLLOWS_ROOM_K = 0.2;
const HOT_OVER_ROOM_K = 8;
const FALLS_WITHIN_S = 2400;
const SHORTEST_S = 1200;
/** In use, cold water may lie at the room's temperature from one heating to the next, but no longer. */
const LONGEST_COLD_SPELL_S = 20 * HOUR_S;
/** Under hot water for this long, the bottom of any tank warms. */
const BOTTOM_WARMS_WITHIN_S = 5 * HOUR_S;
const HOT_OVER_BOTTOM_K = 12;
const SURE_HEATING_K = 3;
const INVERSION_K = { atRoom: 1.5, loose: 3 };

/** One probe's readings by the minute, beside those of the probes below and above it. */
interface Neighbourhood {
  minutes: Minutes;
  ownC: Float64Array;
  roomC: Float64Array;
  belowC: Float64Array[];
  aboveC: Float64Array[];
  binsIn(spanS: number): number;
}

/** The median of `one` less `other` over some bins. */
const excessK = (one: Float64Array, other: Float64Array, { from, to }: RowRange): number =>
  median(one.subarray(from, to).map((valueC, bin) => valueC - other[from + bin]));

/** The bin before `bin` at which the probe's fall began. */
function fallStart({ ownC, binsIn }: Neighbourhood, bin: number): number {
  const from = Math.max(0, bin - binsIn(FALLS_WITHIN_S));
  const leadC = ownC.subarray(from, bin + 1);
  const fallK = quantile(leadC, 1) - ownC[bin];
  const stride = binsIn(120);
  let start =
    from +
    Math.max(
      0,
      leadC.findLastIndex((valueC) => valueC >= ownC[bin] + 0.5 * fallK),
    );
  while (start > from && ownC[start - stride] - ownC[start] > 0.03 * fallK) start--;
  return Math.max(0, start - 1);
}

/** A probe in a heated zone sits at the room's temperature, though the water under it is warmer or was heated. */
function missesTheHeat(around: Neighbourhood, run: RowRange, volumeM3: number): boolean {
  const { minutes, ownC, roomC, belowC, binsIn } = around;
  const { from, to } = run;
  const heatJ = sum(minutes.powerLowerW.subarray(from, to).map((powerW) => powerW || 0)) * minutes.binS;
  const wasHeated = heatJ > SURE_HEATING_K * volumeM3 * WATER_HEAT_CAPACITY_J_M3_K;
  const late = { from: to - Math.ceil((to - from) / 4), to };
  const isInverted = belowC.some((lowerC) => excessK(lowerC, ownC, late) > INVERSION_K.atRoom);
  const wasHot =
    quantile(ownC.subarray(Math.max(0, from - binsIn(FALLS_WITHIN_S)), from), 1) > roomC[from] + HOT_OVER_ROOM_K;
  if (wasHot) return isInverted || wasHeated;
  // A probe that never was hot may instead have changed places with the bottom one, which then is.
  const hottestC = Math.max(...[...belowC, ...around.aboveC].map((otherC) => quantile(otherC.subarray(from, to), 0.9)));
  const bottomC = sensorWithRole(minutes, 'lower')?.temperatureC.subarray(from, to) ?? [roomC[from]];
  const isBottomCool = quantile(bottomC, 0.9) - roomC[from] < 0.7 * (hottestC - roomC[from]);
  return wasHeated && hottestC > roomC[from] + HOT_OVER_ROOM_K && isBottomCool && !minutes.powerSplitInferred;
}

/** Up to the end the bottom probe moves with the room, for hours, with hot water right above it. */
function followsTheRoom({ minutes, ownC, roomC, aboveC, binsIn }: Neighbourhood, withinK: number): RowRange[] {
  const to = ownC.length;
  const span = binsIn(SHORTEST_S);
  const offsetK = excessK(ownC, roomC, { from: Math.max(0, to - span), to });
  if (aboveC.length === 0 || !(Math.abs(offsetK) <= withinK)) return [];
  let from = to;
  while (from >= span && Math.abs(excessK(ownC, roomC, { from: from - span, to: from }) - offsetK) < FOLLOWS_ROOM_K)
    from -= span;
  const hotBins = ownC
    .subarray(from)
    .filter((valueC, bin) => aboveC[0][from + bin] - valueC > HOT_OVER_BOTTOM_K).length;
  return hotBins * minutes.binS >= BOTTOM_WARMS_WITHIN_S ? [{ from, to }] : [];
}

/** The bin from which a probe that has lost only part of its contact reads colder than the one below it. */
function loosenedAt(around: Neighbourhood): number | undefined {
  const { ownC, roomC, belowC, binsIn, minutes } = around;
  const lowerC = belowC.at(-1);
  if (!lowerC) return undefined;
  const isInverted = (bin: number): boolean => lowerC[bin] - ownC[bin] > INVERSION_K.loose && !minutes.elements[bin];
  const first = runsWhere(ownC.length, isInverted).find(({ from, to }) => to - from >= binsIn(SHORTEST_S));
  if (!first) return undefined;
  const start = fallStart(around, first.from + binsIn(SHORTEST_S) / 2);
  const wasHot = ownC[start] > roomC[start] + HOT_OVER_ROOM_K && ownC[start] > lowerC[start] - INVERSION_K.atRoom;
  const fellAlone = ownC[start] - ownC[first.from + binsIn(SHORTEST_S) - 1] > 1.5 * INVERSION_K.loose;
  const staysLow = quantile(ownC.subarray(first.from + binsIn(SHORTEST_S) - 1), 1) < ownC[start] - INVERSION_K.loose;
  return wasHot && fellAlone && staysLow ? start : undefined;
}

/** Cold water also reads like the room, but only from a draw to the next heating. */
function staysAtRoom({ minutes, ownC, roomC, binsIn }: Neighbourhood, withinK: number): RowRange[] {
  return runsWhere(ownC.length, (bin) => !(Math.abs(ownC[bin] - roomC[bin]) > withinK)).filter(({ from, to }) => {
    const back = Math.min(ownC.length - 1, to + binsIn(SHORTEST_S));
    const isPutBack =
      ownC[back] - roomC[back] > HOT_OVER_ROOM_K && !minutes.elements.subarray(from, back).some(Boolean);
    const lasts = to === ownC.length || isPutBack || to - from > binsIn(LONGEST_COLD_SPELL_S);
    return lasts && to - from >= binsIn(SHORTEST_S);
  });
}

function fallenBins(around: Neighbourhood, isBottom: boolean, volumeM3: number): RowRange[] {
  const { minutes, ownC, binsIn } = around;
  const withinK = AT_ROOM_K[minutes.ambientSource === 'measured' ? 'measured' : 'assumed'];
  const atRoom = isBottom
    ? followsTheRoom(around, withinK)
    : staysAtRoom(around, withinK).filter((run) => missesTheHeat(around, run, volumeM3));
  if (atRoom.length > 0)
    return atRoom.map(({ from, to }) => ({ from: fallStart(around, from), to: to + binsIn(SHORTEST_S) }));
  const from = loosenedAt(around);
  return from === undefined ? [] : [{ from, to: ownC.length }];
}

/**
 * Finds the rows in which a probe has come off the tank. Its fall looks like a draw and its readings like a swap, and
 * only what follows tells them apart, so this looks at the whole log.
 */
export function fallenProbeFinder(log: Log, volumeM3: number): (sensor: SensorSeries) => RowRange[] {
  const minutes = byMinutes({ ...log, logIndex: 0 });
  const { ambientC: roomC, timeS, binS } = minutes;
  const ordered = NODE_ROLES.flatMap((role) => sensorWithRole(minutes, role) ?? []);
  const columnsC = ordered.map(({ temperatureC }) => temperatureC);
  const binsIn = (spanS: number): number => 2 * Math.ceil(spanS / binS / 2);
  const rowAt = (bin: number): number => (bin < timeS.length ? rowAtOrAfter(log.timeS, timeS[bin]) : log.timeS.length);
  return ({ role }) => {
    const place = ordered.findIndex((sensor) => sensor.role === role);
    if (place < 0 || !roomC) return [];
    const [belowC, aboveC] = [columnsC.slice(0, place), columnsC.slice(place + 1)];
    const around = { minutes, ownC: columnsC[place], roomC, belowC, aboveC, binsIn };
    return fallenBins(around, role === 'lower', volumeM3).map(({ from, to }) => ({ from: rowAt(from), to: rowAt(to) }));
  };
}
