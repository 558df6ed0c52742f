import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { type JobDetails, jobDetailsSchema } from '../../../shared/job/job.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob } from '../../app/workspace.ts';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';
import { Screen } from '../../components/screen.tsx';
import { UnsavedNote } from '../../components/unsaved-note.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useDraft } from '../../hooks/use-draft.ts';
import type { JobDraft } from './job-draft.ts';
import { JobForm } from './job-form.tsx';

export function DetailsScreen(): ReactNode {
  const { folder, job } = useJob();
  const [draft, setDraft, edits] = useDraft<JobDraft>('job', jobDetailsSchema.parse(job));
  const saving = useAction('updateJobDetails');
  const save = async (details: JobDetails): Promise<void> => {
    if (!(await saving.run({ folder, details }))) return;
    edits.discard();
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
        <UnsavedNote draft={edits} />
      </JobForm>
    </Screen>
  );
}
