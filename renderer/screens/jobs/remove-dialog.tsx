import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { JobListing } from '../../../shared/job/job.ts';
import { discardDrafts } from '../../app/draft-store.ts';
import { useWorkspace } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { useAction } from '../../hooks/use-action.ts';

export function RemoveDialog({ listing, onClose }: { listing: JobListing; onClose(): void }): ReactNode {
  const { folder, job } = listing;
  const { open, lost, closeJob } = useWorkspace();
  const name = `“${job?.name ?? folder.split(/[\\/]/).at(-1)}”`;
  const removing = useAction('removeJob');
  const remove = async (): Promise<void> => {
    if ((open ?? lost)?.folder === folder) closeJob();
    if (!(await removing.run({ folder }))) return;
    discardDrafts(folder);
    notifyDone(`${name} is in the system's bin. Restore its folder from there to get it back.`);
    onClose();
  };
  return (
    <Modal opened onClose={onClose} title={`Move ${name} to the bin?`} size="lg">
      <Stack>
        <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
          The whole folder goes to the system's bin, with its samples, logs and fits: {folder}
        </Text>
        {job?.connection?.kind === 'controller' && job.test?.outcome === 'unfinished' && (
          <Text size="sm" fw={600}>
            Its test on the controller is not stopped by this, and no other job can fetch it.
          </Text>
        )}
        <FailureAlert failure={removing.failure} />
        <Group gap="xs" justify="flex-end">
          <Button variant="default" data-autofocus onClick={onClose}>
            Keep it
          </Button>
          <Button color="red" loading={removing.busy} onClick={remove}>
            Move to the bin
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
