import { WATER_COLORSCALE } from './colors.ts';
import type { FigureSpec } from './figure.ts';

/** Plotly's own colour bar sets an inline style, which the window's content security policy refuses. */
export function colorKey(low: number, high: number, symbol: string): FigureSpec['layout'] {
  const onPaper = { xref: 'paper', yref: 'paper' } as const;
  const band = 1 / WATER_COLORSCALE.length;
  return {
    shapes: WATER_COLORSCALE.map(([, fillcolor], index) => ({
      ...onPaper,
      type: 'rect',
      x0: 1.004,
      x1: 1.014,
      y0: index * band,
      y1: (index + 1) * band,
      fillcolor,
      line: { width: 0 },
    })),
    annotations: WATER_COLORSCALE.map(([share], index) => ({
      ...onPaper,
      x: 1.015,
      y: (index + 0.5) * band,
      xanchor: 'left',
      yanchor: 'middle',
      showarrow: false,
      text: `${Math.round(low + share * (high - low))} ${symbol}`,
    })),
  };
}
