import { TRACED_MODELS } from '../../../shared/identify/traces.ts';
import type { FitView } from '../../../shared/identify/view/fit-view.ts';
import type { Job } from '../../../shared/job/job.ts';
import type { JobFit } from '../../../shared/job/saved-fit.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';
import type { FigureSpec } from '../../plots/figure.ts';
import { fitSpans, MODEL_TITLES, residualFigure, temperatureFigure } from '../fit/figures.ts';
import { copFigure, energyFigure, heightFigure } from '../fit/heat-pump-figures.ts';

export interface TitledFigure {
  title: string;
  spec: FigureSpec;
}

/** Any heat pump's plots, each model's run and its residuals, the most detailed model first, and then the readings alone. */
export function fitFigures(view: FitView, fit: JobFit | undefined, job: Job): TitledFigure[] {
  const units = DISPLAY_UNITS[job.units];
  const spans = fitSpans(view, job, fit);
  const start = view.run === 'restarted' ? ', started from the first readings' : '';
  const ofModels = TRACED_MODELS.filter((model) => view.models[model].length > 0).flatMap((model) => [
    {
      title: `${MODEL_TITLES[model]} model against the readings${start}`,
      spec: temperatureFigure(view, model, units, spans),
    },
    { title: `${MODEL_TITLES[model]} model's residuals${start}`, spec: residualFigure(view, model, units) },
  ]);
  const pump = fit?.model.heatPump;
  const ofHeatPump =
    pump && view.heatPump
      ? [
          { title: 'Temperature by height, measured and modelled', spec: heightFigure(view, pump, units) },
          { title: 'COP against water temperature', spec: copFigure(view, pump, units) },
          { title: 'Energy balance', spec: energyFigure(pump) },
        ]
      : [];
  return [...ofHeatPump, ...ofModels, { title: 'Readings', spec: temperatureFigure(view, null, units, spans) }];
}
