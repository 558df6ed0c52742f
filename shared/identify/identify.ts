import type { Finding } from '../log/finding.ts';
import { onGrid } from '../log/grid.ts';
import { type Log, withRows } from '../log/log.ts';
import type { Stretch } from '../log/stretches.ts';
import type { ReportProgress } from '../progress.ts';
import { totalLossWPerK } from '../tank/parameters.ts';
import { checkRequest } from './check-request.ts';
import { findAssumptions } from './findings/assumptions.ts';
import { finding } from './findings/catalogue.ts';
import { type Determinable, findDeterminable } from './findings/determinable.ts';
import { judgeFixed } from './findings/fixed-values.ts';
import { judgeLayered, poorValidation } from './findings/layered-findings.ts';
import { judgeOneNode, judgeThreeNode } from './findings/plausibility.ts';
import { findTestFaults } from './findings/test-conduct.ts';
import { judgeNodeRun, judgeUnseenHeat } from './findings/unexplained.ts';
import { findingsFor, gravestFirst, verdictOf } from './findings/verdict.ts';
import { markOf } from './findings/wording.ts';
import { fixedParameters, withFixedFreed } from './fixed.ts';
import {
  freeRunErrorK,
  type Simulated,
  scoringStepS,
  simulateLayers,
  simulateOneNode,
  simulateThreeNode,
} from './free-run.ts';
import { fitPublishedOneNode, fitPublishedThreeNode } from './published/fit-published.ts';
import { fitRefined } from './refined/fit-refined.ts';
import type { FitRequest, FitResult, LayeredFit, ModelFit, OneNodeEstimate, ThreeNodeEstimate } from './result.ts';
import { screenLogs } from './screening/screen.ts';

/** What either method hands back. */
interface Estimates {
  oneNode: OneNodeEstimate | null;
  threeNode: ThreeNodeEstimate | null;
  layered?: LayeredFit;
  findings: Finding[];
}

