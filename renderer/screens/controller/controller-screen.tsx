import { Grid } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import type { Day } from '../../../shared/api/controller-views.ts';
import { noticeKey } from '../../../shared/notices/notice.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { NoticeAlert } from '../../components/notice-alert.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import { useDraft } from '../../hooks/use-draft.ts';
import { useQuery } from '../../hooks/use-query.ts';
import { Plot, useZoom } from '../../plots/plot.tsx';
import { AlarmList } from '../test/alarm-list.tsx';
import { LiveTank } from '../test/live-tank.tsx';
import { ActivityCard } from './activity-card.tsx';
import { OutboxPanel } from './connections/outbox-panel.tsx';
import { PriceSourcePanel } from './connections/price-source-panel.tsx';
import { powerFigure, temperatureFigure } from './day-figures.ts';
import { HistoryPanel } from './history-panel.tsx';
import { HouseholdPanel } from './household-panel.tsx';
import { CostPanel, EventsPanel, ModelPanel } from './record-panels.tsx';
import { RefitPanel } from './refit-panel.tsx';
import { SettingsPanel } from './settings-panel.tsx';
import { WithController } from './with-controller.tsx';

const POLL_MS = 2000;

function DayPanel({ day }: { day: Day }): ReactNode {
  const units = useUnits();
  const zoom = useZoom();
  const [power, temperature] = useMemo(() => [powerFigure(day, units), temperatureFigure(day, units)], [day, units]);
  return (
    <Panel title={day.plan ? "Today's plan against prices" : 'Today'}>
      <Plot label="Power and price through the day" height={190} zoom={zoom} {...power} />
      <Plot label="Temperatures through the day" height={170} zoom={zoom} {...temperature} />
    </Panel>
  );
}

function Overview(): ReactNode {
  const { folder } = useJob();
  const [editing, setEditing] = useDraft('controller.editing', false);
  const { data, failure } = useQuery('controllerView', { folder }, { pollMs: editing ? undefined : POLL_MS });
  if (!data) return failure ? <FailureAlert failure={failure} /> : <Busy label="Reaching the controller" />;
  const { status, day, history, events } = data;
  if (editing) return <SettingsPanel status={status} onClose={() => setEditing(false)} />;
  const live = { status, problem: failure?.message };
  return (
    <>
      {/* A controller of release 0.1.0 has alarms and no notices. */}
      <AlarmList session={{ ...live, status: { alarms: status.notices.length > 0 ? [] : status.alarms } }} />
      {status.notices.map((notice) => (
        <NoticeAlert key={noticeKey(notice)} notice={notice} />
      ))}
      <ActivityCard status={status} onEdit={() => setEditing(true)} />
      <Grid>
        <Grid.Col span={{ base: 8, lg: 9 }}>
          <DayPanel day={day} />
        </Grid.Col>
        <Grid.Col span={{ base: 4, lg: 3 }} display="grid">
          <Panel title="Temperatures">
            <LiveTank session={live} />
          </Panel>
        </Grid.Col>
        <Grid.Col span={7} display="grid">
          <ModelPanel status={status} history={history} />
        </Grid.Col>
        <Grid.Col span={5} display="grid">
          <CostPanel status={status} />
        </Grid.Col>
      </Grid>
      <RefitPanel />
      <HistoryPanel currency={status.cost.currency} />
      <HouseholdPanel />
      <PriceSourcePanel timeZone={status.timeZone} />
      <OutboxPanel />
      <EventsPanel events={events} timeZone={status.timeZone} />
    </>
  );
}

export function ControllerScreen(): ReactNode {
  return (
    <Screen title="Controller">
      <WithController>
        <Overview />
      </WithController>
    </Screen>
  );
}
