import type { Finding, FindingMark } from '../../log/finding.ts';
import { checkOneNode, checkThreeNode, type GateProblem } from '../../model-file/model-checks.ts';
import { CONTROL_STEP_S } from '../../model-file/trace.ts';
import { totalLossWPerK } from '../../tank/parameters.ts';
import { typicalLossWPerK } from '../../tank/typical-tank.ts';
import type { FitSettings, Interval, OneNodeEstimate, ThreeNodeEstimate } from '../result.ts';
import { finding } from './catalogue.ts';
import { inBothUnits, percent } from './wording.ts';

/** What the elements heat, as a share of the tank's water: all that lies above the lower one, and the wall around it. */
const HEATED_SHARE: Interval = [0.6, 0.96];
/** A 240 V element on 208 V gives this share of its rating. */
const POWER_AT_208_V = 0.75;
const LOSS_IN_TYPICAL_LOSSES: Interval = [0.2, 4];
const ABSURD_LOSS_FACTOR = 10;
const WIDE_VOLUME = 0.2;
const WIDE_LOSS = 0.4;

/** One model as the checks see it. */
interface Judged {
  model: NonNullable<Finding['model']>;
  name: string;
  problems: GateProblem[];
  heatedM3: number;
  lossWPerK: number;
  volumeSpreads: number[];
  lossSpread: number;
}

/** Half the interval, as a share of the value. */
const spread = (value: number, [low, high]: Interval): number => (high - low) / 2 / Math.abs(value);

function unphysical({ model, name, problems }: Judged, marks: FindingMark[]): Finding[] {
  if (problems.length === 0) return [];
  const message = `In the ${name} model, ${problems.map((problem) => problem.message).join(', and ')}.`;
  return [finding('unphysical-parameter', message, marks, { model })];
}

function volumeMismatch({ model, name, heatedM3 }: Judged, { volumeM3 }: FitSettings, marks: FindingMark[]): Finding[] {
  const share = heatedM3 / volumeM3;
  if (share <= 0 || (share >= HEATED_SHARE[0] && share <= HEATED_SHARE[1])) return [];
  const suspect =
    share > HEATED_SHARE[1]
      ? `The tank may be larger than stated, or the elements weaker: a 240 V element on 208 V gives ${percent(POWER_AT_208_V)} of its rating.`
      : 'The tank may be smaller than stated, the elements stronger, or the start not uniform.';
  const message = `In the ${name} fit the heated water and the wall around it take as much heat as ${inBothUnits('volume', heatedM3, 0)}, which is ${percent(share)} of the stated volume; 70 to 90% is usual. ${suspect}`;
  return [finding('volume-mismatch', message, marks, { model })];
}

function unusualLoss({ model, name, lossWPerK }: Judged, { volumeM3 }: FitSettings, marks: FindingMark[]): Finding[] {
  const typicalWPerK = typicalLossWPerK(volumeM3);
  const [least, most] = LOSS_IN_TYPICAL_LOSSES.map((multiple) => multiple * typicalWPerK);
  if (lossWPerK <= 0 || (lossWPerK >= least && lossWPerK <= most)) return [];
  const message = `The ${name} model loses ${inBothUnits('conductance', lossWPerK, 1)}, where about ${inBothUnits('conductance', typicalWPerK, 1)} is usual for this size of tank.`;
  const isAbsurd = Math.max(lossWPerK / typicalWPerK, typicalWPerK / lossWPerK) > ABSURD_LOSS_FACTOR;
  return [finding('unusual-loss', message, marks, isAbsurd ? { model, severity: 'fail' } : { model })];
}

function wideIntervals({ model, name, volumeSpreads, lossSpread }: Judged, marks: FindingMark[]): Finding[] {
  const volumeSpread = Math.max(...volumeSpreads);
  const within = (share: number): string => (share < 1 ? `to within ${percent(share)}` : 'very roughly');
  const doubts = [
    ...(volumeSpread > WIDE_VOLUME
      ? [`its ${model === 'oneNode' ? 'volume' : 'volumes'} only ${within(volumeSpread)}`]
      : []),
    ...(lossSpread > WIDE_LOSS ? [`its loss only ${within(lossSpread)}`] : []),
  ];
  if (doubts.length === 0) return [];
  const message = `The ${name} model knows ${doubts.join(', and ')}.`;
  const nextStep = 'Rest for longer with the tank hot: 24 hours gives the best loss.';
  return [finding('wide-interval', message, marks, volumeSpread > WIDE_VOLUME ? { model } : { model, nextStep })];
}

function judge(judged: Judged, settings: FitSettings, marks: FindingMark[]): Finding[] {
  const findings = [
    ...unphysical(judged, marks),
    ...volumeMismatch(judged, settings, marks),
    ...unusualLoss(judged, settings, marks),
    ...(judged.problems.length === 0 ? wideIntervals(judged, marks) : []),
  ];
  if (settings.method !== 'ols') return findings;
  const nextStep = 'Use the refined method: the published regression often does this on a real test.';
  return findings.map((found) => (found.code === 'volume-mismatch' ? found : { ...found, nextStep }));
}

/** `wallShare` is the heat capacity that the layered fit gave to the wall. Too high a power hides there first. */
export function judgeOneNode(
  { parameters, intervals }: OneNodeEstimate,
  settings: FitSettings,
  marks: FindingMark[],
  wallShare = 0,
): Finding[] {
  const judged: Judged = {
    model: 'oneNode',
    name: 'one-node',
    problems: checkOneNode(parameters, settings.volumeM3, CONTROL_STEP_S),
    heatedM3: parameters.V * (1 + wallShare),
    lossWPerK: parameters.U,
    volumeSpreads: [spread(parameters.V, intervals.V)],
    lossSpread: spread(parameters.U, intervals.U),
  };
  return judge(judged, settings, marks);
}

export function judgeThreeNode(
  { parameters, intervals }: ThreeNodeEstimate,
  settings: FitSettings,
  marks: FindingMark[],
  wallShare = 0,
): Finding[] {
  const judged: Judged = {
    model: 'threeNode',
    name: 'three-node',
    problems: checkThreeNode(parameters, settings.volumeM3, CONTROL_STEP_S),
    heatedM3: (parameters.V_m + parameters.V_u) * (1 + wallShare),
    lossWPerK: totalLossWPerK(parameters),
    volumeSpreads: [spread(parameters.V_m, intervals.V_m), spread(parameters.V_u, intervals.V_u)],
    lossSpread: spread(totalLossWPerK(parameters), intervals.UA),
  };
  return judge(judged, settings, marks);
}
