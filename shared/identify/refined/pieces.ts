import { UserError } from '../../errors.ts';
import { durationS, type Log, rowAtOrAfter, type SensorSeries, sliceLog } from '../../log/log.ts';
import { spanOf } from '../../log/stretches.ts';
import { sum } from '../../numerics/basics.ts';
import { DAY_S } from '../../time.ts';
import type { Followed } from '../screening/screen.ts';
import type { SuspectedDraw } from '../screening/suspects.ts';
import { type BinnedReadings, binReadings, firstReadingC, isSameSensor, probeNoiseK } from './readings.ts';
import { hasFlow, overTime, type TimeGrid, timeGrid } from './time-grid.ts';

export interface FitSensor extends Omit<SensorSeries, 'temperatureC'> {
  noiseK: number;
}

export interface ProbeTrace extends BinnedReadings {
  /** An index into the fit's sensors. */
  sensor: number;
  firstC: number;
}

/** A stretch, or a part of a long one, that is simulated from a start of its own. */
export interface Piece {
  stretch: number;
  log: Log;
  isEveryday: boolean;
  suspects: SuspectedDraw[];
  /** Whether water passes through the tank, or may. */
  isDrawn: boolean;
  grid: TimeGrid;
  channels: ProbeTrace[];
}

export interface FitData {
  sensors: FitSensor[];
  /** In the order of the stretches. */
  pieces: Piece[];
}

interface Budget {
  wholeUpToSteps: number;
  stepsInPiece: number;
  steps: number;
  channels: number;
}

/** These bound the cost of a fit, however long the logs are. */
const MOST_SENSORS = 16;
const TEST_BUDGET: Budget = { wholeUpToSteps: 0, stepsInPiece: 800, steps: 2400, channels: 36 };
/** About a fortnight is fitted whole. A longer log gives its best ten days or so, in pieces of two or three. */
const EVERYDAY_BUDGET: Budget = { wholeUpToSteps: 6000, stepsInPiece: 1000, steps: 4000, channels: 90 };
const LONGEST_SPAN_S = 5 * 365 * DAY_S;

type Span = Omit<Piece, 'channels'>;

export function prepareData(stretches: (Log & Followed)[]): FitData {
  if (stretches.reduce((total, stretch) => total + durationS(stretch), 0) > LONGEST_SPAN_S) {
    throw new UserError('input', 'The logs span more than five years. Check the unit of the time column.');
  }
  const budget = stretches.some(({ isEveryday }) => isEveryday) ? EVERYDAY_BUDGET : TEST_BUDGET;
  const wholes = stretches.flatMap((whole, stretch) => (whole.timeS.length < 2 ? [] : [spanOver(whole, stretch)]));
  const isShort = sum(wholes.map(({ grid }) => grid.edgesS.length)) <= budget.wholeUpToSteps;
  const spans = wholes
    .flatMap((whole) => (isShort ? [whole] : split(whole, budget.stepsInPiece)))
    .filter(({ log }) => log.sensors.some(hasReadings));
  if (spans.length === 0) {
    throw new UserError('input', 'There is nothing to fit: no stretch has two temperature readings. Use a longer log.');
  }
  const mostPieces = Math.max(3, Math.floor(budget.channels / spans[0].log.sensors.length));
  const chosen = mostInformative(spans, mostPieces, isShort ? budget.wholeUpToSteps : budget.steps);
  const sensors = gatherSensors(chosen.map(({ log }) => log));
  const pieces = chosen.map((span) => ({ ...span, channels: channelsOf(span, sensors) }));
  return { sensors, pieces: pieces.filter(({ channels }) => channels.length > 0) };
}

function hasReadings({ temperatureC }: SensorSeries): boolean {
  return temperatureC.findIndex(Number.isFinite) < temperatureC.findLastIndex(Number.isFinite);
}

