import { Button } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { callMain } from '../../app/main-process.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { Screen } from '../../components/screen.tsx';
import { DropArea } from './drop-area.tsx';
import { HistoryPanel } from './history-panel.tsx';
import { ImportedLogs } from './imported-logs.tsx';
import { PreviewScreen } from './preview-screen.tsx';

export function ImportScreen(): ReactNode {
  const [paths, setPaths] = useState<string[]>([]);
  const [showsHistory, setShowsHistory] = useState(false);
  const add = (more: string[] = []): void => {
    setPaths((earlier) => [...new Set([...earlier, ...more])]);
    setShowsHistory(false);
  };
  const choose = async (): Promise<void> => add(await callMain('chooseLogs', {}).catch(notifyFailure));

  return (
    <DropArea onFiles={add}>
      {paths.length > 0 ? (
        <PreviewScreen key={paths.join('\n')} paths={paths} onMoreFiles={choose} onClose={() => setPaths([])} />
      ) : (
        <Screen
          title="Import logs"
          intro="Bring in what a logger or Home Assistant recorded. The job keeps the files unchanged."
        >
          {showsHistory ? (
            <HistoryPanel onFetched={(path) => add([path])} onCancel={() => setShowsHistory(false)} />
          ) : (
            <EmptyState
              icon={IconFileImport}
              title="Drop this tank's logs here"
              text="CSV, other delimited text or Excel. Give all the files of a test together: one for each sensor, or a heating cycle and a rest. You see how they are read before anything is added."
            >
              <Button onClick={choose}>Choose files</Button>
              <Button variant="default" onClick={() => setShowsHistory(true)}>
                Fetch from Home Assistant
              </Button>
            </EmptyState>
          )}
          <ImportedLogs />
        </Screen>
      )}
    </DropArea>
  );
}
