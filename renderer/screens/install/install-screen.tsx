import { Alert, Button, SegmentedControl, Stack, Table, Text } from '@mantine/core';
import { IconAlertOctagon, IconAlertTriangle, IconUpload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { findingText } from '../../../shared/identify/findings/finding-text.ts';
import type { InstallCandidate } from '../../../shared/install/values.ts';
import type { JobInstall } from '../../../shared/job/job.ts';
import { useJob, useUnits, useWorkspace } from '../../app/workspace.ts';
import { StatusBadge } from '../../components/badges.tsx';
import { Busy } from '../../components/busy.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import { useDraft } from '../../hooks/use-draft.ts';
import { useQuery } from '../../hooks/use-query.ts';
import { WithController } from '../controller/with-controller.tsx';
import { PushPanel } from './push-panel.tsx';
import { StoreChoice } from './store-choice.tsx';

const PLACES = [
  { value: 'controller', label: 'TankFit controller' },
  { value: 'store', label: 'Store on another device' },
];

function GateNotes({ candidate: { gate, staleBecause } }: { candidate: InstallCandidate }): ReactNode {
  const units = useUnits();
  const { show } = useWorkspace();
  const notes = [...gate.reasons, ...staleBecause];
  if (notes.length === 0) return null;
  const caution = gate.reasons.length > 0 ? 'Only the other model is pushed' : 'The job has changed since this fit';
  return (
    <Alert
      color={gate.deployable ? 'yellow' : 'red'}
      icon={gate.deployable ? <IconAlertTriangle aria-hidden /> : <IconAlertOctagon aria-hidden />}
      title={gate.deployable ? caution : 'This fit failed its checks, and cannot be pushed'}
    >
      {notes.map((note) => (
        <Text key={note} size="sm">
          {findingText(note, units)}
        </Text>
      ))}
      <Text size="sm">
        <HelpLink code={gate.reasons.length > 0 ? 'model-refused' : 'fit-stale'} />
      </Text>
      {(!gate.deployable || staleBecause.length > 0) && (
        <Button variant="default" size="compact-sm" mt="xs" onClick={() => show('fit')}>
          Go to fit
        </Button>
      )}
    </Alert>
  );
}

function InstallRecord({ installs }: { installs: JobInstall[] }): ReactNode {
  if (installs.length === 0) return null;
  return (
    <Panel title="Recorded in this job">
      <Table>
        <Table.Thead>
          <Table.Tr>
            {['When', 'What', 'Where', 'Model afterwards', 'Read back'].map((title) => (
              <Table.Th key={title}>{title}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {installs.toReversed().map(({ at, action, target, modelId, summary, verified }) => (
            <Table.Tr key={at}>
              <Table.Td style={{ whiteSpace: 'nowrap' }}>
                {new Date(at).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })}
              </Table.Td>
              <Table.Td>{action === 'push' ? 'Push' : 'Undo'}</Table.Td>
              <Table.Td>{target}</Table.Td>
              <Table.Td>{modelId ?? summary}</Table.Td>
              <Table.Td>
                <StatusBadge status={verified ? 'pass' : 'warn'} size="md">
                  {verified ? 'Matched' : 'Unknown'}
                </StatusBadge>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Panel>
  );
}

export function InstallScreen(): ReactNode {
  const { folder, job } = useJob();
  const { show } = useWorkspace();
  const { data: candidate, failure, loading, reload } = useQuery('installCandidate', { folder });
  const [place, setPlace] = useDraft('install.place', 'controller');
  return (
    <Screen
      title="Install"
      intro="Push the model, read it back and compare. A push can be undone."
      actions={
        candidate && <SegmentedControl aria-label="Where to install" data={PLACES} value={place} onChange={setPlace} />
      }
    >
      <FailureAlert failure={failure} onRetry={reload} />
      {loading && <Busy label="Checking the model" />}
      {candidate === null && (
        <EmptyState
          icon={IconUpload}
          title="No model to install yet"
          text="Run a test or import logs, then fit the models."
        >
          <Button onClick={() => show('fit')}>Go to fit</Button>
        </EmptyState>
      )}
      {candidate && (
        <Stack>
          <GateNotes candidate={candidate} />
          {place === 'store' ? (
            <StoreChoice candidate={candidate} />
          ) : (
            <WithController>
              <PushPanel candidate={candidate} store={null} />
            </WithController>
          )}
        </Stack>
      )}
      <InstallRecord installs={job.installs} />
    </Screen>
  );
}
