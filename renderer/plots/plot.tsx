import { Box, useComputedColorScheme } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import type { Config, Layout, PlotlyHTMLElement } from 'plotly.js';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { notifyFailure } from '../components/notify.tsx';
import { buildFigure, type FigureSpec, type Range, type Zoom } from './figure.ts';
import { loadPlotly } from './load-plotly.ts';
import { PlotMenu } from './plot-menu.tsx';

/** Give one to several plots, and they zoom together. */
export function useZoom(): Zoom {
  const [range, setRange] = useState<Range>();
  return { range, setRange };
}

interface PlotProps extends FigureSpec {
  /** What the plot shows: read aloud, and the name of a saved image. */
  label: string;
  height?: number;
  zoom?: Zoom;
  /** While given, dragging picks a stretch of x instead of zooming. */
  onSelect?(range: Range): void;
}

// Plotly 4 would otherwise offer to upload the chart.
const CONFIG: Partial<Config> = {
  displayModeBar: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: 'autosize',
};

export function Plot({ label, height = 320, zoom, onSelect, ...spec }: PlotProps): ReactNode {
  const ownZoom = useZoom();
  const { range, setRange } = zoom ?? ownZoom;
  const dark = useComputedColorScheme('light', { getInitialValueInEffect: false }) === 'dark';
  const { ref: frame, width } = useElementSize();
  const canvas = useRef<HTMLDivElement>(null);
  const listening = useRef(false);
  const selecting = onSelect !== undefined;
  const { traces, xTitle, yTitle, y2Title, spans, layout } = spec;

  const listen = useEffectEvent((plot: PlotlyHTMLElement) => {
    plot.on('plotly_relayout', (change) => zoomed(change as Record<string, unknown>));
    plot.on('plotly_selected', (selection) => selected(selection?.range?.x));
  });
  const zoomed = useEffectEvent((change: Record<string, unknown>) => {
    const [from, to] = [change['xaxis.range[0]'], change['xaxis.range[1]']];
    if (typeof from === 'number' && typeof to === 'number') setRange([from, to]);
    else if (change['xaxis.autorange']) setRange(undefined);
  });
  const selected = useEffectEvent((ends: number[] | undefined) => {
    if (ends) onSelect?.([Math.min(...ends), Math.max(...ends)]);
  });

  useEffect(() => {
    let current = true;
    const draw = async (): Promise<void> => {
      const plotly = await loadPlotly();
      if (!current || !canvas.current || width === 0) return;
      const figure = buildFigure({ traces, xTitle, yTitle, y2Title, spans, layout }, dark, range);
      const dragging: Partial<Layout> = selecting ? { dragmode: 'select', selectdirection: 'h', selections: [] } : {};
      // A constant legend revision keeps the traces that the user has hidden hidden.
      const legend = { ...figure.layout.legend, uirevision: 'kept' };
      const plot = await plotly.react(
        canvas.current,
        figure.data,
        { ...figure.layout, ...dragging, legend, width, height },
        CONFIG,
      );
      if (!listening.current) listen(plot);
      listening.current = true;
    };
    draw().catch(notifyFailure);
    return () => {
      current = false;
    };
  }, [traces, xTitle, yTitle, y2Title, spans, layout, dark, range, selecting, width, height]);

  useEffect(() => {
    const element = canvas.current;
    return () => void loadPlotly().then((plotly) => element && plotly.purge(element));
  }, []);

  return (
    <Box ref={frame} pos="relative" h={height} miw={0}>
      <div ref={canvas} role="img" aria-label={label} style={{ position: 'absolute', inset: 0 }} />
      <PlotMenu label={label} spec={spec} zoom={{ range, setRange }} />
    </Box>
  );
}
