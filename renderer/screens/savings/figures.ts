import type { Data } from 'plotly.js';
import { PAPER_LAWS, type PaperLaw } from '../../../shared/control/settings.ts';
import { ELEMENTS } from '../../../shared/heater/heater.ts';
import { CONTROLLER_NAMES, type DayTrace, type StudyRun } from '../../../shared/study/runs.ts';
import type { DisplayUnits } from '../../../shared/tank/display.ts';
import { HOUR_S } from '../../../shared/time.ts';
import { colorKey } from '../../plots/color-key.ts';
import { ELEMENT_COLORS, SERIES_COLORS, WATER_COLORSCALE } from '../../plots/colors.ts';
import type { FigureSpec, PlotSpan, Range } from '../../plots/figure.ts';

const LOOKS: Record<PaperLaw, { color: string; symbol: string; dash: string }> = {
  thermostat: { color: SERIES_COLORS[5], symbol: 'square', dash: 'dot' },
  'one-node': { color: SERIES_COLORS[3], symbol: 'diamond', dash: 'dash' },
  'three-node': { color: SERIES_COLORS[2], symbol: 'circle', dash: 'solid' },
};

/** The same for both of the day's plots, so that their hours line up. */
const DAY_LAYOUT: FigureSpec['layout'] = {
  margin: { l: 60, r: 70, t: 30, b: 40 },
  xaxis: { range: [0, 24], dtick: 3 },
};

const middleHours = ({ stepS, powerW }: DayTrace): number[] => powerW.map((_, step) => ((step + 0.5) * stepS) / HOUR_S);

/** The stretches in the upper half of the day's price range. */
function dearSpans({ pricePerKWh, stepS }: DayTrace): PlotSpan[] {
  const middle = (Math.min(...pricePerKWh) + Math.max(...pricePerKWh)) / 2;
  const spans: PlotSpan[] = [];
  for (const [step, price] of pricePerKWh.entries()) {
    if (price <= middle + 1e-9) continue;
    const [from, to] = [step, step + 1].map((edge) => (edge * stepS) / HOUR_S);
    const last = spans.at(-1);
    if (last?.to === from) last.to = to;
    else spans.push({ kind: 'peak', label: 'Peak', from, to });
  }
  return spans;
}

export function powerFigure(day: DayTrace, highestW: number, currency: string, { power }: DisplayUnits): FigureSpec {
  const x = middleHours(day);
  const bars = ELEMENTS.map(
    (element): Data => ({
      type: 'bar',
      name: element === 'lower' ? 'Lower element' : 'Upper element',
      x,
      y: day.powerW.map((powerW) => power.show(powerW[element])),
      marker: { color: ELEMENT_COLORS[element] },
    }),
  );
  const price: Data = {
    type: 'scatter',
    mode: 'lines',
    name: 'Price',
    x,
    y: day.pricePerKWh,
    yaxis: 'y2',
    line: { color: SERIES_COLORS[0], shape: 'hvh', width: 1.5 },
  };
  return {
    traces: [...bars, price],
    yTitle: `Mean power (${power.symbol})`,
    y2Title: `${currency} per kWh`,
    spans: dearSpans(day),
    layout: { ...DAY_LAYOUT, barmode: 'stack', bargap: 0, yaxis: { range: [0, 1.15 * power.show(highestW)] } },
  };
}

export function heatMapFigure(day: DayTrace, rangeC: Range, { temperature }: DisplayUnits): FigureSpec {
  const [zmin, zmax] = rangeC.map(temperature.show);
  const heatMap = {
    type: 'heatmap',
    x: middleHours(day),
    y: day.layerHeights.map((height) => 100 * height),
    z: day.layerHeights.map((_, layer) => day.layersC.map((layersC) => temperature.show(layersC[layer]))),
    zmin,
    zmax,
    zsmooth: 'best',
    colorscale: WATER_COLORSCALE,
    showscale: false,
    hovertemplate: `%{z:.1f} ${temperature.symbol}<extra></extra>`,
  } as Data;
  return {
    traces: [heatMap],
    xTitle: 'Hour of the day',
    yTitle: 'Height (%)',
    layout: { ...DAY_LAYOUT, ...colorKey(zmin, zmax, temperature.symbol), hovermode: 'closest' },
  };
}

export interface SweepAxis {
  title: string;
  of(run: StudyRun): number | null | undefined;
}

export function sweepFigure(runs: StudyRun[], x: SweepAxis, y: SweepAxis, leastTop?: number): FigureSpec {
  const traces = PAPER_LAWS.filter((law) => runs.some(({ controller }) => controller === law)).map((law) => {
    const own = runs.filter(({ controller }) => controller === law);
    const { color, symbol, dash } = LOOKS[law];
    return {
      type: 'scatter',
      mode: 'lines+markers',
      name: CONTROLLER_NAMES[law],
      x: own.map(x.of),
      y: own.map(y.of),
      line: { color, dash },
      marker: { color, symbol, size: 7 },
    } as Data;
  });
  const top = leastTop && Math.max(leastTop, ...runs.map((run) => y.of(run) ?? 0));
  return {
    traces,
    xTitle: x.title,
    yTitle: y.title,
    layout: top ? { yaxis: { range: [-0.05 * top, 1.1 * top] } } : {},
  };
}

export function variantFigure(runs: StudyRun[]): FigureSpec {
  const x = runs.map((run) => CONTROLLER_NAMES[run.variant ?? run.controller]);
  const bars = (name: string, key: 'savingPercent' | 'coldPercent', color: string): Data =>
    ({
      type: 'bar',
      name,
      x,
      y: runs.map((run) => run[key]),
      marker: { color },
      texttemplate: `${name} %{y:.1f}%`,
      textposition: 'outside',
      cliponaxis: false,
    }) as Data;
  return {
    traces: [bars('Saving', 'savingPercent', SERIES_COLORS[2]), bars('Cold', 'coldPercent', SERIES_COLORS[0])],
    yTitle: '%',
    layout: { showlegend: false },
  };
}
