import type { Data } from 'plotly.js';
import type { TracedModel } from '../../../shared/identify/traces.ts';
import type { FitView } from '../../../shared/identify/view/fit-view.ts';
import { hoursAt, type Line, type LogPlace, type SensorLabel } from '../../../shared/identify/view/timeline.ts';
import type { Job, JobSpan } from '../../../shared/job/job.ts';
import { type JobFit, jobAsFitted } from '../../../shared/job/saved-fit.ts';
import type { DisplayUnit, DisplayUnits } from '../../../shared/tank/display.ts';
import { HOUR_S } from '../../../shared/time.ts';
import { COMPRESSOR_COLOR, ELEMENT_COLORS, SENSOR_COLORS } from '../../plots/colors.ts';
import type { FigureSpec, PlotSpan } from '../../plots/figure.ts';

export const MODEL_TITLES: Record<TracedModel, string> = {
  layered: 'Layered',
  threeNode: 'Three-node',
  oneNode: 'One-node',
};

/** A finding that marks more of the data than this is about all of it, and shading it would hide the others. */
const WIDEST_MARKED_SHARE = 0.6;
/** Leaves the lower part of a temperature plot to the power. */
const POWER_AXIS_STRETCH = 4;

export function lineTrace({ hours, values }: Line, unit: DisplayUnit, look: Partial<Data>): Data {
  return { type: 'scatter', mode: 'lines', x: hours, y: values.map(unit.show), ...look } as Data;
}

/** Keeps plots with and without a second axis in line, so that linked plots can be read down the page. */
export function timeLayout(places: LogPlace[]): FigureSpec['layout'] {
  const last = places.at(-1);
  return { margin: { l: 64, r: 64, t: 30, b: 40 }, xaxis: { range: [0, last ? hoursAt(last, last.endS) : 1] } };
}

export const timeTitle = (places: LogPlace[]): string =>
  places.length > 1 ? 'Hours, with the logs end to end' : 'Hours';

function phaseSpans({ phases }: FitView): PlotSpan[] {
  return phases.map(({ kind, label, fromH, toH }) => ({ kind, label, from: fromH, to: toH }));
}

/** What the importer left out, and the user's excluded and held-out spans. */
export function jobSpans({ places, leftOut }: FitView, job: Pick<Job, 'exclusions' | 'heldOut'>): PlotSpan[] {
  const place = (spans: JobSpan[], kind: PlotSpan['kind'], label: string): PlotSpan[] =>
    spans.flatMap(({ logName, startS, endS }) => {
      const at = places.find(({ name }) => name === logName);
      return at ? [{ kind, label, labelAt: 'middle' as const, from: hoursAt(at, startS), to: hoursAt(at, endS) }] : [];
    });
  return [
    ...place(leftOut, 'excluded', 'Left out'),
    ...place(job.exclusions, 'excluded', 'Excluded'),
    ...place(job.heldOut, 'heldOut', 'Held out'),
  ];
}

/** The spans that a fit's run was made with, and its findings' marks. */
export function fitSpans(
  view: FitView,
  job: Job,
  fit: JobFit | undefined,
  marks = fit && localFindingSpans(view, fit),
): PlotSpan[] {
  return [...jobSpans(view, fit && view.run !== 'data-gone' ? jobAsFitted(job, fit) : job), ...(marks ?? [])];
}

/** Where one finding of a fit lies on the axis. */
export function findingSpans(
  { places, run }: FitView,
  { logNames }: JobFit,
  finding: JobFit['findings'][number],
): PlotSpan[] {
  // Another log may since have taken the name.
  if (run === 'data-gone') return [];
  const label = finding.code.replaceAll('-', ' ');
  return (finding.marks ?? []).flatMap(({ logIndex, startS, endS }): PlotSpan[] => {
    const at = places.find(({ name }) => name === logNames[logIndex]);
    return at ? [{ kind: 'finding', label, labelAt: 'bottom', from: hoursAt(at, startS), to: hoursAt(at, endS) }] : [];
  });
}

/** The marks of the findings that point to a place. */
export function localFindingSpans(view: FitView, fit: JobFit): PlotSpan[] {
  const fittedH = fit.stretches.reduce((total, { startS, endS }) => total + (endS - startS) / HOUR_S, 0);
  return fit.findings
    .filter(({ code }) => code !== 'excluded-span' && code !== 'upper-element-ran')
    .map((finding) => findingSpans(view, fit, finding))
    .filter((spans) => spans.reduce((total, { from, to }) => total + to - from, 0) <= WIDEST_MARKED_SHARE * fittedH)
    .flat();
}

