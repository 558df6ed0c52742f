import type { Data } from 'plotly.js';
import { type EnergyTerm, energyTerms } from '../../../shared/identify/heat-pump/figures.ts';
import type { HeatPumpEstimate } from '../../../shared/identify/result.ts';
import type { FitView } from '../../../shared/identify/view/fit-view.ts';
import type { Line } from '../../../shared/identify/view/timeline.ts';
import { HEATING_FROM_W } from '../../../shared/log/segments.ts';
import { runsOf } from '../../../shared/log/statistics.ts';
import type { DisplayUnits } from '../../../shared/tank/display.ts';
import { colorKey } from '../../plots/color-key.ts';
import { COMPRESSOR_COLOR, ELEMENT_COLORS, SERIES_COLORS } from '../../plots/colors.ts';
import type { FigureSpec, Range } from '../../plots/figure.ts';
import { colorRangeOf, waterMapTrace } from '../../plots/water-map.ts';
import { timeLayout, timeTitle } from './figures.ts';

const DRAW_COLOR = SERIES_COLORS[2];
const ENERGY_COLORS: Record<EnergyTerm['key'], string> = {
  compressorJ: COMPRESSOR_COLOR,
  airJ: SERIES_COLORS[6],
  elementsJ: ELEMENT_COLORS.upper,
  drawnJ: DRAW_COLOR,
  lostJ: SERIES_COLORS[5],
  storedJ: SERIES_COLORS[4],
};

/** The measured map lies above the modelled one, with the sources and draws on tracks between them. */
const DOMAINS: Record<'measured' | 'tracks' | 'modelled', [number, number]> = {
  measured: [0.63, 1],
  tracks: [0.39, 0.61],
  modelled: [0, 0.37],
};
/** Of the axis, so that a draw of a minute shows on a day. */
const NARROWEST_MARK = 0.002;

function runningHours(line: Line | undefined): [number, number][] {
  if (!line) return [];
  const { hours, values } = line;
  return runsOf(values.length - 1, (row) => values[row] >= HEATING_FROM_W).map(([from, to]) => [
    hours[from],
    hours[to],
  ]);
}

function trackTraces(view: FitView): Data[] {
  const tracks: [name: string, spans: [number, number][], color: string][] = [
    ['Draws', view.heatPump?.draws ?? [], DRAW_COLOR],
    ['Compressor', runningHours(view.compressorW), COMPRESSOR_COLOR],
    ['Lower element', runningHours(view.powerLowerW), ELEMENT_COLORS.lower],
    ['Upper element', runningHours(view.powerUpperW), ELEMENT_COLORS.upper],
  ];
  const narrowestH = NARROWEST_MARK * (view.heatMap.hours.at(-1) ?? 0);
  return tracks
    .filter(([, spans]) => spans.length > 0)
    .map(
      ([name, spans, color]) =>
        ({
          type: 'bar',
          orientation: 'h',
          name,
          yaxis: 'y3',
          y: spans.map(() => name),
          base: spans.map(([fromH]) => fromH),
          x: spans.map(([fromH, toH]) => Math.max(narrowestH, toH - fromH)),
          marker: { color },
          hoverinfo: 'skip',
        }) as Data,
    );
}

/** Temperature by height and time, measured above modelled, in the same colours. */
export function heightFigure(view: FitView, { span }: HeatPumpEstimate, { temperature }: DisplayUnits): FigureSpec {
  const { measuredC, layeredC } = view.heatMap;
  const shown = (map: number[][]): number[][] => map.map((row) => row.map(temperature.show));
  const { zmin, zmax } = colorRangeOf(shown(measuredC));
  const map = (name: string, valuesC: number[][], yaxis: string): Data =>
    waterMapTrace(view.heatMap, { name, yaxis, z: shown(valuesC), zmin, zmax });
  const key = colorKey(zmin, zmax, temperature.symbol);
  const heightAxis = {
    range: [0, 100] as Range,
    ticksuffix: '% up',
    fixedrange: true,
    showgrid: false,
    automargin: true,
  };
  const condenser = span.map((height) => ({
    type: 'line' as const,
    xref: 'paper' as const,
    x0: 0,
    x1: 1,
    y0: 100 * height,
    y1: 100 * height,
    line: { color: '#222', width: 1, dash: 'dot' as const },
  }));
  return {
    traces: [map('Measured', measuredC, 'y4'), map('Modelled', layeredC ?? [], 'y'), ...trackTraces(view)],
    xTitle: timeTitle(view.places),
    yTitle: 'Modelled',
    layout: {
      ...timeLayout(view.places),
      ...key,
      shapes: [...(key?.shapes ?? []), ...condenser],
      hovermode: 'closest',
      showlegend: false,
      barmode: 'overlay',
      yaxis: { ...heightAxis, domain: DOMAINS.modelled },
      yaxis3: {
        domain: DOMAINS.tracks,
        type: 'category',
        dtick: 1,
        fixedrange: true,
        automargin: true,
        tickfont: { size: 10 },
      },
      yaxis4: { ...heightAxis, domain: DOMAINS.measured, title: { text: 'Measured', standoff: 8 } },
    },
  };
}

export function copFigure(view: FitView, { curve, airC }: HeatPumpEstimate, { temperature }: DisplayUnits): FigureSpec {
  const x = curve.map(({ waterC }) => temperature.show(waterC));
  const measured = view.heatPump?.measured ?? [];
  const edge = (end: number): Partial<Data> => ({
    type: 'scatter',
    mode: 'lines',
    x,
    y: curve.map(({ interval }) => interval[end]),
    line: { width: 0 },
    hoverinfo: 'skip',
  });
  const traces = [
    { ...edge(0), showlegend: false },
    { ...edge(1), name: '95% interval', fill: 'tonexty', fillcolor: `${COMPRESSOR_COLOR}33` },
    {
      type: 'scatter',
      mode: 'lines',
      name: `Fitted, air at ${temperature.format(airC, 0)}`,
      x,
      y: curve.map(({ cop }) => cop),
      line: { color: COMPRESSOR_COLOR, width: 2.5 },
    },
    {
      type: 'scatter',
      mode: 'markers',
      name: 'From the probes alone',
      x: measured.map(({ waterC }) => temperature.show(waterC)),
      y: measured.map(({ cop }) => cop),
      marker: { color: SERIES_COLORS[5], size: 6 },
    },
  ];
  return {
    traces: traces as Data[],
    xTitle: `Water at the condenser (${temperature.symbol})`,
    yTitle: 'COP',
    layout: { hovermode: 'closest', yaxis: { rangemode: 'tozero' } },
  };
}

export function energyFigure({ energy }: HeatPumpEstimate): FigureSpec {
  return {
    traces: energyTerms(energy).map(
      ({ side, key, label, kWh }) =>
        ({
          type: 'bar',
          name: label,
          x: [side === 'in' ? 'Into the water' : 'Where it went'],
          y: [kWh],
          text: [kWh.toFixed(1)],
          textposition: 'inside',
          insidetextanchor: 'middle',
          textangle: 0,
          marker: { color: ENERGY_COLORS[key] },
        }) as Data,
    ),
    yTitle: 'Energy (kWh)',
    layout: {
      barmode: 'relative',
      hovermode: 'closest',
      xaxis: { fixedrange: true },
      legend: { x: 1.01, y: 0.5, yanchor: 'middle' },
    },
  };
}
