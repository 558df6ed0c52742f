import { Alert, Button, Group, Loader, Text } from '@mantine/core';
import { IconHelp } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { UserError } from '../../../shared/errors.ts';
import { withoutFlags } from '../../../shared/identify/findings/finding-text.ts';
import type { Finding } from '../../../shared/log/finding.ts';
import { baseName, fileLabels } from '../../../shared/log/import/notes.ts';
import type { ImportOptions } from '../../../shared/log/import/options.ts';
import type { ImportPreview } from '../../../shared/log/import/preview.ts';
import { expectedElementW } from '../../../shared/tank/tank-spec.ts';
import { useJob } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { FindingList } from '../../components/finding-list.tsx';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useQuery } from '../../hooks/use-query.ts';
import { ChannelTable } from './channel-table.tsx';
import type { ImportDraft } from './import-draft.ts';
import { PreviewPlot } from './preview-plot.tsx';
import { ReadingSettings } from './reading-settings.tsx';
import { RowChoice } from './row-choice.tsx';

interface PreviewProps {
  draft: ImportDraft;
  onChange(options: ImportOptions): void;
  onMoreFiles(): void;
  onClose(): void;
}

function Findings({ title, findings }: { title: string; findings: Finding[] }): ReactNode {
  if (findings.length === 0) return null;
  return (
    <Panel title={title}>
      <FindingList findings={findings} />
    </Panel>
  );
}

function Problem({ problem, headers }: ImportPreview): ReactNode {
  if (!problem) return null;
  const message = headers.reduce(
    (text, { file }) => text.replaceAll(file, baseName(file)),
    withoutFlags(problem.message),
  );
  if (!problem.setting) return <FailureAlert title="These files cannot be read" failure={{ kind: 'input', message }} />;
  return (
    <Alert color="yellow" icon={<IconHelp aria-hidden />} title="One thing needs settling">
      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
        {message}
      </Text>
    </Alert>
  );
}

/** Shows how the files are read, lets the user change it, and adds them to the job. */
export function PreviewScreen({ draft, onChange, onMoreFiles, onClose }: PreviewProps): ReactNode {
  const { folder, job } = useJob();
  const fromJob: ImportOptions = { elementPowerW: Math.max(50, expectedElementW(job.tank)) };
  const { paths, options: changed, reviewedId } = draft;
  const {
    data: preview,
    failure,
    loading,
    progress,
    reload,
  } = useQuery('previewImport', { folder, paths, reviewedId, options: changed ?? fromJob, recall: !changed });
  const adding = useAction('addImport');
  const options = changed ?? preview?.options ?? fromJob;
  const change = (some: ImportOptions): void => onChange({ ...options, ...some });
  const { reading } = preview ?? {};
  // A choice that makes the files unreadable must stay in reach, to be taken back.
  const [columns, setColumns] = useState(reading);
  if (reading && reading !== columns) setColumns(reading);
  const findingsOf = (isNote: boolean): Finding[] =>
    reading?.findings.filter(({ severity }) => (severity === 'info') === isNote) ?? [];
  const isSettled = reading !== undefined && !reading.findings.some(({ severity }) => severity === 'fail');

  const add = async (): Promise<void> => {
    const added = await adding.run({ folder, paths, options, reviewedId });
    if (!added) return;
    if (added.notRemembered) notifyFailure(new UserError('input', added.notRemembered));
    const inJob = paths.length === 1 ? 'The log is in the job.' : 'The logs are in the job.';
    notifyDone(reviewedId ? 'The changes are saved.' : inJob);
    onClose();
  };
  const actions = (
    <>
      {loading && preview && <Loader size="xs" role="status" aria-label="Reading the files again" />}
      <Button variant="default" onClick={onClose}>
        {reviewedId ? 'Discard changes' : 'Discard'}
      </Button>
      <Button variant="default" onClick={onMoreFiles}>
        More files
      </Button>
      <Button disabled={!isSettled || loading} loading={adding.busy} onClick={add}>
        {reviewedId ? 'Save changes' : 'Add to the job'}
      </Button>
    </>
  );
  const canSettle = preview && (preview.headers.length > 0 || preview.sheets.length > 0);
  return (
    <Screen
      title={reviewedId ? 'Review the import' : 'Check the import'}
      intro={fileLabels(paths).join(', ')}
      actions={actions}
    >
      <FailureAlert failure={failure} onRetry={reload} />
      <FailureAlert failure={adding.failure} />
      {!preview && !failure && <Busy label="Reading the files" progress={progress} />}
      {preview && <Problem {...preview} />}
      {(preview?.isRemembered || (options.map ?? []).length > 0) && (
        <Group gap="xs">
          <Text size="sm">
            {preview?.isRemembered
              ? 'Read as you last set files with this header.'
              : 'Your choices are remembered for files with this header.'}
          </Text>
          <Button
            variant="subtle"
            size="compact-sm"
            onClick={() =>
              onChange({ ...fromJob, sheet: options.sheet, where: options.where, simulated: options.simulated })
            }
          >
            Guess afresh
          </Button>
        </Group>
      )}
      <Findings title={isSettled ? 'Worth checking' : 'To settle first'} findings={findingsOf(false)} />
      {preview && (
        <RowChoice
          preview={preview}
          where={options.where ?? []}
          onChange={(where) => change({ where, map: options.map?.filter(({ guessedFrom }) => !guessedFrom) })}
        />
      )}
      {reading && <PreviewPlot reading={reading} />}
      {columns && (
        <ChannelTable
          reading={columns}
          showsFolders={!reviewedId}
          map={options.map ?? []}
          disabled={loading}
          onChange={(map) => change({ map })}
        />
      )}
      {canSettle && <ReadingSettings preview={preview} options={options} onChange={change} />}
      <Findings title="What was guessed" findings={findingsOf(true)} />
    </Screen>
  );
}
