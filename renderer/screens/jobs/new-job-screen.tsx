import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { PRACTICE_TANK_SPEC } from '../../../shared/heater/practice-tank.ts';
import type { JobDetails } from '../../../shared/job/job.ts';
import { DEFAULT_LIMIT_C } from '../../../shared/tank/tank-spec.ts';
import { useWorkspace } from '../../app/workspace.ts';
import { Screen } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useDraft } from '../../hooks/use-draft.ts';
import type { JobDraft } from './job-draft.ts';
import { JobForm } from './job-form.tsx';

export function NewJobScreen(): ReactNode {
  const { screen, preferences, openJob, show } = useWorkspace();
  const creating = useAction('createJob');
  const fromLogs = screen === 'new-job-from-logs';
  const blank: JobDraft = {
    name: '',
    site: '',
    technician: preferences.technician,
    heaterSerial: '',
    controllerSerial: '',
    notes: '',
    units: preferences.units,
    tank: { wiring: 'independent', limitC: DEFAULT_LIMIT_C },
  };
  const [draft, setDraft, { discard }] = useDraft('new-job', blank, { forApp: true });
  const create = async (details: JobDetails): Promise<void> => {
    const created = await creating.run({ details });
    if (!created) return;
    await openJob(created.folder, fromLogs ? 'import' : 'connect');
    discard();
  };
  const cancel = (): void => {
    discard();
    show('jobs');
  };
  return (
    <Screen
      title={fromLogs ? 'New job from logs' : 'New job'}
      intro={
        fromLogs
          ? 'Describe the tank. You add its log files next.'
          : "Copy the figures from the heater's nameplate. Only the starred ones are needed."
      }
      actions={
        !fromLogs && (
          <Button
            variant="default"
            onClick={() => setDraft({ ...draft, name: draft.name || 'Practice', tank: PRACTICE_TANK_SPEC })}
          >
            Fill in the practice tank
          </Button>
        )
      }
    >
      <JobForm
        draft={draft}
        setDraft={setDraft}
        submitLabel="Create job"
        busy={creating.busy}
        failure={creating.failure}
        onSubmit={(details) => void create(details)}
      >
        <Button variant="default" onClick={cancel}>
          Cancel
        </Button>
      </JobForm>
    </Screen>
  );
}
