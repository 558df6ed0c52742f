import { Alert, Button, Group, Text } from '@mantine/core';
import { IconFileImport, IconFileZip, IconFlame, IconFolderOpen, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { JobListing } from '../../../shared/job/job.ts';
import { useLiveSession } from '../../app/live-session.tsx';
import { openJobFrom } from '../../app/use-menu-commands.ts';
import { useWorkspace } from '../../app/workspace.ts';
import { StatusIcon } from '../../components/badges.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { Screen } from '../../components/screen.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { JobList } from './job-list.tsx';
import { RemoveDialog } from './remove-dialog.tsx';

export function JobsScreen(): ReactNode {
  const workspace = useWorkspace();
  const { data: listings, failure, reload } = useQuery('listJobs', {});
  const [toRemove, setToRemove] = useState<JobListing>();
  return (
    <Screen title="Jobs" intro="A job holds one tank's test, its models and what was installed.">
      <Group gap="xs">
        <Button leftSection={<IconPlus size={18} aria-hidden />} onClick={() => workspace.show('new-job')}>
          New job
        </Button>
        <Button
          variant="default"
          leftSection={<IconFileImport size={18} aria-hidden />}
          onClick={() => workspace.show('new-job-from-logs')}
        >
          New job from logs
        </Button>
        <Button
          variant="default"
          leftSection={<IconFolderOpen size={18} aria-hidden />}
          onClick={() => void openJobFrom('chooseJobFolder', workspace)}
        >
          Open job folder…
        </Button>
        <Button
          variant="default"
          leftSection={<IconFileZip size={18} aria-hidden />}
          onClick={() => void openJobFrom('openJobFile', workspace)}
        >
          Open job file…
        </Button>
      </Group>
      <LostJobAlert />
      <FailureAlert failure={failure} onRetry={reload} />
      {listings?.map((listing) => (
        <LeftOffAlert key={listing.folder} listing={listing} />
      ))}
      {listings?.length === 0 && (
        <EmptyState
          icon={IconFlame}
          title="No jobs yet"
          text="Start a new job. You can try every step on the simulated practice tank, with no hardware and no network."
        >
          <Button variant="default" onClick={() => void openJobFrom('createExampleJob', workspace)}>
            Open an example job
          </Button>
        </EmptyState>
      )}
      {listings && listings.length > 0 && <JobList listings={listings} onRemove={setToRemove} />}
      {toRemove && <RemoveDialog listing={toRemove} onClose={() => setToRemove(undefined)} />}
    </Screen>
  );
}

/** After a crash the household has no hot water until the job is opened, which hands the heater back. */
function LeftOffAlert({ listing: { folder, job } }: { listing: JobListing }): ReactNode {
  const { openJob } = useWorkspace();
  const { session } = useLiveSession();
  if (!job?.takenOver || session?.folder === folder) return null;
  return (
    <Alert color="red" icon={<StatusIcon status="fail" />} title={`The heater of "${job.name}" was not handed back`}>
      <Group justify="space-between" wrap="nowrap">
        <span>
          Its test was cut short: it is off or, if its link has no timer, may still be heating. Open the job to resume
          the test or hand the heater back. <HelpLink code="not-handed-back" />
        </span>
        <Button variant="default" size="xs" miw="max-content" onClick={() => void openJob(folder, 'test')}>
          Open the job
        </Button>
      </Group>
    </Alert>
  );
}

function LostJobAlert(): ReactNode {
  const { lost, openJob, closeJob } = useWorkspace();
  if (!lost) return null;
  return (
    <Alert color="yellow" icon={<StatusIcon status="warn" />} title="The job that was open cannot be read">
      <Text size="sm" style={{ whiteSpace: 'pre-line', overflowWrap: 'anywhere' }}>
        {lost.failure.message}
      </Text>
      <Group gap="xs" mt="xs">
        <Button variant="default" size="xs" onClick={() => void openJob(lost.folder)}>
          Try again
        </Button>
        <Button variant="default" size="xs" onClick={closeJob}>
          Close the job
        </Button>
      </Group>
    </Alert>
  );
}
