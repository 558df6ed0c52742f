import type { Finding, FindingMark } from '../../log/finding.ts';
import type { Stretch } from '../../log/stretches.ts';
import type { RefinedFit } from '../refined/refined-fit.ts';
import type { DailyUse, FitSettings } from '../result.ts';
import { meteredDraws } from '../screening/everyday.ts';
import { finding } from './catalogue.ts';
import { inBothUnits } from './wording.ts';

/** Smaller draws would only crowd the plot. */
const MARKED_DRAW_L = 5;

function inletSentence(stretches: Stretch[], { layered }: RefinedFit, settings: FitSettings): string {
  if (layered.inletC === undefined) return '';
  const read = stretches.every(({ inletC }) => inletC) ? 'measured at' : 'fitted at';
  return ` The cold water was ${settings.inletC === undefined ? read : 'given as'} ${inBothUnits('temperature', layered.inletC, 1)}.`;
}

/** Draws that the fit followed are no fault, but the user should see what it made of them. */
export function describeDraws(
  stretches: Stretch[],
  fit: RefinedFit,
  use: DailyUse | undefined,
  settings: FitSettings,
): Finding[] {
  const metered = stretches.flatMap((stretch) =>
    meteredDraws(stretch).map((span): FindingMark => ({ logIndex: stretch.logIndex, ...span })),
  );
  const estimated = fit.runs.flatMap(({ stretch, draws = [] }) =>
    draws
      .filter(({ litres }) => litres >= MARKED_DRAW_L)
      .map(({ startS, endS }): FindingMark => ({ logIndex: stretches[stretch].logIndex, startS, endS })),
  );
  const inlet = inletSentence(stretches, fit, settings);
  const daily = use ? `, ${inBothUnits('volume', use.dailyL / 1000, 0)} a day` : '';
  if (fit.runs.some(({ draws }) => draws)) {
    return [finding('estimated-draws', `The draws were estimated with the model${daily}.${inlet}`, estimated)];
  }
  if (metered.length === 0) return [];
  const message = `Water was drawn${daily}, and the fit follows the flow meter through it.${inlet}`;
  const nextStep = 'Nothing. If the cold water was fitted and you know it, give it and fit again.';
  return [finding('metered-draw', message, metered, { severity: 'info', nextStep })];
}
