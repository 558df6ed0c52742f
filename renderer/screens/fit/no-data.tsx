import { Button } from '@mantine/core';
import { IconChartLine } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { LABEL_FIT } from '../../../shared/job/saved-fit.ts';
import { useJob, useWorkspace } from '../../app/workspace.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { useAction } from '../../hooks/use-action.ts';

export function NoData(): ReactNode {
  const { show } = useWorkspace();
  const { folder } = useJob();
  const label = useAction('runFit');
  return (
    <>
      <FailureAlert failure={label.failure} />
      <EmptyState
        icon={IconChartLine}
        title="Nothing to fit yet"
        text="A fit needs a test, or a few days of everyday use. Until then a typical tank of the label's size can be installed, marked as not measured."
      >
        <Button onClick={() => show('test')}>Run the test</Button>
        <Button variant="default" onClick={() => show('import')}>
          Add logs
        </Button>
        <Button variant="default" loading={label.busy} onClick={() => void label.run({ folder, settings: LABEL_FIT })}>
          Use the label for now
        </Button>
      </EmptyState>
    </>
  );
}
