import { UserError } from '../../errors.ts';
import { durationS, type Log, rowAtOrAfter, type SensorSeries, sliceLog } from '../../log/log.ts';
import { DAY_S } from '../../time.ts';
import { type BinnedReadings, binReadings, firstReadingC, isSameSensor, probeNoiseK } from './readings.ts';
import { energyJ, type TimeGrid, timeGrid } from './time-grid.ts';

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
  firstRow: number;
  log: Log;
  grid: TimeGrid;
  channels: ProbeTrace[];
}

export interface FitData {
  sensors: FitSensor[];
  /** In the order of the stretches. */
  pieces: Piece[];
}

/** These bound the cost of a fit, however long the logs are. */
const MOST_SENSORS = 16;
const MOST_STEPS_IN_PIECE = 800;
const MOST_STEPS = 2400;
const MOST_CHANNELS = 36;
const LONGEST_SPAN_S = 5 * 365 * DAY_S;

type Span = Omit<Piece, 'channels'>;

export function prepareData(stretches: Log[]): FitData {
  if (stretches.reduce((total, stretch) => total + durationS(stretch), 0) > LONGEST_SPAN_S) {
    throw new UserError('input', 'The logs span more than five years. Check the unit of the time column.');
  }
  const spans = stretches.flatMap(splitStretch).filter(({ log }) => log.sensors.some(hasReadings));
  if (spans.length === 0) {
    throw new UserError('input', 'There is nothing to fit: no stretch has two temperature readings. Use a longer log.');
  }
  const mostPieces = Math.max(3, Math.floor(MOST_CHANNELS / spans[0].log.sensors.length));
  const chosen = mostInformative(spans, mostPieces);
  const sensors = gatherSensors(chosen.map(({ log }) => log));
  const pieces = chosen.map((span) => ({ ...span, channels: channelsOf(span, sensors) }));
  return { sensors, pieces: pieces.filter(({ channels }) => channels.length > 0) };
}

function hasReadings({ temperatureC }: SensorSeries): boolean {
  return temperatureC.findIndex(Number.isFinite) < temperatureC.findLastIndex(Number.isFinite);
}

function splitStretch(whole: Log, stretch: number): Span[] {
  if (whole.timeS.length < 2) return [];
  const grid = timeGrid(whole);
  const steps = grid.edgesS.length - 1;
  const count = Math.ceil(steps / MOST_STEPS_IN_PIECE);
  if (count === 1) return [{ stretch, firstRow: 0, log: whole, grid }];
  const rowAt = (part: number): number =>
    part === count
      ? whole.timeS.length
      : rowAtOrAfter(whole.timeS, whole.timeS[0] + grid.edgesS[Math.round((part * steps) / count)]);
  return Array.from({ length: count }, (_, part) => part)
    .filter((part) => rowAt(part + 1) - rowAt(part) >= 2)
    .map((part) => {
      const log = sliceLog(whole, rowAt(part), rowAt(part + 1));
      return { stretch, firstRow: rowAt(part), log, grid: timeGrid(log) };
    });
}

/** Takes in turn the span with the most lower heat, the most upper heat and the longest time, within the budget. */
function mostInformative(spans: Span[], mostPieces: number): Span[] {
  const rankBy = (merit: (span: Span) => number): Span[] =>
    spans
      .map((span) => ({ span, merit: merit(span) }))
      .filter(({ merit }) => merit > 0)
      .sort((one, other) => other.merit - one.merit)
      .map(({ span }) => span);
  const rankings = [
    rankBy(({ grid }) => energyJ(grid, grid.powerLowerW)),
    rankBy(({ grid }) => energyJ(grid, grid.powerUpperW)),
    rankBy(({ log }) => durationS(log)),
  ];
  const chosen = new Set<Span>();
  let steps = 0;
  for (let turn = 0; turn < rankings.length * mostPieces && chosen.size < mostPieces; turn++) {
    const span = rankings[turn % rankings.length].find((candidate) => !chosen.has(candidate));
    if (!span || (chosen.size >= rankings.length && steps + span.grid.edgesS.length > MOST_STEPS)) continue;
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
