import { type DisplayUnits, formatDuration } from '../tank/display.ts';
import { halfWidthOf, QUANTITIES, type Quantity, type QuantityEstimate } from './estimates.ts';
import type { LiveIn, LiveInFit } from './live-in.ts';
import type { RefitCause, RefitRecord } from './record.ts';

export const QUANTITY_NAMES: Record<Quantity, string> = {
  V_m: 'Middle volume',
  V_u: 'Upper volume',
  V: 'Heated volume',
  UA: 'Heat loss',
};

/** Such as "92.4 L ±9%". */
export function estimateText(name: Quantity, estimate: QuantityEstimate, units: DisplayUnits): string {
  const value =
    name === 'UA' ? units.conductance.format(estimate.value) : units.litres.format(1000 * estimate.value, 1);
  return `${value} ±${Math.round(100 * halfWidthOf(estimate))}%`;
}

export function liveInFitText({ loggedS, estimates, refusal }: LiveInFit, units: DisplayUnits): string {
  const figures = QUANTITIES.flatMap((name) =>
    estimates[name] ? [`${QUANTITY_NAMES[name].toLowerCase()} ${estimateText(name, estimates[name], units)}`] : [],
  );
  return `After ${formatDuration(loggedS)}: ${refusal === null ? `${figures.join(', ')}.` : `no model yet. ${refusal}`}`;
}

export function liveInText({ state, loggedS, fits }: LiveIn): string {
  const lasted = formatDuration(loggedS);
  return {
    running: `The live-in test has run for ${lasted}. The household has hot water throughout.`,
    finished: `The live-in test finished after ${lasted}.`,
    stopped: `The live-in test was stopped after ${lasted}.`,
    failed: `The live-in test found no usable model in ${lasted}. ${fits.at(-1)?.refusal ?? ''}`,
  }[state];
}

const SUBJECTS: Record<RefitCause, string> = {
  'live-in': "The controller's own fit",
  drift: 'The refit after the drift',
  age: 'The weekly refit',
  asked: 'The refit that was asked for',
};

/** Metric, as the controller's events are. */
export function refitText({ cause, state, modelId, refusal, trial }: RefitRecord): string {
  const scores = trial
    ? ` On ${formatDuration(trial.scoredS)} of later readings it was off by ${trial.newK.toFixed(2)} K, and the model before it by ${trial.activeK.toFixed(2)} K.`
    : '';
  const outcome = {
    refused: `gave no usable model. ${refusal}`,
    'on-trial': 'is on trial: it must predict the next day better than the active model does.',
    'no-better': `did not prove better, so the active model stays.${scores}`,
    waiting: `is ready, and waits for you to accept it.${scores}`,
    activated: `was made active as model ${modelId}.${scores}`,
    overtaken: 'was set aside, since the active model changed meanwhile.',
  }[state];
  return `${SUBJECTS[cause]} ${outcome}`;
}
