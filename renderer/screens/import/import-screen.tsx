import { Button } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { withMoreFiles } from '../../../shared/log/import/remap.ts';
import { callMain } from '../../app/main-process.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { Screen } from '../../components/screen.tsx';
import { useDraft } from '../../hooks/use-draft.ts';
import { DropArea } from './drop-area.tsx';
import { HistoryPanel } from './history-panel.tsx';
import type { ImportDraft } from './import-draft.ts';
import { ImportedLogs } from './imported-logs.tsx';
import { PreviewScreen } from './preview-screen.tsx';

export function ImportScreen(): ReactNode {
  const [draft, setDraft, { discard }] = useDraft<ImportDraft>('import', { paths: [] });
  const [showsHistory, setShowsHistory] = useState(false);
  const add = (more: string[] = []): void => {
    setDraft((earlier) => {
      const paths = [...new Set([...earlier.paths, ...more])];
      return { ...earlier, paths, options: earlier.options && withMoreFiles(earlier.options, earlier.paths, paths) };
    });
    setShowsHistory(false);
  };
  const choose = async (): Promise<void> => add(await callMain('chooseLogs', {}).catch(notifyFailure));

  return (
    <DropArea onFiles={add}>
      {draft.paths.length > 0 ? (
        <PreviewScreen
          key={draft.paths.join('\n')}
          draft={draft}
          onChange={(options) => setDraft({ ...draft, options })}
          onMoreFiles={choose}
          onClose={discard}
        />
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
          <ImportedLogs onReview={setDraft} />
        </Screen>
      )}
    </DropArea>
  );
}