/** Later traces cover earlier ones, and the three named sensors matter most. */
const furtherFirst = <Sensor extends SensorLabel>(sensors: Sensor[]): Sensor[] =>
  sensors.toSorted((first, second) => Number(second.role === 'tank') - Number(first.role === 'tank'));

function powerTraces(view: FitView, units: DisplayUnits): Data[] {
  const sources = [
    ['Upper element', view.powerUpperW, ELEMENT_COLORS.upper],
    ['Lower element', view.powerLowerW, ELEMENT_COLORS.lower],
    ['Compressor', view.compressorW, COMPRESSOR_COLOR],
  ] as const;
  return sources.flatMap(([name, line, color]) =>
    line
      ? lineTrace(line, units.power, { name, yaxis: 'y2', opacity: 0.7, line: { color, width: 1, shape: 'hv' } })
      : [],
  );
}

/** The readings as solid lines, one model's free run dashed, and the power beneath. */
export function temperatureFigure(
  view: FitView,
  model: TracedModel | null,
  units: DisplayUnits,
  spans: PlotSpan[],
): FigureSpec {
  const { temperature, power } = units;
  const measured = furtherFirst(view.sensors).map(({ role, label, measuredC }) =>
    lineTrace(measuredC, temperature, {
      name: label,
      opacity: model ? 0.7 : 1,
      line: { color: SENSOR_COLORS[role], width: role === 'tank' ? 1 : 2.5 },
      showlegend: role !== 'tank',
    }),
  );
  const simulated = furtherFirst(model ? view.models[model] : []).map(({ role, label, simulatedC }) =>
    lineTrace(simulatedC, temperature, {
      name: `${label}, simulated`,
      line: { color: SENSOR_COLORS[role], width: role === 'tank' ? 1 : 2, dash: 'dash' },
      showlegend: role !== 'tank',
    }),
  );
  const peakW = [view.powerLowerW, view.powerUpperW, view.compressorW ?? view.powerLowerW].reduce(
    (peak, { values }) => values.reduce((most, watts) => Math.max(most, watts || 0), peak),
    1000,
  );
  const peakShown = Math.round(10 * power.show(peakW)) / 10;
  return {
    traces: [...measured, ...simulated, ...powerTraces(view, units)],
    xTitle: timeTitle(view.places),
    yTitle: `Temperature (${temperature.symbol})`,
    y2Title: `Power (${power.symbol})`,
    spans: [...phaseSpans(view), ...spans],
    layout: {
      ...timeLayout(view.places),
      yaxis: measuredRange(view, temperature),
      yaxis2: { range: [0, POWER_AXIS_STRETCH * peakShown], tickmode: 'array', tickvals: [0, peakShown] },
    },
  };
}

/** A failed model may run far off. The readings set the scale, so that they stay legible beside it. */
function measuredRange({ sensors }: FitView, unit: DisplayUnit): { range?: [number, number] } {
  let [lowC, highC] = [Infinity, -Infinity];
  for (const valueC of sensors.flatMap(({ measuredC }) => [...measuredC.values])) {
    if (valueC < lowC) lowC = valueC;
    if (valueC > highC) highC = valueC;
  }
  const marginK = 0.2 * (highC - lowC) + 0.5;
  return lowC <= highC ? { range: [unit.show(lowC - marginK), unit.show(highC + marginK)] } : {};
}

export function residualFigure(view: FitView, model: TracedModel, { difference }: DisplayUnits): FigureSpec {
  return {
    traces: furtherFirst(view.models[model]).map(({ role, label, residualK }) =>
      lineTrace(residualK, difference, {
        name: label,
        line: { color: SENSOR_COLORS[role], width: 1 },
        showlegend: role !== 'tank',
      }),
    ),
    xTitle: timeTitle(view.places),
    yTitle: `Residual (${difference.symbol})`,
    spans: phaseSpans(view).map(({ label: _, ...span }) => span),
    layout: { ...timeLayout(view.places), showlegend: true, yaxis: { zeroline: true } },
  };
}
