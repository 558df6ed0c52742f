import { callMain } from '../app/main-process.ts';
import { notifyDone, notifyFailure } from '../components/notify.tsx';
import { buildFigure, type FigureSpec, type Range } from './figure.ts';
import { loadPlotly } from './load-plotly.ts';

export type ImageFormat = 'png' | 'svg';

interface ImageOptions {
  width?: number;
  height?: number;
  range?: Range;
}

/** A figure as a data URL, always on white, as it is meant for paper. */
export async function figureImage(
  spec: FigureSpec,
  format: ImageFormat,
  { width = 1100, height = 520, range }: ImageOptions = {},
): Promise<string> {
  return (await loadPlotly()).toImage(buildFigure(spec, false, range), {
    format,
    width,
    height,
    scale: format === 'png' ? 2 : 1,
  });
}

/** Asks where to save a figure, and reports how it went. */
export async function saveFigure(name: string, spec: FigureSpec, format: ImageFormat, range?: Range): Promise<void> {
  try {
    const url = await figureImage(spec, format, { range });
    const content = url.slice(url.indexOf(',') + 1);
    const bytes =
      format === 'png'
        ? Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0))
        : new TextEncoder().encode(decodeURIComponent(content));
    const path = await callMain('saveImage', { name, format, bytes });
    if (path) notifyDone(`Saved as ${path}`);
  } catch (error) {
    notifyFailure(error);
  }
}
