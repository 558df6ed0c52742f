import { halfWidthOf, QUANTITIES } from '../../../shared/refit/estimates.ts';
import type { LiveInFit } from '../../../shared/refit/live-in.ts';
import { QUANTITY_NAMES } from '../../../shared/refit/wording.ts';
import { HOUR_S } from '../../../shared/time.ts';
import { SERIES_COLORS } from '../../plots/colors.ts';
import type { FigureSpec } from '../../plots/figure.ts';

/** Each quantity's interval against the length of the test. */
export function narrowingFigure(fits: LiveInFit[]): FigureSpec {
  const traces = QUANTITIES.flatMap((name, index): FigureSpec['traces'] => {
    const points = fits.flatMap(({ loggedS, estimates }) => (estimates[name] ? [{ loggedS, ...estimates[name] }] : []));
    if (points.length === 0) return [];
    const [x, y] = [points.map(({ loggedS }) => loggedS / HOUR_S), points.map((point) => 100 * halfWidthOf(point))];
    const line = { color: SERIES_COLORS[index], width: 1.5 };
    return [{ type: 'scatter', mode: 'lines+markers', name: QUANTITY_NAMES[name], x, y, line }];
  });
  return {
    traces,
    xTitle: 'Hours of the test',
    yTitle: 'Interval, ± %',
    layout: { xaxis: { rangemode: 'tozero' }, yaxis: { rangemode: 'tozero' } },
  };
}
