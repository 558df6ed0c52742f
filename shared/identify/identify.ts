import type { Finding } from '../log/finding.ts';
import { onGrid } from '../log/grid.ts';
import type { Log } from '../log/log.ts';
import { MODEL_KEYS, type ModelKey } from '../model-file/model-keys.ts';
import type { ReportProgress } from '../progress.ts';
import { checkRequest } from './check-request.ts';
import { type Estimates, estimateFromLabel, estimatePublished, estimateRefined } from './estimates.ts';
import { findAssumptions } from './findings/assumptions.ts';
import { findDeterminable } from './findings/determinable.ts';
import { poorValidation } from './findings/layered-findings.ts';
import { judgeOneNode, judgeThreeNode } from './findings/plausibility.ts';
import { findTestFaults } from './findings/test-conduct.ts';
import { judgeNodeRun } from './findings/unexplained.ts';
import { findingsFor, gravestFirst, verdictOf } from './findings/verdict.ts';
import { markOf } from './findings/wording.ts';
import { fixedParameters } from './fixed.ts';
import {
  freeRunErrorK,
  type Simulated,
  scoringStepS,
  shareOfRows,
  simulateLayers,
  simulateOneNode,
  simulateThreeNode,
  withCondenserAsElement,
} from './free-run.ts';
import { findMissingCompressor } from './heat-pump/findings.ts';
import { judgeHeaterKind } from './heat-pump/kind.ts';
import { heldOutData } from './held-out.ts';
import { withInflow } from './refined/replay.ts';
import type { FitRequest, FitResult, ModelFit, Score } from './result.ts';
import { type Screening, screenFor } from './screening/screen.ts';

type Simulate = (grid: Log) => Simulated;

/** The importer's word on a fault stands only where the fit has none of its own. */
function withImportFindings(findings: Finding[], { importFindings = [], method }: FitRequest): Finding[] {
  const isSaid = ({ code, marks }: Finding): boolean =>
    findings.some((own) => own.code === code && own.marks?.at(0)?.sensorName === marks?.at(0)?.sensorName);
  return gravestFirst([...findings, ...importFindings.filter((imported) => method !== 'label' && !isSaid(imported))]);
}

function nodeRuns({ oneNode, threeNode }: Estimates): Record<ModelKey, Simulate | null> {
  return {
    oneNode: oneNode && ((grid) => simulateOneNode(oneNode.parameters, grid)),
    threeNode: threeNode && ((grid) => simulateThreeNode(threeNode.parameters, grid)),
  };
}

/** Fits by the request's method, and adds what is wrong with the data and with the numbers. */
function fitAndJudge(screening: Screening, request: FitRequest, report?: ReportProgress): Estimates {
  const { stretches, minutes } = screening;
  const can = findDeterminable(minutes, request);
  const testFaults = findTestFaults(screening, request);
  const restIsShort = testFaults.some(({ code }) => code === 'rest-too-short');
  let estimates: Estimates = { oneNode: null, threeNode: null, findings: [], scored: [] };
  if (request.method === 'ols') estimates = estimatePublished(stretches, request, can, restIsShort);
  else if (can.layered) estimates = estimateRefined(screening, request, can, report);

  const { oneNode, threeNode, layered } = estimates;
  const marks = stretches.map(markOf);
  // A test's fit expects no wall, so one that it finds may be a wrong power. Days of use are fitted with a wall.
  const wallShare = stretches.some(({ isEveryday }) => isEveryday) ? 0 : layered?.parameters.wallShare;
  // Without buoyancy a node model drifts over days of draws, however good it is. The layered fit is the judge there.
  const undrawn = stretches.filter(({ isEveryday, compressorW }) => !(isEveryday || compressorW) || !layered);
  const grids = undrawn.map((stretch) => onGrid(withInflow(stretch, layered?.parameters), scoringStepS(request)));
  const runs = nodeRuns(estimates);
  const misfits = MODEL_KEYS.flatMap((model) => (runs[model] ? judgeNodeRun(model, grids, runs[model], marks) : []));
  // Where the data has already failed a model, doubts about its numbers would only point at the wrong cause.
  const isFailedByData = (model: ModelKey): boolean =>
    verdictOf(findingsFor(model, [...screening.findings, ...testFaults])) === 'fail';
  const isNews = ({ severity, model = 'threeNode' }: Finding): boolean => severity === 'fail' || !isFailedByData(model);
  const findings = [
    ...can.findings,
    ...screening.findings,
    ...testFaults.filter(({ code, model = 'oneNode' }) => can[model] || code === 'rest-too-short'),
    ...(oneNode ? judgeOneNode(oneNode, request, marks, wallShare) : []).filter(isNews),
    ...(threeNode ? judgeThreeNode(threeNode, request, marks, wallShare) : []).filter(isNews),
    ...misfits.filter(({ model = 'threeNode' }) => !isFailedByData(model)),
    ...estimates.findings,
    ...findAssumptions(stretches, request),
  ];
  return { ...estimates, findings };
}

