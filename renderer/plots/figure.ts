import type { Annotation, Data, Layout, LayoutAxis, Shape } from 'plotly.js';
import { thinnedRows } from '../../shared/numerics/thin.ts';
import { FONT_FAMILY } from '../app/theme.ts';
import { SERIES_COLORS, SPAN_COLORS } from './colors.ts';

export type Range = [number, number];

/** A shaded stretch of the x axis. */
export interface PlotSpan {
  from: number;
  to: number;
  kind: keyof typeof SPAN_COLORS;
  label?: string;
  /** The top unless given, so that spans which overlap can each be read. */
  labelAt?: 'top' | 'middle' | 'bottom';
}

/** What a plot shows. Names, titles and labels are plain text, and may be the user's. */
export interface FigureSpec {
  /** Long lines over a rising numeric x are thinned to the view, keeping every spike. */
  traces: Data[];
  xTitle?: string;
  yTitle?: string;
  /** Adds a right-hand axis, for traces with `yaxis: 'y2'`. */
  y2Title?: string;
  spans?: PlotSpan[];
  /** Laid over the common layout, axis by axis. */
  layout?: Partial<Layout>;
}

const THINNING_BUCKETS = 900;
/** A span narrower than this share of the view has no room for its label. */
const NARROWEST_LABELLED_SHARE = 0.045;

/** Plotly reads a subset of HTML in its text. */
const plainText = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

function isNumeric(values: unknown): values is ArrayLike<number> {
  return (ArrayBuffer.isView(values) || Array.isArray(values)) && typeof (values as ArrayLike<unknown>)[0] === 'number';
}

function prepared(trace: Data, range: Range | undefined): Data {
  const named = { ...trace, name: trace.name && plainText(trace.name) } as Data;
  const {
    x,
    y,
    type = 'scatter',
    mode = 'lines',
  } = trace as { x?: unknown; y?: ArrayLike<number | null>; type?: string; mode?: string };
  if (type !== 'scatter' || mode !== 'lines' || !isNumeric(x) || !y || x.length <= 4 * THINNING_BUCKETS) return named;
  const rows = thinnedRows(x, [y], THINNING_BUCKETS, range);
  return { ...named, x: rows.map((row) => x[row]), y: rows.map((row) => y[row]) } as Data;
}

/** The least and greatest x of the numeric traces. */
export function extentOf(traces: Data[]): Range | undefined {
  const ends = traces.flatMap((trace) =>
    'x' in trace && isNumeric(trace.x) ? [trace.x[0], trace.x[trace.x.length - 1]] : [],
  );
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined;
}

function spanShape({ from, to, kind }: PlotSpan): Partial<Shape> {
  return {
    type: 'rect',
    xref: 'x',
    yref: 'paper',
    x0: from,
    x1: to,
    y0: 0,
    y1: 1,
    fillcolor: SPAN_COLORS[kind],
    // An outline keeps the mark of a single sample visible.
    line: { width: kind === 'finding' || kind === 'excluded' ? 2 : 0, color: SPAN_COLORS[kind] },
    layer: 'below',
  };
}

const LABEL_HEIGHTS = { top: 1, middle: 0.5, bottom: 0.01 };

/** A label among the lines gets a ground of its own, so that none runs through it. */
function spanLabel(
  { from, to, label, labelAt = 'top' }: PlotSpan,
  view: Range | undefined,
  paper: string,
): Partial<Annotation>[] {
  const [left, right] = view ? [Math.max(from, view[0]), Math.min(to, view[1])] : [from, to];
  if (!label || (view && (right - left) / (view[1] - view[0]) < NARROWEST_LABELLED_SHARE)) return [];
  return [
    {
      text: plainText(label),
      x: (left + right) / 2,
      y: LABEL_HEIGHTS[labelAt],
      xref: 'x',
      yref: 'paper',
      yanchor: labelAt,
      showarrow: false,
      font: { size: 11 },
      ...(labelAt !== 'top' && { bgcolor: paper }),
    },
  ];
}

/** Plotly's data and layout for a spec, in the app's look. */
export function buildFigure(spec: FigureSpec, dark: boolean, range?: Range): { data: Data[]; layout: Partial<Layout> } {
  const { traces, xTitle, yTitle, y2Title, spans = [], layout = {} } = spec;
  const ink = dark ? '#c9cdd2' : '#343a40';
  const grid = dark ? '#3b3b3b' : '#e6e9ec';
  const paper = dark ? '#242424' : '#ffffff';
  const axis = (title: string | undefined): Partial<LayoutAxis> => ({
    title: { text: title && plainText(title), standoff: 8 },
    gridcolor: grid,
    linecolor: grid,
    zerolinecolor: dark ? '#666' : '#adb5bd',
    automargin: true,
  });
  // The spans' labels get a strip of their own, clear of the lines.
  const domain: Range = [0, spans.some(({ label }) => label) ? 0.92 : 1];
  const view = range ?? extentOf(traces);
  return {
    data: traces.map((trace) => prepared(trace, range)),
    layout: {
      font: { family: FONT_FAMILY, size: 12, color: ink },
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      colorway: SERIES_COLORS,
      margin: { l: 60, r: y2Title ? 60 : 16, t: 30, b: 40 },
      legend: { orientation: 'h', x: 0, y: 1.01, yanchor: 'bottom' },
      hovermode: 'x unified',
      hoverlabel: { bgcolor: paper, namelength: 40 },
      ...layout,
      xaxis: {
        ...axis(xTitle),
        zeroline: false,
        hoverformat: '.2f',
        ...layout.xaxis,
        ...(range ? { range: [...range], autorange: false } : {}),
      },
      yaxis: { ...axis(yTitle), zeroline: false, hoverformat: '.2f', fixedrange: true, domain, ...layout.yaxis },
      ...(y2Title
        ? {
            yaxis2: {
              ...axis(y2Title),
              overlaying: 'y',
              side: 'right',
              showgrid: false,
              zeroline: false,
              tickmode: 'auto',
              rangemode: 'tozero',
              hoverformat: '.2f',
              fixedrange: true,
              ...layout.yaxis2,
            },
          }
        : {}),
      shapes: [...spans.map(spanShape), ...(layout.shapes ?? [])],
      annotations: [...spans.flatMap((span) => spanLabel(span, view, paper)), ...(layout.annotations ?? [])],
    },
  };
}

/** The x range in view; undefined for all of it. */
export interface Zoom {
  range: Range | undefined;
  setRange(range: Range | undefined): void;
}
