import { Button, type ButtonProps } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { callMain } from '../../app/main-process.ts';
import { useJob } from '../../app/workspace.ts';
import { notifyFailure } from '../../components/notify.tsx';
import { ConfirmDialog } from './confirm-dialog.tsx';

export function StopLiveInButton({ jobId, size }: { jobId: string } & Pick<ButtonProps, 'size'>): ReactNode {
  const { folder, job } = useJob();
  const [asking, setAsking] = useState(false);
  return (
    <>
      <Button size={size} variant="default" onClick={() => setAsking(true)}>
        Stop the live-in test
      </Button>
      {asking && (
        <ConfirmDialog
          title="Stop the live-in test?"
          action="Stop it"
          onConfirm={() => callMain('stopLiveIn', { folder }).catch(notifyFailure)}
          onClose={() => setAsking(false)}
        >
          This test belongs to {job.id === jobId ? `this job, "${job.name}"` : 'another job'}. Everyday control goes on
          with the model that it has, and the job can still fit what was logged.
        </ConfirmDialog>
      )}
    </>
  );
}
