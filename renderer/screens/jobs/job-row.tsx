import { ActionIcon, Anchor, Badge, Group, Menu, Table, Text } from '@mantine/core';
import { IconArchive, IconArchiveOff, IconDots, IconFolderOpen, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Job, JobListing } from '../../../shared/job/job.ts';
import { jobStates } from '../../../shared/job/job-state.ts';
import { useLiveSession } from '../../app/live-session.tsx';
import { callMain } from '../../app/main-process.ts';
import { useUnits, useWorkspace } from '../../app/workspace.ts';
import { SimulatedBadge, StatusBadge } from '../../components/badges.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { useQuery } from '../../hooks/use-query.ts';

interface RowProps {
  listing: JobListing;
  onRemove(): void;
}

function JobMenu({ listing: { folder, job }, onRemove }: RowProps): ReactNode {
  const ArchiveIcon = job?.archived ? IconArchiveOff : IconArchive;
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" aria-label={`More for ${job?.name ?? folder}`}>
          <IconDots size={18} aria-hidden />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item
          leftSection={<IconFolderOpen size={16} aria-hidden />}
          onClick={() => void callMain('showJobFolder', { folder }).catch(notifyFailure)}
        >
          Show its folder
        </Menu.Item>
        {job && (
          <Menu.Item
            leftSection={<ArchiveIcon size={16} aria-hidden />}
            onClick={() => void callMain('archiveJob', { folder, archived: !job.archived }).catch(notifyFailure)}
          >
            {job.archived ? 'Take out of the archive' : 'Archive'}
          </Menu.Item>
        )}
        <Menu.Item leftSection={<IconTrash size={16} aria-hidden />} onClick={onRemove}>
          Move to the bin…
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}

function JobBadges({ folder, job }: { folder: string; job: Job }): ReactNode {
  const { session } = useLiveSession();
  const fit = useQuery('jobVerdict', job.chosenFitId === null ? null : { folder });
  const states = fit.loading
    ? []
    : jobStates(job, fit.data ?? null, session?.folder === folder ? session.status : undefined);
  return (
    <Group gap={6} mih={26}>
      {states.map(({ status, label }) => (
        <StatusBadge key={label} status={status}>
          {label}
        </StatusBadge>
      ))}
      {job.simulated && <SimulatedBadge />}
      {job.archived && (
        <Badge color="gray" size="lg" leftSection={<IconArchive size={15} aria-hidden />} miw="max-content">
          Archived
        </Badge>
      )}
    </Group>
  );
}

export function JobRow({ listing, onRemove }: RowProps): ReactNode {
  const { openJob } = useWorkspace();
  const { litres, power } = useUnits();
  const { folder, job } = listing;
  const menu = (
    <Table.Td>
      <JobMenu listing={listing} onRemove={onRemove} />
    </Table.Td>
  );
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
        {menu}
      </Table.Tr>
    );
  }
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
        <JobBadges folder={folder} job={job} />
      </Table.Td>
      <Table.Td>{new Date(job.updatedAt).toLocaleDateString(undefined, { dateStyle: 'medium' })}</Table.Td>
      {menu}
    </Table.Tr>
  );
}
