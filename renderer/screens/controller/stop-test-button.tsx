import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { callMain } from '../../app/main-process.ts';
import { useJob } from '../../app/workspace.ts';
import { notifyFailure } from '../../components/notify.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { ConfirmDialog } from './confirm-dialog.tsx';

/** The test that has the heater may be any job's. Give it a `key`, so that a question does not outlive its test. */
export function StopTestButton({ jobId }: { jobId: string }): ReactNode {
  const { folder, job } = useJob();
  const [asking, setAsking] = useState(false);
  const listings = useQuery('listJobs', job.id === jobId ? null : {});
  const other = listings.data?.find((listing) => listing.job?.id === jobId)?.job;
  const others = other ? `another job, "${other.name}"` : `a job that is not on this computer (${jobId})`;
  return (
    <>
      <Button size="xs" color="red" onClick={() => setAsking(true)}>
        Stop the test
      </Button>
      {asking && !listings.loading && (
        <ConfirmDialog
          title="Stop the test?"
          action="Stop it"
          onConfirm={() => callMain('stopControllerTest', { folder, jobId }).catch(notifyFailure)}
          onClose={() => setAsking(false)}
        >
          This test belongs to {job.id === jobId ? `this job, "${job.name}"` : others}. A stopped test cannot be
          resumed. What it has recorded is kept.
        </ConfirmDialog>
      )}
    </>
  );
}
