import { Button, Checkbox, Group, Paper, Table, TextInput, VisuallyHidden } from '@mantine/core';
import { IconArchive, IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { JobListing } from '../../../shared/job/job.ts';
import { pressingState } from '../../../shared/job/job-state.ts';
import { folded } from '../../../shared/text.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { JobRow } from './job-row.tsx';

const SEARCH_FROM_JOBS = 6;

const isPutAway = ({ job }: JobListing): boolean => job?.archived === true && !pressingState(job);

function hasEveryWord({ folder, job }: JobListing, words: string[]): boolean {
  const texts = job
    ? [job.name, job.site, job.technician, job.heaterSerial, job.controllerSerial, job.notes]
    : [folder];
  const text = folded(texts.join(' '));
  return words.every((word) => text.includes(word));
}

/** A search looks in the archive too. */
export function JobList({
  listings,
  onRemove,
}: {
  listings: JobListing[];
  onRemove(listing: JobListing): void;
}): ReactNode {
  const [search, setSearch] = useState('');
  const [showsArchived, setShowsArchived] = useState(false);
  const words = folded(search).split(/\s+/).filter(Boolean);
  const archivedCount = listings.filter(isPutAway).length;
  const shown = listings.filter((listing) =>
    words.length > 0 ? hasEveryWord(listing, words) : showsArchived || !isPutAway(listing),
  );
  const canSearch = listings.length >= SEARCH_FROM_JOBS || search !== '';
  return (
    <>
      {(canSearch || archivedCount > 0) && (
        <Group>
          {canSearch && (
            <TextInput
              w={300}
              aria-label="Find a job"
              placeholder="Find a job"
              leftSection={<IconSearch size={16} aria-hidden />}
              value={search}
              onChange={(event) => setSearch(event.target.value)}
            />
          )}
          {archivedCount > 0 && (
            <Checkbox
              label={`Show the archive (${archivedCount})`}
              checked={showsArchived}
              onChange={(event) => setShowsArchived(event.target.checked)}
            />
          )}
        </Group>
      )}
      {shown.length === 0 && words.length > 0 && (
        <EmptyState
          icon={IconSearch}
          title="No job matches"
          text={`No name, address, technician, serial number or note holds “${search.trim()}”, in the archive or out of it.`}
        >
          <Button variant="default" onClick={() => setSearch('')}>
            Clear the search
          </Button>
        </EmptyState>
      )}
      {shown.length === 0 && words.length === 0 && (
        <EmptyState icon={IconArchive} title="Every job is archived" text="Start a new job, or show the archive." />
      )}
      {shown.length > 0 && (
        <Paper withBorder>
          <Table verticalSpacing="sm" horizontalSpacing="md" layout="fixed">
            <Table.Thead>
              <Table.Tr>
                <Table.Th>Job</Table.Th>
                <Table.Th w={150}>Tank</Table.Th>
                <Table.Th w="38%">State</Table.Th>
                <Table.Th w={130}>Changed</Table.Th>
                <Table.Th w={56}>
                  <VisuallyHidden>Actions</VisuallyHidden>
                </Table.Th>
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {shown.map((listing) => (
                <JobRow key={listing.folder} listing={listing} onRemove={() => onRemove(listing)} />
              ))}
            </Table.Tbody>
          </Table>
        </Paper>
      )}
    </>
  );
}
