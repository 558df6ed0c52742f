import { Button } from '@mantine/core';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import type { Job } from '../../../shared/job/job.ts';
import { notice } from '../../../shared/notices/notice.ts';
import { useJob } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { NoticeAlert } from '../../components/notice-alert.tsx';
import { Screen } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { WithController } from '../controller/with-controller.tsx';

/** Whoever quits just after the start leaves a job that knows its heater, but not yet its test. */
function mayHaveTestAway({ connection, test, liveIn, heater }: Job): boolean {
  if (liveIn?.test.state === 'running') return true;
  return connection?.kind === 'controller' && (test ? test.outcome === 'unfinished' : heater !== null && !liveIn);
}

function Fetching({ onFetched }: { onFetched(): void }): ReactNode {
  const { folder } = useJob();
  const fetching = useAction('fetchControllerTest');
  const fetchTest = async (): Promise<void> => {
    if (await fetching.run({ folder })) onFetched();
  };
  const arrive = useEffectEvent(() => void fetchTest());
  useEffect(() => arrive(), []);
  if (!fetching.failure) return <Busy label="Fetching the test from the controller…" />;
  return <FailureAlert failure={fetching.failure} onRetry={() => void fetchTest()} />;
}

/** A test that was left on a controller has gone on since. The children judge the job's data, so they wait for the rest. */
export function AfterFetching({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const { job } = useJob();
  const [isSettled, setSettled] = useState(false);
  if (isSettled || !mayHaveTestAway(job)) return children;
  return (
    <Screen title={title}>
      <NoticeAlert notice={notice('test-on-controller')}>
        <Button variant="default" miw="max-content" onClick={() => setSettled(true)}>
          Go on without it
        </Button>
      </NoticeAlert>
      <WithController>
        <Fetching onFetched={() => setSettled(true)} />
      </WithController>
    </Screen>
  );
}
