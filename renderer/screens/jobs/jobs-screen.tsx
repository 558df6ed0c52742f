import { Alert, Anchor, Button, Group, Paper, Table, Text, TextInput } from '@mantine/core';
import { IconFileImport, IconFileZip, IconFlame, IconFolderOpen, IconPlus, IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { Job, JobListing } from '../../../shared/job/job.ts';
import type { TestStatus } from '../../../shared/procedure/test-runner.ts';
import { useLiveSession } from '../../app/live-session.tsx';
import { openJobFrom } from '../../app/use-menu-commands.ts';
import { useUnits, useWorkspace } from '../../app/workspace.ts';
import { SimulatedBadge, type Status, StatusBadge, StatusIcon } from '../../components/badges.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Screen } from '../../components/screen.tsx';
import { useQuery } from '../../hooks/use-query.ts';

const SEARCH_FROM_JOBS = 6;

export function JobsScreen(): ReactNode {
  const workspace = useWorkspace();
  const { data: listings, failure, reload } = useQuery('listJobs', {});
  const [search, setSearch] = useState('');
  const matches = ({ folder, job }: JobListing): boolean =>
    `${job?.name ?? folder} ${job?.site} ${job?.heaterSerial}`.toLowerCase().includes(search.trim().toLowerCase());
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
        {listings && listings.length >= SEARCH_FROM_JOBS && (
          <TextInput
            ml="auto"
            aria-label="Find a job"
            placeholder="Find a job"
            leftSection={<IconSearch size={16} aria-hidden />}
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
        )}
      </Group>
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
      {listings && listings.length > 0 && (
        <Paper withBorder>
          <Table verticalSpacing="sm" horizontalSpacing="md" layout="fixed">
            <Table.Thead>
              <Table.Tr>
                <Table.Th>Job</Table.Th>
                <Table.Th w={170}>Tank</Table.Th>
                <Table.Th w={330}>State</Table.Th>
                <Table.Th w={140}>Changed</Table.Th>
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {listings.filter(matches).map((listing) => (
                <JobRow key={listing.folder} listing={listing} />
              ))}
            </Table.Tbody>
          </Table>
        </Paper>
      )}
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
        Its test was cut short: it is off or, if its link has no timer, may still be heating. Open the job to resume the
        test or hand the heater back.
        <Button variant="default" size="xs" miw="max-content" onClick={() => void openJob(folder, 'test')}>
          Open the job
        </Button>
      </Group>
    </Alert>
  );
}

function stateOf({ takenOver, installs, test, imports }: Job, live?: TestStatus): [Status, string] {
  if (live?.state === 'running') return ['info', 'Test running'];
  if (live?.state === 'paused') return ['warn', 'Test paused'];
  if (takenOver) return ['warn', 'Heater not handed back'];
  if (test?.outcome === 'unfinished') return ['warn', 'Test not finished'];
  if (installs.at(-1)?.action === 'push' && installs.at(-1)?.verified) return ['pass', 'Model installed'];
  if (test) return ['info', test.outcome === 'finished' ? 'Tested' : 'Test stopped'];
  return ['info', imports.length > 0 ? 'Logs imported' : 'Not tested'];
}

function JobRow({ listing }: { listing: JobListing }): ReactNode {
  const { openJob } = useWorkspace();
  const { session } = useLiveSession();
  const { litres, power } = useUnits();
  const { folder, job } = listing;
  if (!job) {
    return (
      <Table.Tr>
        <Table.Td colSpan={2}>
          <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
            {listing.problem}
          </Text>
        </Table.Td>
        <Table.Td colSpan={2}>
          <StatusBadge status="fail">Cannot be opened</StatusBadge>
        </Table.Td>
      </Table.Tr>
    );
  }
  const [status, state] = stateOf(job, session?.folder === folder ? session.status : undefined);
  return (
    <Table.Tr>
      <Table.Td>
        <Anchor
          component="button"
          fw={600}
          ta="left"
          onClick={() => void openJob(folder)}
          style={{ overflowWrap: 'anywhere' }}
        >
          {job.name}
        </Anchor>
        <Text size="sm" c="dimmed" truncate>
          {job.site}
        </Text>
      </Table.Td>
      <Table.Td>
        {litres.format(job.tank.volumeL)}, {power.format(job.tank.elementW, 1)}
      </Table.Td>
      <Table.Td>
        <Group gap={6}>
          <StatusBadge status={status}>{state}</StatusBadge>
          {job.simulated && <SimulatedBadge />}
        </Group>
      </Table.Td>
      <Table.Td>{new Date(job.updatedAt).toLocaleDateString(undefined, { dateStyle: 'medium' })}</Table.Td>
    </Table.Tr>
  );
}
