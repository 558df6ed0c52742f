import { SegmentedControl } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { overRowsText } from '../../../shared/identify/summary.ts';
import { TRACED_MODELS, type TracedModel } from '../../../shared/identify/traces.ts';
import type { FitView } from '../../../shared/identify/view/fit-view.ts';
import type { JobFit } from '../../../shared/job/saved-fit.ts';
import type { DisplayUnits } from '../../../shared/tank/display.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { Panel } from '../../components/screen.tsx';
import { Plot, useZoom } from '../../plots/plot.tsx';
import {
  findingSpans,
  fitSpans,
  localFindingSpans,
  MODEL_TITLES,
  residualFigure,
  temperatureFigure,
} from './figures.ts';

interface FitPlotsProps {
  view: FitView;
  fit?: JobFit;
  /** Marked alone, in place of the findings that point to a place. */
  singledOut?: JobFit['findings'][number];
}

function explanation(
  view: FitView,
  fit: JobFit | undefined,
  model: TracedModel | null,
  { difference }: DisplayUnits,
): string {
  if (!fit || !model) return 'The raw readings.';
  if (model === 'layered') {
    const misses = `misses the readings by ${difference.format(view.layeredErrorK)}${view.run === 'restarted' ? '' : overRowsText(fit.model.layered?.fittedShare)}.`;
    if (fit.model.method === 'label') return `Started from the first readings, the label's tank (dashed) ${misses}`;
    if (view.run === 'restarted') {
      return `Started from the first readings, the layered tank (dashed) ${misses} Fit again to see the fit's own run, whose error was ${difference.format(fit.model.layered?.rmseK)}.`;
    }
    return `The layered tank (dashed) ${misses}${fit.model.oneNode ? ' The control models are made from it.' : ''}`;
  }
  return fit.model.method === 'refined'
    ? 'The model (dashed) follows the mean of a zone, so a probe near an element parts from it during the rest.'
    : 'The model (dashed) starts from the first readings, and sees only the power and the room after that.';
}

export function FitPlots({ view, fit, singledOut }: FitPlotsProps): ReactNode {
  const { job } = useJob();
  const units = useUnits();
  const zoom = useZoom();
  const [asked, setAsked] = useState<TracedModel>();
  const available = TRACED_MODELS.filter((model) => view.models[model].length > 0);
  const model = available.find((candidate) => candidate === asked) ?? available.at(0) ?? null;
  const marks = useMemo(() => {
    if (!fit) return [];
    return singledOut ? findingSpans(view, fit, singledOut) : localFindingSpans(view, fit);
  }, [view, fit, singledOut]);
  const temperatures = useMemo(
    () => temperatureFigure(view, model, units, fitSpans(view, job, fit, marks)),
    [view, model, units, job, fit, marks],
  );
  const residuals = useMemo(() => model && residualFigure(view, model, units), [view, model, units]);
  return (
    <Panel
      title={model ? 'Measured and simulated' : 'Measured'}
      intro={`${explanation(view, fit, model, units)}${marks.length > 0 ? ' Outlined yellow bands mark findings.' : ''}`}
      actions={
        model && (
          <SegmentedControl
            aria-label="Model on the plot"
            size="xs"
            value={model}
            onChange={setAsked}
            data={available.map((value) => ({ value, label: MODEL_TITLES[value] }))}
          />
        )
      }
    >
      <Plot label="Measured and simulated temperatures" {...temperatures} zoom={zoom} height={330} />
      {residuals && <Plot label="Residuals, measured less simulated" {...residuals} zoom={zoom} height={180} />}
    </Panel>
  );
}
