import { type ReactNode, useMemo } from 'react';
import { hoursAt } from '../../../shared/identify/view/timeline.ts';
import type { ImportPreview } from '../../../shared/log/import/preview.ts';
import type { TimeSpan } from '../../../shared/log/log.ts';
import { sum } from '../../../shared/numerics/basics.ts';
import { formatDuration } from '../../../shared/tank/display.ts';
import { useUnits } from '../../app/workspace.ts';
import { Panel } from '../../components/screen.tsx';
import type { PlotSpan } from '../../plots/figure.ts';
import { Plot } from '../../plots/plot.tsx';
import { temperatureFigure } from '../fit/figures.ts';

type Reading = NonNullable<ImportPreview['reading']>;

/** Past this the shading is a blur. */
const MOST_SPANS = 200;
const KIND_LABELS = { idle: 'Idle', heating: 'Heating', rest: 'Rest', draw: 'Draw' };

function spansOf({ view, segments, exclusions }: Reading): PlotSpan[] {
  const placed = ({ logIndex, startS, endS }: TimeSpan & { logIndex: number }): Pick<PlotSpan, 'from' | 'to'> => ({
    from: hoursAt(view.places[logIndex], startS),
    to: hoursAt(view.places[logIndex], endS),
  });
  const stretches = segments.map(
    (segment): PlotSpan => ({ ...placed(segment), kind: segment.kind, label: KIND_LABELS[segment.kind] }),
  );
  const leftOut = exclusions.map(
    (span): PlotSpan => ({ ...placed(span), kind: 'excluded', label: 'Left out', labelAt: 'middle' }),
  );
  const gaps = segments.slice(1, 10 * MOST_SPANS).flatMap((next, index): PlotSpan[] => {
    const { logIndex, endS } = segments[index];
    const isLeftOut = exclusions.some((span) => span.logIndex === logIndex && span.startS === endS);
    const isGap = logIndex === next.logIndex && endS < next.startS && !isLeftOut;
    return isGap
      ? [{ ...placed({ logIndex, startS: endS, endS: next.startS }), kind: 'excluded', label: 'No rows' }]
      : [];
  });
  return [stretches, leftOut, gaps].filter(({ length }) => length <= MOST_SPANS).flat();
}

function summaryOf({ rows, durationS, segments, exclusions }: Reading): string {
  const totalOf = (spans: TimeSpan[]): string => formatDuration(sum(spans.map(({ startS, endS }) => endS - startS)));
  const kinds = Object.entries(KIND_LABELS).map(([kind, label]) => ({
    label,
    spans: segments.filter((segment) => segment.kind === kind),
  }));
  const parts = [...kinds, { label: 'Left out', spans: exclusions }]
    .filter(({ spans }) => spans.length > 0)
    .map(({ label, spans }) => `${label} ${totalOf(spans)}.`);
  return `${rows.toLocaleString()} rows over ${formatDuration(durationS)}. ${parts.join(' ')}`;
}

export function PreviewPlot({ reading }: { reading: Reading }): ReactNode {
  const units = useUnits();
  const figure = useMemo(
    () => temperatureFigure({ ...reading.view, phases: [] }, null, units, spansOf(reading)),
    [reading, units],
  );
  return (
    <Panel title="Preview" intro={summaryOf(reading)}>
      <Plot label="Imported temperatures and power" height={280} {...figure} />
    </Panel>
  );
}