function estimatePublished(grids: Stretch[], request: FitRequest, can: Determinable, restIsShort: boolean): Estimates {
  const stepS = scoringStepS(request);
  const oneNode = can.oneNode ? fitPublishedOneNode(grids, stepS) : null;
  const threeNode = can.threeNode ? fitPublishedThreeNode(grids, stepS, request) : null;
  // After too short a rest the regression's loss is rounding noise, and a negative one is no result.
  const estimates: Estimates = {
    oneNode: restIsShort && oneNode && oneNode.parameters.U <= 0 ? null : oneNode,
    threeNode: restIsShort && threeNode && totalLossWPerK(threeNode.parameters) <= 0 ? null : threeNode,
    findings: [],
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

function estimateRefined(
  stretches: Stretch[],
  request: FitRequest,
  can: Determinable,
  report?: ReportProgress,
): Estimates {
  const fit = fitRefined(stretches, request, report);
  const [oneNode, threeNode] = [can.oneNode ? fit.oneNode : null, can.threeNode ? fit.threeNode : null];
  const reasons = (['oneNode', 'threeNode'] as const).flatMap((model) => {
    const reason = can[model] && fit.undetermined[model];
    return reason ? [finding(reason.code, reason.message, stretches.map(markOf), { model })] : [];
  });
  const { layered: parameters, rmseK, noiseK, loss, correlations } = fit;
  const marks = stretches.map(markOf);
  const runs = fit.runs.map(({ stretch, ...run }) => ({
    log: withRows(request.logs.slice(0, stretches[stretch].logIndex)).length,
    ...run,
  }));
  const fixed = fixedParameters(request);
  return {
    oneNode,
    threeNode,
    layered: { parameters, rmseK, runs, noiseK, lossInterval: loss.interval, correlations },
    findings: [
      ...reasons,
      ...judgeUnseenHeat(fit.hottestC, stretches, marks),
      ...(fixed.length > 0
        ? judgeFixed(fixed, fit, fitRefined(stretches, withFixedFreed(request), report), marks)
        : []),
      ...judgeLayered({ ...fit, oneNode, threeNode }, stretches),
    ],
  };
}

/** The importer's word on a fault stands only where the fit has none of its own. */
function withImportFindings(findings: Finding[], { importFindings = [] }: FitRequest): Finding[] {
  const isSaid = ({ code, marks }: Finding): boolean =>
    findings.some((own) => own.code === code && own.marks?.at(0)?.sensorName === marks?.at(0)?.sensorName);
  return gravestFirst([...findings, ...importFindings.filter((imported) => !isSaid(imported))]);
}

/** A span that is held out of a fitted log is excluded there, so it is not the same. */
function hasSameReadings(fitted: Log, heldOut: Log): boolean {
  const [first, second] = [fitted, heldOut].map(({ sensors }) => sensors.at(0)?.temperatureC ?? new Float64Array());
  return (
    fitted.exclusions.length === 0 &&
    first.length === second.length &&
    first.every((valueC, row) => Object.is(valueC, second[row]))
  );
}

function heldOutData(request: FitRequest, findings: Finding[]): { grids: Log[]; hasDraws: boolean } | undefined {
  if (!request.validationLogs?.length) return undefined;
  const screening = screenLogs(request.validationLogs, request.volumeM3);
  const faults = screening.findings.filter(({ severity }) => severity === 'fail').map(({ message }) => message);
  if (screening.stretches.length === 0) faults.push('The held-out log has no unbroken stretch to score.');
  if (request.validationLogs.some((held) => request.logs.some((log) => hasSameReadings(log, held)))) {
    faults.push('A held-out log is also among the fitted ones, so its score is no test.');
  }
  if (faults.length > 0) findings.push(finding('validation-unusable', faults.join(' '), []));
  return {
    grids: screening.stretches.map((stretch) => onGrid(stretch, scoringStepS(request))),
    hasDraws: screening.findings.some(({ code }) => code === 'metered-draw' || code === 'unmetered-draw'),
  };
}

/**
 * Screens the logs, fits both control models and judges them. Poor data is no error: a model that it cannot
 * determine is null, and a finding says why.
 */
export function identify(request: FitRequest, report?: ReportProgress): FitResult {
  checkRequest(request);
  report?.({ fraction: 0, label: 'Checking the data' });
  const screening = screenLogs(request.logs, request.volumeM3);
  const { stretches, minutes } = screening;
  const can = findDeterminable(minutes, request);
  const testFaults = findTestFaults(screening, request);
  const grids = stretches.map((stretch) => onGrid(stretch, scoringStepS(request)));

  let estimates: Estimates = { oneNode: null, threeNode: null, findings: [] };
  if (request.method === 'ols') {
    estimates = estimatePublished(
      grids,
      request,
      can,
      testFaults.some(({ code }) => code === 'rest-too-short'),
    );
  } else if (can.layered) {
    estimates = estimateRefined(stretches, request, can, report);
  }

  const { oneNode, threeNode, layered } = estimates;
  const marks = stretches.map(markOf);
  const wallShare = layered?.parameters.wallShare;
  const misfits = [
    ...(oneNode ? judgeNodeRun('oneNode', grids, (grid) => simulateOneNode(oneNode.parameters, grid), marks) : []),
    ...(threeNode
      ? judgeNodeRun('threeNode', grids, (grid) => simulateThreeNode(threeNode.parameters, grid), marks)
      : []),
  ];
  // Where the data has already failed a model, doubts about its numbers would only point at the wrong cause.
  const isFailedByData = (model: 'oneNode' | 'threeNode'): boolean =>
    verdictOf(findingsFor(model, [...screening.findings, ...testFaults])) === 'fail';
  const isNews = ({ severity, model = 'threeNode' }: Finding): boolean => severity === 'fail' || !isFailedByData(model);
  const own = [
    ...can.findings,
    ...screening.findings,
    ...testFaults.filter(({ code, model = 'oneNode' }) => can[model] || code === 'rest-too-short'),
    ...(oneNode ? judgeOneNode(oneNode, request, marks, wallShare) : []).filter(isNews),
    ...(threeNode ? judgeThreeNode(threeNode, request, marks, wallShare) : []).filter(isNews),
    ...misfits.filter(({ model = 'threeNode' }) => !isFailedByData(model)),
    ...estimates.findings,
    ...findAssumptions(stretches, request),
  ];
  const fixed = fixedParameters(request);
  const heldOut = heldOutData(request, own);
  const validate = (simulate: (grid: Log) => Simulated): Pick<LayeredFit, 'validationRmseK'> =>
    heldOut ? { validationRmseK: freeRunErrorK(heldOut.grids, simulate) } : {};
  const validated = layered && { ...layered, ...validate((grid) => simulateLayers(layered.parameters, grid)) };
  const doubts = validated && heldOut ? poorValidation(validated, heldOut.hasDraws, marks) : [];
  const findings = withImportFindings([...own, ...doubts], request);
  const quality = (
    model: 'oneNode' | 'threeNode',
    simulate: (grid: Log) => Simulated,
  ): Omit<ModelFit<unknown, string>, 'parameters' | 'intervals'> => {
    const relevant = findingsFor(model, findings);
    return {
      rmseK: freeRunErrorK(grids, simulate),
      ...validate(simulate),
      verdict: verdictOf(relevant),
      findings: relevant,
    };
  };
  return {
    method: request.method,
    oneNode: oneNode && { ...oneNode, ...quality('oneNode', (grid) => simulateOneNode(oneNode.parameters, grid)) },
    threeNode: threeNode && {
      ...threeNode,
      ...quality('threeNode', (grid) => simulateThreeNode(threeNode.parameters, grid)),
    },
    ...(validated && { layered: validated }),
    ...(fixed.length > 0 && { fixed }),
    findings,
    stretches: marks,
  };
}
