import type { Data } from 'plotly.js';
import {
  type Comparison,
  type Errors,
  HORIZONS_H,
  LAGS_MIN,
  type Score,
} from '../../../shared/identify/compare/compare.ts';
import type { FitView } from '../../../shared/identify/view/fit-view.ts';
import type { LogPlace } from '../../../shared/identify/view/timeline.ts';
import type { DisplayUnits } from '../../../shared/tank/display.ts';
import { colorKey } from '../../plots/color-key.ts';
import { SERIES_COLORS } from '../../plots/colors.ts';
import type { FigureSpec } from '../../plots/figure.ts';
import { colorRangeOf, waterMapTrace } from '../../plots/water-map.ts';
import { lineTrace, timeLayout, timeTitle } from '../fit/figures.ts';

const DASHES = ['solid', 'dash', 'dot', 'dashdot'] as const;
const SYMBOLS = ['circle', 'square', 'diamond', 'triangle-up', 'cross', 'x'] as const;
const MEASURED_COLOR = 'rgba(140,148,156,0.6)';

/** A model keeps its colour, dash and symbol in every plot, so that none is told by colour alone. */
export interface ShownScore extends Score {
  place: number;
}

export const colorAt = (place: number): string => SERIES_COLORS[place % SERIES_COLORS.length];

function look({ label, place }: ShownScore): Partial<Data> {
  const color = colorAt(place);
  return {
    name: label,
    line: { color, width: 1.8, dash: DASHES[place % DASHES.length] },
    marker: { color, size: 6, symbol: SYMBOLS[place % SYMBOLS.length] },
  };
}

const points = (score: ShownScore, mode: string, x: number[], y: (number | null)[]): Data =>
  ({ type: 'scatter', mode, x, y, ...look(score) }) as Data;

/** The small plots share the legend of the large ones above them. */
const SMALL: FigureSpec['layout'] = { showlegend: false, hovermode: 'closest' };

export function outletFigure(
  { measuredOutletC }: Comparison,
  shown: ShownScore[],
  places: LogPlace[],
  { temperature }: DisplayUnits,
): FigureSpec {
  return {
    traces: [
      lineTrace(measuredOutletC, temperature, { name: 'Measured', line: { color: MEASURED_COLOR, width: 5 } }),
      ...shown.map((score) => lineTrace(score.outletC, temperature, look(score))),
    ],
    xTitle: timeTitle(places),
    yTitle: `Outlet side (${temperature.symbol})`,
    layout: { ...timeLayout(places), xaxis: {} },
  };
}

export function residualsOverTime(shown: ShownScore[], places: LogPlace[], { difference }: DisplayUnits): FigureSpec {
  return {
    traces: shown.map((score) => lineTrace(score.residualK, difference, look(score))),
    xTitle: timeTitle(places),
    yTitle: `Residual (${difference.symbol})`,
    layout: { ...timeLayout(places), xaxis: {}, showlegend: false, yaxis: { zeroline: true } },
  };
}

export function horizonFigure(shown: ShownScore[], quantity: keyof Errors, { difference }: DisplayUnits): FigureSpec {
  const isOutlet = quantity === 'outletK';
  const show = (error: number | null): number | null => (isOutlet && error !== null ? difference.show(error) : error);
  return {
    traces: shown.map((score) =>
      points(
        score,
        'lines+markers',
        HORIZONS_H,
        score.byHorizon.map((errors) => show(errors[quantity])),
      ),
    ),
    xTitle: 'Hours ahead',
    yTitle: isOutlet ? `Outlet-side error (${difference.symbol})` : 'Stored heat error (kWh)',
    layout: { ...SMALL, yaxis: { rangemode: 'tozero' } },
  };
}

export function residualsAgainstPower(shown: ShownScore[], { difference, power }: DisplayUnits): FigureSpec {
  return {
    traces: shown.map((score) => {
      const { powerW, residualK } = score.againstPower;
      return { ...points(score, 'markers', powerW.map(power.show), residualK.map(difference.show)), opacity: 0.5 };
    }),
    xTitle: `Power (${power.symbol})`,
    yTitle: `Residual (${difference.symbol})`,
    layout: { ...SMALL, yaxis: { zeroline: true } },
  };
}

export function autocorrelationFigure(shown: ShownScore[]): FigureSpec {
  return {
    traces: shown.map((score) => points(score, 'lines+markers', LAGS_MIN, score.autocorrelation)),
    xTitle: 'Lag (minutes)',
    yTitle: 'Autocorrelation of the residual',
    layout: { ...SMALL, yaxis: { range: [-1, 1.1], zeroline: true } },
  };
}

export function heatMapFigure(
  { heatMap, places }: FitView,
  source: 'measuredC' | 'layeredC',
  { temperature }: DisplayUnits,
): FigureSpec {
  const z = (heatMap[source] ?? heatMap.measuredC).map((row) => row.map(temperature.show));
  const { zmin, zmax } = colorRangeOf(z);
  return {
    traces: [waterMapTrace(heatMap, { name: 'Temperature', z, zmin, zmax })],
    xTitle: timeTitle(places),
    yTitle: 'Height (% of the tank)',
    layout: { ...timeLayout(places), ...colorKey(zmin, zmax, temperature.symbol), hovermode: 'closest' },
  };
}