function spanOver(log: Log & Followed, stretch: number): Span {
  const { startS, endS } = spanOf(log);
  const suspects = log.suspects?.filter((suspect) => suspect.startS >= startS && suspect.endS <= endS) ?? [];
  const isDrawn = suspects.length > 0 || hasFlow(log);
  return { stretch, log, isEveryday: log.isEveryday ?? false, suspects, isDrawn, grid: timeGrid(log, suspects) };
}

/** Days of use are split where the lowest source has just stopped: the water above it is then even, and easy to guess. */
function split(whole: Span, mostSteps: number): Span[] {
  const { log, grid, stretch, isEveryday } = whole;
  const steps = grid.edgesS.length - 1;
  const count = Math.ceil(steps / mostSteps);
  if (count === 1) return [whole];
  const rowAt = (part: number): number => {
    if (part === count) return log.timeS.length;
    const even = Math.round((part * steps) / count);
    const ahead = grid.powerW[0].subarray(even, even + (isEveryday && part > 0 ? mostSteps / 3 : 0));
    const stop = ahead.findIndex((powerW, step) => powerW === 0 && ahead[step - 1] > 0);
    return rowAtOrAfter(log.timeS, log.timeS[0] + grid.edgesS[even + Math.max(0, stop)]);
  };
  return Array.from({ length: count }, (_, part) => part)
    .filter((part) => rowAt(part + 1) - rowAt(part) >= 2)
    .map((part) => spanOver(sliceLog(log, rowAt(part), rowAt(part + 1)), stretch));
}

/** Takes in turn the span with the most heat from each source and the longest one, within the budget. */
function mostInformative(spans: Span[], mostPieces: number, mostSteps: number): Span[] {
  const rankBy = (merit: (span: Span) => number): Span[] =>
    spans
      .map((span) => ({ span, merit: merit(span) }))
      .filter(({ merit }) => merit > 0)
      .sort((one, other) => other.merit - one.merit)
      .map(({ span }) => span);
  const rankings = [
    ...spans[0].grid.powerW.map((_, source) => rankBy(({ grid }) => overTime(grid, grid.powerW[source]))),
    rankBy(({ log }) => durationS(log)),
  ];
  const chosen = new Set<Span>();
  let steps = 0;
  for (let turn = 0; turn < rankings.length * mostPieces && chosen.size < mostPieces; turn++) {
    const span = rankings[turn % rankings.length].find((candidate) => !chosen.has(candidate));
    if (!span || (chosen.size >= rankings.length && steps + span.grid.edgesS.length > mostSteps)) continue;
    chosen.add(span);
    steps += span.grid.edgesS.length;
  }
  return spans.filter((span) => chosen.has(span));
}

function gatherSensors(logs: Log[]): FitSensor[] {
  const all = logs.flatMap((log) => log.sensors.filter(hasReadings));
  const distinct = all.filter((series, index) => all.findIndex((other) => isSameSensor(series, other)) === index);
  const further = distinct.filter(({ role }) => role === 'tank');
  const room = MOST_SENSORS - (distinct.length - further.length);
  const spread = Array.from({ length: room }, (_, i) => further[Math.round((i * (further.length - 1)) / (room - 1))]);
  return distinct
    .filter((series) => series.role !== 'tank' || spread.includes(series))
    .map((series) => ({
      role: series.role,
      name: series.name,
      heightFraction: series.heightFraction,
      noiseK: probeNoiseK(all.filter((other) => isSameSensor(series, other)).map((other) => other.temperatureC)),
    }));
}

function channelsOf({ log, grid }: Span, sensors: FitSensor[]): ProbeTrace[] {
  return sensors.flatMap((wanted, sensor) => {
    const series = log.sensors.find((candidate) => isSameSensor(candidate, wanted));
    if (!series || !hasReadings(series)) return [];
    const firstC = firstReadingC(log.timeS, series.temperatureC);
    return [{ sensor, firstC, ...binReadings(log.timeS, series.temperatureC, grid.edgesS) }];
  });
}
