import { Button } from '@mantine/core';
import { IconPlugConnected } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { Failure } from '../../../shared/errors.ts';
import { latestLiveIn } from '../../../shared/job/job.ts';
import { useJob, useWorkspace } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Screen } from '../../components/screen.tsx';
import { AlarmList } from './alarm-list.tsx';
import { HeaterAsLeft, HeaterFault, PastAlarms } from './heater-now.tsx';
import { LiveInProgress } from './live-in-progress.tsx';
import { PracticeControls } from './practice-controls.tsx';
import { TestProgress } from './test-progress.tsx';
import { TestSetup } from './test-setup.tsx';
import { useJobSession } from './use-job-session.ts';

export function TestScreen(): ReactNode {
  const [testingAgain, setTestingAgain] = useState(false);
  const liveIn = latestLiveIn(useJob().job);
  if (!liveIn || testingAgain) return <GuidedTest testingAgain={testingAgain} setTestingAgain={setTestingAgain} />;
  return (
    <Screen title="Test" intro="The live-in test runs on the controller, which keeps the water hot.">
      <LiveInProgress record={liveIn} onTestAgain={() => setTestingAgain(true)} />
    </Screen>
  );
}

/** The choice of any test, and a guided one's progress. */
function GuidedTest({
  testingAgain,
  setTestingAgain,
}: {
  testingAgain: boolean;
  setTestingAgain(again: boolean): void;
}): ReactNode {
  const { folder } = useJob();
  const { session, connecting } = useJobSession(true);
  if (!session) {
    return (
      <Screen title="Test">
        <NotConnected failure={connecting.failure} onRetry={() => void connecting.run({ folder })} />
      </Screen>
    );
  }
  const { state, plan } = session.status;
  const settingUp = testingAgain || state === 'ready' || (state === 'checking' && plan === null);
  const onController = session.kind === 'controller';
  return (
    <Screen
      title="Test"
      intro={
        onController && 'This test runs on the controller. You can quit, leave, and fetch the log when you come back.'
      }
      actions={<PracticeControls session={session} />}
    >
      <AlarmList session={session} />
      {settingUp ? <HeaterFault session={session} /> : <PastAlarms session={session} />}
      {settingUp ? (
        <TestSetup
          session={session}
          onStarted={() => setTestingAgain(false)}
          onCancel={testingAgain ? () => setTestingAgain(false) : undefined}
        />
      ) : (
        <TestProgress session={session} onTestAgain={() => setTestingAgain(true)} />
      )}
    </Screen>
  );
}

function NotConnected({ failure, onRetry }: { failure?: Failure; onRetry(): void }): ReactNode {
  const { job } = useJob();
  const { show } = useWorkspace();
  if (job.connection && !failure) return <Busy label="Connecting…" />;
  return (
    <>
      <HeaterAsLeft />
      <FailureAlert failure={failure} onRetry={onRetry} />
      <EmptyState
        icon={IconPlugConnected}
        title="No heater is connected"
        text="Connect to the heater, to its controller, or to the simulated practice tank."
      >
        <Button onClick={() => show('connect')}>Go to Connect</Button>
      </EmptyState>
    </>
  );
}
