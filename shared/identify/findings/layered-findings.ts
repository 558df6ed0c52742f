import type { Finding, FindingMark } from '../../log/finding.ts';
import type { Stretch } from '../../log/stretches.ts';
import type { RefinedFit } from '../refined/refined-fit.ts';
import { BOUNDED_NAMES, type LayeredFit } from '../result.ts';
import { finding } from './catalogue.ts';
import { inBothUnits, markOf, percent } from './wording.ts';

/** A front that passes a probe a minute early misses by tens of kelvins, so days of draws never fit as a test does. */
const POOR_FIT_K = { test: 0.3, drawn: 2 };
const POOR_FIT_IN_NOISES = 3;
/** With an error this large the tank is not the kind that the model describes. */
const FAILED_FIT_K = { test: 2.5, drawn: 4 };
const POOR_VALIDATION_K = 1.5;
const MARKED_S = 1800;

/** The half hour around the largest residual. */
function worstSpan({ traces }: RefinedFit, stretches: Stretch[]): FindingMark[] {
  let worstK = 0;
  let marks: FindingMark[] = [];
  stretches.forEach((stretch, index) => {
    const { logIndex, startS, endS } = markOf(stretch);
    traces[index].residualK.forEach((residualK, column) => {
      let worstRow = -1;
      for (let row = 0; row < residualK.length; row++) {
        if (!(Math.abs(residualK[row]) > worstK)) continue;
        worstK = Math.abs(residualK[row]);
        worstRow = row;
      }
      if (worstRow < 0) return;
      const atS = stretch.timeS[worstRow];
      const span = { startS: Math.max(startS, atS - MARKED_S / 2), endS: Math.min(endS, atS + MARKED_S / 2) };
      marks = [{ logIndex, ...span, sensorName: stretch.sensors[column].name }];
    });
  });
  return marks;
}

function poorFit(fit: RefinedFit, stretches: Stretch[]): Finding[] {
  const kind = fit.layered.inletC === undefined && !fit.heatPump ? 'test' : 'drawn';
  if (fit.rmseK <= Math.max(POOR_FIT_K[kind], POOR_FIT_IN_NOISES * fit.noiseK)) return [];
  const message = `The layered model misses the readings by ${inBothUnits('difference', fit.rmseK, 2)}, well above the probes' noise of ${inBothUnits('difference', fit.noiseK, 2)}.`;
  return [
    finding('poor-fit', message, worstSpan(fit, stretches), fit.rmseK > FAILED_FIT_K[kind] ? { severity: 'fail' } : {}),
  ];
}

/** A held-out run starts from a guessed profile, so it may miss by several times as much as the fit without fault. */
export function poorValidation(
  { rmseK, validationRmseK }: LayeredFit,
  hasDraws: boolean,
  marks: FindingMark[],
): Finding[] {
  if (!validationRmseK || rmseK === null || validationRmseK <= Math.max(POOR_VALIDATION_K, 5 * rmseK)) return [];
  const message = `The layered model misses the held-out readings by ${inBothUnits('difference', validationRmseK, 2)}, against ${inBothUnits('difference', rmseK, 2)} where it was fitted.`;
  if (hasDraws) {
    const nextStep =
      'A draw leaves cold water at a height that the probes cannot tell. For a fair score, hold out a log without draws.';
    return [finding('poor-fit', message, marks, { severity: 'info', nextStep })];
  }
  return [
    finding('poor-fit', message, marks, {
      nextStep: 'Check that the held-out log is of this tank, with the same probes.',
    }),
  ];
}

/** A cap's share barely shows in the data, and comes to rest at an end of its range without harm. */
function atBounds({ atBounds }: RefinedFit, marks: FindingMark[]): Finding[] {
  return atBounds
    .filter(({ name, setByUser }) => setByUser || !name.endsWith('CapShare'))
    .map(({ name, side, setByUser }) => {
      const limit = setByUser ? `the ${side} bound that you set` : `its ${side} limit`;
      const message = `The fit pushed ${BOUNDED_NAMES[name]} to ${limit}, so the data asks for a value beyond it.`;
      return finding('parameter-at-bound', message, marks);
    });
}

function lossFindings({ loss, oneNode, threeNode, heatPump }: RefinedFit, marks: FindingMark[]): Finding[] {
  const conductance = (wattsPerK: number): string => inBothUnits('conductance', wattsPerK, 2);
  if (loss.leansOnPrior) {
    const message = `The data says little about the loss, so it leans on what is usual for this size of tank: ${conductance(loss.prior.UA)}.`;
    return oneNode || heatPump ? [finding('assumed-loss', message, marks)] : [];
  }
  const message = `The whole tank's loss can still be told: ${conductance(loss.UA)}, to within ${percent(loss.halfWidth)}.`;
  return threeNode || heatPump ? [] : [finding('loss-only', message, marks, { model: 'threeNode' })];
}

export function judgeLayered(fit: RefinedFit, stretches: Stretch[]): Finding[] {
  const marks = stretches.map(markOf);
  const partly = `The logs are long, so only the most telling ${percent(fit.fittedShare)} of them was fitted.`;
  return [
    ...poorFit(fit, stretches),
    ...(fit.oneNode ? atBounds(fit, marks) : []),
    ...lossFindings(fit, marks),
    ...(fit.fittedShare < 0.95 ? [finding('partly-fitted', partly, marks)] : []),
  ];
}
