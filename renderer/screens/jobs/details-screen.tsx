import { Button, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { JobDetails } from '../../../shared/job/job.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob } from '../../app/workspace.ts';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';
import { Screen } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import type { JobDraft } from './job-draft.ts';
import { JobForm } from './job-form.tsx';

export function DetailsScreen(): ReactNode {
  const { folder, job, reloadJob } = useJob();
  const [draft, setDraft] = useState<JobDraft>(job);
  const [saved, setSaved] = useState(draft);
  const saving = useAction('updateJobDetails');
  const save = async (details: JobDetails): Promise<void> => {
    if (!(await saving.run({ folder, details }))) return;
    setSaved(draft);
    await reloadJob();
    notifyDone('The job is saved.');
  };
  return (
    <Screen
      title="Job"
      intro="A fit made before a change to the tank's volume is marked as stale."
      actions={
        <Button variant="default" onClick={() => void callMain('showJobFolder', { folder }).catch(notifyFailure)}>
          Show the job's folder
        </Button>
      }
    >
      <JobForm
        draft={draft}
        setDraft={setDraft}
        submitLabel="Save changes"
        busy={saving.busy}
        failure={saving.failure}
        onSubmit={(details) => void save(details)}
      >
        {draft !== saved && <Text size="sm">These changes are not saved yet.</Text>}
      </JobForm>
    </Screen>
  );
}
