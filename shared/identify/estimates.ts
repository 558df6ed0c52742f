import type { Finding } from '../log/finding.ts';
import { onGrid } from '../log/grid.ts';
import { type Log, sliceLog, withRows } from '../log/log.ts';
import type { Stretch } from '../log/stretches.ts';
import type { ReportProgress } from '../progress.ts';
import { totalLossWPerK } from '../tank/parameters.ts';
import { dailyUse } from './daily-use.ts';
import { finding } from './findings/catalogue.ts';
import type { Determinable } from './findings/determinable.ts';
import { describeDraws } from './findings/draws.ts';
import { judgeFixed } from './findings/fixed-values.ts';
import { judgeLayered } from './findings/layered-findings.ts';
import { judgeUnseenHeat } from './findings/unexplained.ts';
import { markOf } from './findings/wording.ts';
import { fixedParameters, withFixedFreed } from './fixed.ts';
import { freeRunErrorK, scoringStepS, shareOfRows, simulateLayers } from './free-run.ts';
import { judgeHeatPump } from './heat-pump/findings.ts';
import { labelEstimates } from './label.ts';
import { fitPublishedOneNode, fitPublishedThreeNode } from './published/fit-published.ts';
import { fitRefined } from './refined/fit-refined.ts';
import { likeStart } from './refined/like-start.ts';
import { rowsOfRun, withInflow } from './refined/replay.ts';
import type {
  DailyUse,
  FitRequest,
  HeatPumpEstimate,
  LayeredFit,
  OneNodeEstimate,
  ThreeNodeEstimate,
} from './result.ts';
import type { Screening } from './screening/screen.ts';

/** What each method hands back. */
export interface Estimates {
  oneNode: OneNodeEstimate | null;
  threeNode: ThreeNodeEstimate | null;
  layered?: LayeredFit;
  draws?: DailyUse;
  heatPump?: HeatPumpEstimate;
  findings: Finding[];
  /** The data that the errors are of, with the flow that drives the models. */
  scored: Stretch[];
  /** The layers that a prediction of `grid` starts from, where more is known than its first readings. */
  startOf?(grid: Log): Float64Array | undefined;
}

export function estimatePublished(
  stretches: Stretch[],
  request: FitRequest,
  can: Determinable,
  restIsShort: boolean,
): Estimates {
  const stepS = scoringStepS(request);
  const grids = stretches.map((stretch) => onGrid(stretch, stepS));
  const oneNode = can.oneNode ? fitPublishedOneNode(grids, stepS) : null;
  const threeNode = can.threeNode ? fitPublishedThreeNode(grids, stepS, request) : null;
  // After too short a rest the regression's loss is rounding noise, and a negative one is no result.
  const estimates: Estimates = {
    oneNode: restIsShort && oneNode && oneNode.parameters.U <= 0 ? null : oneNode,
    threeNode: restIsShort && threeNode && totalLossWPerK(threeNode.parameters) <= 0 ? null : threeNode,
    findings: [],
    scored: stretches,
  };
  for (const [model, name] of [
    ['oneNode', 'one-node'],
    ['threeNode', 'three-node'],
  ] as const) {
    if (!can[model] || estimates[model]) continue;
    const message = `At a step of ${stepS} s the readings vary too little, or too much alike, to determine the ${name} model.`;
    estimates.findings.push(finding('undetermined', message, grids.map(markOf), { model }));
  }
  return estimates;
}

/** Nothing is fitted: the data only score the label's tank. */
export function estimateFromLabel(stretches: Stretch[], request: FitRequest): Estimates {
  const { oneNode, threeNode, layered, findings } = labelEstimates(request.volumeM3);
  const scored = stretches.map((stretch) => withInflow(stretch, layered.parameters));
  const rmseK = freeRunErrorK(scored, (stretch) => simulateLayers(layered.parameters, stretch));
  return {
    oneNode,
    threeNode,
    layered: { ...layered, rmseK, fittedShare: shareOfRows(scored, request.logs) },
    findings,
    scored,
  };
}

export function estimateRefined(
  screening: Screening,
  request: FitRequest,
  can: Determinable,
  report?: ReportProgress,
): Estimates {
  const { stretches } = screening;
  const fit = fitRefined(stretches, request, report);
  const [oneNode, threeNode] = [can.oneNode ? fit.oneNode : null, can.threeNode ? fit.threeNode : null];
  const marks = stretches.map(markOf);
  const reasons = (['oneNode', 'threeNode'] as const).flatMap((model) => {
    const reason = can[model] && fit.undetermined[model];
    return reason ? [finding(reason.code, reason.message, marks, { model })] : [];
  });
  const { layered: parameters, rmseK, noiseK, loss, correlations } = fit;
  const runs = fit.runs.map(({ stretch, ...run }) => ({
    log: withRows(request.logs.slice(0, stretches[stretch].logIndex)).length,
    ...run,
  }));
  const scored = fit.runs.flatMap((run) => {
    const stretch = stretches[run.stretch];
    const rows = rowsOfRun(stretch, run);
    return rows ? [withInflow({ ...stretch, ...sliceLog(stretch, rows.from, rows.to) }, parameters, [run])] : [];
  });
  const fittedShare = shareOfRows(scored, request.logs);
  const isEveryday = stretches.some((stretch) => stretch.isEveryday);
  const lostDraws = !isEveryday && screening.findings.some(({ code }) => code === 'unmetered-draw');
  const draws = lostDraws ? undefined : dailyUse(stretches, scored, parameters);
  const fixed = fixedParameters(request);
  return {
    oneNode,
    threeNode,
    layered: { parameters, rmseK, fittedShare, runs, noiseK, lossInterval: loss.interval, correlations },
    draws,
    heatPump: fit.heatPump,
    findings: [
      ...(parameters.heatPump ? judgeHeatPump(fit.heatPump, stretches) : []),
      ...reasons,
      ...judgeUnseenHeat(fit.hottestC, stretches, marks),
      ...(fixed.length > 0
        ? judgeFixed(fixed, fit, fitRefined(stretches, withFixedFreed(request), report), marks)
        : []),
      ...judgeLayered({ ...fit, oneNode, threeNode }, stretches),
      ...describeDraws(stretches, fit, draws, request),
    ],
    scored,
    startOf: isEveryday ? (grid) => likeStart(parameters, stretches, fit.traces, grid) : undefined,
  };
}
