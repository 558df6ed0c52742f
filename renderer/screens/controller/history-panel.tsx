import { Button, SegmentedControl, Text } from '@mantine/core';
import { type ReactNode, useMemo, useState } from 'react';
import { type DaySummary, lastDays } from '../../../shared/control/daily-history.ts';
import { sum } from '../../../shared/numerics/basics.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';
import { Panel } from '../../components/screen.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { Plot } from '../../plots/plot.tsx';
import { costFigure, energyFigure, waterFigure } from './history-figures.ts';

const POLL_MS = 10_000;
const SPANS = [
  { value: '31', label: 'Month' },
  { value: '92', label: 'Quarter' },
  { value: '366', label: 'Year' },
];

function totalsText(days: DaySummary[]): string {
  const priced = days.filter(({ dearShare }) => dearShare !== null);
  const dearKWh = sum(priced.map(({ energyKWh, dearShare }) => energyKWh * (dearShare ?? 0)));
  const dearPercent = Math.round((100 * dearKWh) / sum(priced.map(({ energyKWh }) => energyKWh)));
  const sentences = [
    priced.length > 0 && `${dearPercent}% of the energy was bought in dear hours, above the day's mean price.`,
    days.some(({ coldDraws }) => coldDraws !== null) &&
      `Cold draws: ${sum(days.map(({ coldDraws }) => coldDraws ?? 0))}. Use is estimated where there is no flow meter.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

export function HistoryPanel({ currency }: { currency: string | null }): ReactNode {
  const { folder } = useJob();
  const units = useUnits();
  const [span, setSpan] = useState(SPANS[0].value);
  const { data, failure } = useQuery('controllerHistory', { folder }, { pollMs: POLL_MS });
  const days = useMemo(() => lastDays(data?.days ?? [], Number(span)), [data, span]);
  const figures = useMemo(
    () =>
      days.length > 0 && {
        'Energy by the day': energyFigure(days),
        ...(currency && { 'Cost by the day': costFigure(days, currency) }),
        ...(days.some(({ usedL }) => usedL !== null) && { 'Hot water used by the day': waterFigure(days, units) }),
      },
    [days, currency, units],
  );
  const save = (): void =>
    void callMain('saveControllerHistory', { folder }).then(
      (path) => path && notifyDone(`Saved ${path}`),
      notifyFailure,
    );
  return (
    <Panel
      title="Day by day"
      intro={totalsText(days)}
      actions={
        <>
          <SegmentedControl size="xs" aria-label="Days shown" data={SPANS} value={span} onChange={setSpan} />
          <Button size="xs" variant="default" disabled={!figures} onClick={save}>
            Save as CSV
          </Button>
        </>
      }
    >
      {!data && <FailureAlert failure={failure} />}
      {data && !figures && <Text size="sm">Nothing has been counted yet.</Text>}
      {Object.entries(figures || {}).map(([label, figure]) => (
        <Plot key={label} label={label} height={170} {...figure} />
      ))}
    </Panel>
  );
}
