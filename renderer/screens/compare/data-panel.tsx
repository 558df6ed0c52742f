import { Button, Group, SegmentedControl, Stack, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import type { FitView } from '../../../shared/identify/view/fit-view.ts';
import { spansBetween } from '../../../shared/identify/view/timeline.ts';
import type { Job, JobExclusion, JobSpan } from '../../../shared/job/job.ts';
import type { JobFit } from '../../../shared/job/saved-fit.ts';
import { formatDuration } from '../../../shared/tank/display.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { notifyFailure } from '../../components/notify.tsx';
import { Panel } from '../../components/screen.tsx';
import type { Zoom } from '../../plots/figure.ts';
import { Plot } from '../../plots/plot.tsx';
import { jobSpans, localFindingSpans, temperatureFigure } from '../fit/figures.ts';
import { heatMapFigure } from './figures.ts';
import { SpanDialog, type SpanUse } from './span-dialog.tsx';

const USE_WORDS: Record<SpanUse, string> = { exclusions: 'Excluded', heldOut: 'Held out' };

interface DataPanelProps {
  view: FitView;
  fit?: JobFit;
  zoom: Zoom;
}

function spanText({ places }: FitView, span: JobSpan | JobExclusion): string {
  const firstS = places.find(({ name }) => name === span.logName)?.startS ?? 0;
  const [from, to] = [span.startS, span.endS].map((atS) => formatDuration(atS - firstS));
  return `${span.logName}, ${from} to ${to}${'reason' in span ? ` (${span.reason})` : ''}`;
}

export function DataPanel({ view, fit, zoom }: DataPanelProps): ReactNode {
  const { folder, job } = useJob();
  const units = useUnits();
  const [dragging, setDragging] = useState<SpanUse | 'zoom'>('zoom');
  const [picture, setPicture] = useState<'lines' | 'measuredC' | 'layeredC'>('lines');
  const [adding, setAdding] = useState(false);
  const figure = useMemo(
    () =>
      picture === 'lines'
        ? temperatureFigure(view, null, units, [...jobSpans(view, job), ...(fit ? localFindingSpans(view, fit) : [])])
        : heatMapFigure(view, picture, units),
    [view, picture, units, job, fit],
  );

  const save = async (change: Partial<Pick<Job, SpanUse>>): Promise<void> => {
    await callMain('setSpans', { folder, exclusions: job.exclusions, heldOut: job.heldOut, ...change }).catch(
      notifyFailure,
    );
  };
  const add = (use: SpanUse, spans: JobExclusion[]): void => {
    setAdding(false);
    setDragging('zoom');
    void save({ [use]: [...job[use], ...spans] });
  };
  const dragged =
    (use: SpanUse): ((range: [number, number]) => void) =>
    (range) =>
      add(
        use,
        spansBetween(view.places, range).map((span) => ({ ...span, reason: 'Chosen on the plot' })),
      );

  return (
    <Panel
      title="Data"
      actions={
        <>
          <SegmentedControl
            aria-label="Picture"
            size="xs"
            value={picture}
            onChange={setPicture}
            data={[
              { value: 'lines', label: 'Readings' },
              { value: 'measuredC', label: 'Heat map' },
              { value: 'layeredC', label: 'Fitted layers', disabled: !view.heatMap.layeredC },
            ]}
          />
          <Text size="xs" c="dimmed" ml="sm">
            Drag to
          </Text>
          <SegmentedControl
            aria-label="What dragging on the plot does"
            size="xs"
            value={dragging}
            onChange={(next) => {
              setDragging(next);
              if (next !== 'zoom') setPicture('lines');
            }}
            data={[
              { value: 'zoom', label: 'Zoom' },
              { value: 'exclusions', label: 'Exclude' },
              { value: 'heldOut', label: 'Hold out' },
            ]}
          />
          <Button variant="default" size="xs" disabled={view.places.length === 0} onClick={() => setAdding(true)}>
            Set a span aside…
          </Button>
        </>
      }
    >
      <Plot
        label={picture === 'lines' ? 'Readings' : 'Temperature by height'}
        {...figure}
        zoom={zoom}
        height={280}
        onSelect={dragging === 'zoom' || picture !== 'lines' ? undefined : dragged(dragging)}
      />
      <Stack gap={2}>
        {(['heldOut', 'exclusions'] as const).flatMap((use) =>
          job[use].map((span) => (
            <Group key={use + JSON.stringify(span)} gap="xs" wrap="nowrap">
              <Text size="sm">
                <b>{USE_WORDS[use]}:</b> {spanText(view, span)}
              </Text>
              <Button
                variant="subtle"
                size="compact-xs"
                aria-label={`Restore ${spanText(view, span)}`}
                onClick={() => void save({ [use]: job[use].filter((other) => other !== span) })}
              >
                Restore
              </Button>
            </Group>
          )),
        )}
      </Stack>
      {adding && (
        <SpanDialog places={view.places} onAdd={(use, span) => add(use, [span])} onClose={() => setAdding(false)} />
      )}
    </Panel>
  );
}
