import { Button } from '@mantine/core';
import { IconChartLine } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useWorkspace } from '../../app/workspace.ts';
import { EmptyState } from '../../components/empty-state.tsx';

export function NoData(): ReactNode {
  const { show } = useWorkspace();
  return (
    <EmptyState
      icon={IconChartLine}
      title="Nothing to fit yet"
      text="A fit needs a heating cycle and a rest. Run the guided test, or add logs that were recorded elsewhere."
    >
      <Button onClick={() => show('test')}>Run the test</Button>
      <Button variant="default" onClick={() => show('import')}>
        Add logs
      </Button>
    </EmptyState>
  );
}
