import { Button, Group, Paper, Progress, SimpleGrid, Stack, Table, Text, Title } from '@mantine/core';
import { type ReactNode, useEffect, useEffectEvent, useMemo } from 'react';
import type { ControllerStatus } from '../../../shared/api/controller-views.ts';
import type { RefitsView } from '../../../shared/api/refits.ts';
import type { JobLiveIn } from '../../../shared/job/job.ts';
import { noticeKey } from '../../../shared/notices/notice.ts';
import { QUANTITIES } from '../../../shared/refit/estimates.ts';
import { LIVE_IN_GOALS, LIVE_IN_S, type LiveIn } from '../../../shared/refit/live-in.ts';
import { estimateText, liveInText, QUANTITY_NAMES, refitText } from '../../../shared/refit/wording.ts';
import { textInUnits } from '../../../shared/tank/text-in-units.ts';
import { HOUR_S } from '../../../shared/time.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob, useUnits, useWorkspace } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { NoticeAlert } from '../../components/notice-alert.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { Panel } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useQuery } from '../../hooks/use-query.ts';
import { Plot } from '../../plots/plot.tsx';
import { formatMoment } from '../controller/record-panels.tsx';
import { StopLiveInButton } from '../controller/stop-live-in-button.tsx';
import { WithController } from '../controller/with-controller.tsx';
import { narrowingFigure } from './live-in-figure.ts';
import { LiveTank } from './live-tank.tsx';
import { SpeedControl } from './practice-controls.tsx';

const POLL_MS = 2000;

const TITLES: Record<LiveIn['state'], string> = {
  running: 'You can leave',
  finished: 'The live-in test is complete',
  stopped: 'The live-in test was stopped',
  failed: 'The live-in test found no model',
};

function KnownSoFar({ test }: { test: LiveIn }): ReactNode {
  const units = useUnits();
  // Each poll brings new objects; the plot is drawn again only for new numbers.
  const fitsJson = JSON.stringify(test.fits);
  const figure = useMemo(() => narrowingFigure(JSON.parse(fitsJson)), [fitsJson]);
  const { estimates = {}, refusal = null } = test.fits.at(-1) ?? {};
  const body = QUANTITIES.flatMap((name) =>
    estimates[name]
      ? [
          [
            QUANTITY_NAMES[name],
            estimateText(name, estimates[name], units),
            `±${Math.round(100 * LIVE_IN_GOALS[name])}%`,
          ],
        ]
      : [],
  );
  const hasPoints = figure.traces.length > 0;
  return (
    <Panel title="What is known so far" intro="The controller fits its log after each round. These are 95% intervals.">
      {test.fits.length === 0 && <Text size="sm">Nothing yet: the first fit follows the first round.</Text>}
      {refusal !== null && <Text size="sm">The last fit gave no model. {textInUnits(refusal, units)}</Text>}
      {hasPoints && (
        <SimpleGrid cols={2} style={{ alignItems: 'start' }}>
          {body.length > 0 && <Table data={{ head: ['Quantity', 'Fitted', 'Enough at'], body }} />}
          <Plot label="The intervals against the length of the test" height={220} {...figure} />
        </SimpleGrid>
      )}
    </Panel>
  );
}

function doingNow({ round, isFitting }: RefitsView, { timeZone, reason }: ControllerStatus): string {
  if (isFitting) return 'The controller is fitting its log.';
  if (round?.stage !== 'waiting') return reason;
  return `${reason} The next round of heating and rest begins at ${formatMoment(round.startS, timeZone)}.`;
}

interface CardProps {
  record: JobLiveIn;
  /** What the controller is doing, where it answers. */
  doing?: string;
  children?: ReactNode;
  onTestAgain(): void;
}

function LiveInCard({ record: { test, refit }, doing, children, onTestAgain }: CardProps): ReactNode {
  const { show } = useWorkspace();
  const units = useUnits();
  const isRunning = test.state === 'running';
  const leftS = LIVE_IN_S - test.loggedS;
  return (
    <Paper component="section" aria-label="Live-in test" withBorder p="md" flex={1}>
      <Stack gap="sm">
        <Title order={2}>{TITLES[test.state]}</Title>
        <Text>{textInUnits(`${liveInText(test)} ${refit ? refitText(refit) : ''}`, units)}</Text>
        {isRunning && (
          <Group gap="sm" wrap="nowrap">
            <Progress value={(100 * test.loggedS) / LIVE_IN_S} size="lg" flex={1} aria-label="Progress of the test" />
            <Text fw={600}>{leftS > 0 ? `Up to ${Math.ceil(leftS / HOUR_S)} h left` : 'Waiting for a usable fit'}</Text>
          </Group>
        )}
        {doing && (
          <Text size="sm" c="dimmed">
            {textInUnits(doing, units)}
          </Text>
        )}
        <Group gap="xs">
          {(!isRunning || test.fits.length > 0) && (
            <Button variant={isRunning ? 'default' : 'filled'} onClick={() => show('fit')}>
              {isRunning ? 'Fit what there is' : 'Fit the models'}
            </Button>
          )}
          {!isRunning && (
            <Button variant="default" onClick={onTestAgain}>
              Test again
            </Button>
          )}
          {children}
        </Group>
      </Stack>
    </Paper>
  );
}

type ProgressProps = Pick<CardProps, 'record' | 'onTestAgain'>;

/** The job takes in the log on arrival, and whenever the test has moved on. */
function Following({ record, onTestAgain }: ProgressProps): ReactNode {
  const { folder, job } = useJob();
  const { data, failure } = useQuery('refits', { folder }, { pollMs: POLL_MS });
  const collecting = useAction('collectLiveIn');
  const live = data?.liveIn?.jobId === job.id ? data.liveIn : undefined;
  const step = data && !data.isFitting ? `${live?.state} ${live?.fits.length} ${data.latest?.state}` : null;
  const collect = useEffectEvent(() => void collecting.run({ folder }));
  useEffect(() => {
    if (step !== null) collect();
  }, [step]);
  // It is shown as ended only once the job holds all of its log.
  const test = live?.state === 'running' ? live : record.test;
  const { speed = null, notices = [] } = data?.status ?? {};
  return (
    <>
      <FailureAlert failure={failure ?? collecting.failure} />
      {notices
        .filter(({ severity }) => severity !== 'info')
        .map((notice) => (
          <NoticeAlert key={noticeKey(notice)} notice={notice} />
        ))}
      <Group align="stretch" wrap="nowrap">
        <LiveInCard record={{ ...record, test }} doing={data && doingNow(data, data.status)} onTestAgain={onTestAgain}>
          {live?.state === 'running' && <StopLiveInButton jobId={job.id} />}
          {speed !== null && (
            <SpeedControl
              speed={speed}
              onChange={(chosen) => void callMain('setControllerSpeed', { folder, speed: chosen }).catch(notifyFailure)}
            />
          )}
        </LiveInCard>
        {data && (
          <Paper withBorder p="xs" w={290}>
            <LiveTank session={{ status: data.status, problem: failure?.message }} height={230} />
          </Paper>
        )}
      </Group>
      <KnownSoFar test={test} />
    </>
  );
}

/** A test that has ended is all in the job, and needs no controller unless its model's fate is still open. */
export function LiveInProgress(props: ProgressProps): ReactNode {
  const { test, refit } = props.record;
  if (test.state === 'running' || refit?.state === 'on-trial' || refit?.state === 'waiting') {
    return (
      <WithController>
        <Following {...props} />
      </WithController>
    );
  }
  return (
    <>
      <LiveInCard {...props} />
      {test.fits.length > 0 && <KnownSoFar test={test} />}
    </>
  );
}