/**
 * Screens the logs, fits both control models and judges them. Poor data is no error: a model that it cannot
 * determine is null, and a finding says why.
 */
export function identify(request: FitRequest, report?: ReportProgress): FitResult {
  checkRequest(request);
  report?.({ fraction: 0, label: 'Checking the data' });
  const { method } = request;
  const kind = judgeHeaterKind(request);
  if (kind.refusals.length > 0)
    return { method, oneNode: null, threeNode: null, findings: kind.refusals, stretches: [] };
  const screening = screenFor(request, request.logs, kind.heatPump);
  const marks = screening.stretches.map(markOf);
  const estimates =
    method === 'label' ? estimateFromLabel(screening.stretches, request) : fitAndJudge(screening, request, report);
  const { oneNode, threeNode, layered, draws, heatPump, scored, startOf } = estimates;

  const heldOut = heldOutData(request, layered?.parameters);
  const validate = (simulate: Simulate): Pick<Score, 'validationRmseK' | 'validationShare'> =>
    heldOut ? { validationRmseK: freeRunErrorK(heldOut.grids, simulate), validationShare: heldOut.share } : {};
  const validated = layered && {
    ...layered,
    ...validate((grid) => simulateLayers(layered.parameters, grid, startOf?.(grid))),
  };
  const doubts = validated && heldOut && method !== 'label' ? poorValidation(validated, heldOut.hasDraws, marks) : [];
  const findings = withImportFindings(
    [
      ...estimates.findings,
      ...(heldOut?.findings ?? []),
      ...doubts,
      ...(kind.heatPump ? [] : findMissingCompressor(request.logs)),
    ],
    request,
  );
  const grids = scored.map((stretch) => onGrid(stretch, scoringStepS(request)));
  const runs = nodeRuns(estimates);
  const quality = (
    model: ModelKey,
    simulate: Simulate,
  ): Omit<ModelFit<unknown, string>, 'parameters' | 'intervals'> => {
    const relevant = findingsFor(model, findings);
    const asNodes = (grid: Log): Simulated => simulate(withCondenserAsElement(grid, heatPump));
    return {
      rmseK: freeRunErrorK(grids, asNodes),
      fittedShare: shareOfRows(scored, request.logs),
      ...validate(asNodes),
      verdict: verdictOf(relevant),
      findings: relevant,
    };
  };
  const fixed = fixedParameters(request);
  const ofTank = findings.filter(({ model }) => !model);
  return {
    method,
    oneNode: oneNode && runs.oneNode && { ...oneNode, ...quality('oneNode', runs.oneNode) },
    threeNode: threeNode && runs.threeNode && { ...threeNode, ...quality('threeNode', runs.threeNode) },
    ...(validated && { layered: validated }),
    ...(draws && { draws }),
    ...(heatPump && { heatPump: { ...heatPump, verdict: verdictOf(ofTank) } }),
    ...(fixed.length > 0 && { fixed }),
    findings: heatPump ? ofTank : findings,
    stretches: marks,
  };
}
