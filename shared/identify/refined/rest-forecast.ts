import type { Log } from '../../log/log.ts';
import { HOUR_S } from '../../time.ts';
import type { FitSettings } from '../result.ts';
import { describeFit } from './fit-refined.ts';
import { Uncertainty } from './intervals.ts';
import { LayeredProblem } from './layered-problem.ts';
import { type Piece, prepareData } from './pieces.ts';
import type { RefinedFit } from './refined-fit.ts';
import { type SolvedProblem, solveTest } from './search.ts';
import { LONGEST_STEP_S } from './time-grid.ts';

export interface RestOutlook {
  moreRestS: number;
  /** Half the width of UA's 95% interval, as a share of UA. */
  halfWidth: number;
}

export interface RestForecast {
  fit: RefinedFit;
  /** 0 once the wanted accuracy is reached; null where two more days would not reach it. */
  moreRestS: number | null;
  /** The half-width expected after each further length of rest, starting with none. It never widens. */
  outlook: RestOutlook[];
}

const HORIZONS_S = [0.5, 1, 2, 4, 6, 9, 12, 18, 24, 36, 48].map((hours) => hours * HOUR_S);

/**
 * Fits the data so far, then asks how narrow UA's interval would be if the last stretch rested on and the sensors
 * followed the model as well as they have. `wantedHalfWidth` is a share of UA, such as 0.2.
 */
export function forecastRest(stretches: Log[], settings: FitSettings, wantedHalfWidth: number): RestForecast {
  const solved = solveTest(prepareData(stretches), settings);
  const fit = describeFit(stretches, solved);
  const outlook = [{ moreRestS: 0, halfWidth: fit.loss.halfWidth }];
  for (const moreRestS of HORIZONS_S) {
    const halfWidth = Math.min(outlook[outlook.length - 1].halfWidth, halfWidthAfter(solved, moreRestS));
    outlook.push({ moreRestS, halfWidth });
  }
  return { fit, outlook, moreRestS: restNeededS(outlook, wantedHalfWidth) };
}

function restNeededS(outlook: RestOutlook[], wantedHalfWidth: number): number | null {
  const reached = outlook.findIndex(({ halfWidth }) => halfWidth <= wantedHalfWidth);
  if (reached <= 0) return reached === 0 ? 0 : null;
  const [before, after] = [outlook[reached - 1], outlook[reached]];
  const share = (before.halfWidth - wantedHalfWidth) / (before.halfWidth - after.halfWidth);
  return Math.ceil(before.moreRestS + share * (after.moreRestS - before.moreRestS));
}

function halfWidthAfter({ problem, point }: SolvedProblem, moreRestS: number): number {
  const { data, settings, sensorPositions } = problem;
  const pieces = data.pieces.with(-1, withMoreRest(data.pieces[data.pieces.length - 1], moreRestS));
  const longer = new LayeredProblem({ ...data, pieces }, settings, sensorPositions);
  longer.expectErrors(problem.errorsK);
  return new Uncertainty(longer, point).loss().halfWidth;
}

/** A covariance depends on when readings are taken and not on their values, so the last ones are repeated. */
function withMoreRest(piece: Piece, moreRestS: number): Piece {
  const { edgesS, powerW, ambientC, flowLMin, inletC } = piece.grid;
  const added = Array.from({ length: moreRestS / LONGEST_STEP_S }, (_, index) => index);
  const repeat = (value: number): number[] => added.map(() => value);
  const steps = ambientC.length;
  return {
    ...piece,
    grid: {
      edgesS: Float64Array.from([...edgesS, ...added.map((index) => edgesS[steps] + (index + 1) * LONGEST_STEP_S)]),
      powerW: powerW.map((sourceW) => Float64Array.from([...sourceW, ...repeat(0)])),
      flowLMin: Float64Array.from([...flowLMin, ...repeat(0)]),
      inletC: inletC && Float64Array.from([...inletC, ...repeat(inletC[steps - 1])]),
      ambientC: Float64Array.from([...ambientC, ...repeat(ambientC[steps - 1])]),
    },
    channels: piece.channels.map((channel) => ({
      ...channel,
      step: [...channel.step, ...added.map((index) => steps + index)],
      share: [...channel.share, ...repeat(0.5)],
      meanC: [...channel.meanC, ...repeat(channel.meanC[channel.meanC.length - 1])],
    })),
  };
}
