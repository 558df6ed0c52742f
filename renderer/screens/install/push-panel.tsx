import { Alert, Button, Checkbox, Text } from '@mantine/core';
import { IconAlertOctagon, IconAlertTriangle, IconArrowBackUp, IconCircleCheck, IconUpload } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { ModelStore } from '../../../shared/heater/model-store.ts';
import { findingText } from '../../../shared/identify/findings/finding-text.ts';
import { type InstallCandidate, type InstallOutcome, stillHolds } from '../../../shared/install/values.ts';
import type { TargetCheck } from '../../../shared/model-file/target-check.ts';
import { textInUnits } from '../../../shared/tank/text-in-units.ts';
import { useJob, useUnits, useWorkspace } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { Panel } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useQuery } from '../../hooks/use-query.ts';
import { ValuesTable } from './values-table.tsx';

/** Someone else may push to a controller meanwhile. A store is read only when asked, since its link may be slow. */
const POLL_MS = 5000;

interface TargetNoteProps {
  check: TargetCheck;
  confirmed: boolean;
  onConfirm(confirmed: boolean): void;
}

function TargetNote({ check, confirmed, onConfirm }: TargetNoteProps): ReactNode {
  const units = useUnits();
  if (check.outcome === 'allowed') return null;
  if (check.outcome === 'refused') {
    return (
      <Alert color="red" icon={<IconAlertOctagon aria-hidden />} title="It cannot go there">
        {findingText(check.reason, units)} <HelpLink code="target-refuses" />
      </Alert>
    );
  }
  return (
    <Alert color="yellow" icon={<IconAlertTriangle aria-hidden />} title="Is this the right place?">
      <Text size="sm" mb="xs">
        {findingText(check.reason, units)} <HelpLink code="target-in-doubt" />
      </Text>
      <Checkbox
        label="Push it there all the same"
        checked={confirmed}
        onChange={(event) => onConfirm(event.currentTarget.checked)}
      />
    </Alert>
  );
}

function Verified({
  outcome,
  undone,
  onStore,
}: {
  outcome: InstallOutcome;
  undone: boolean;
  onStore: boolean;
}): ReactNode {
  const { show } = useWorkspace();
  const place = onStore ? 'The store' : 'The controller';
  const pushed = onStore
    ? 'holds these values, with a good checksum'
    : `holds exactly what was sent, model ${outcome.modelId}`;
  const restored = outcome.after ? 'holds the earlier model again' : 'holds no model, as before';
  return (
    <Alert
      color="green"
      role="status"
      icon={<IconCircleCheck aria-hidden />}
      title={undone ? 'Undone and read back' : 'Read back and compared'}
    >
      {place} {undone ? restored : pushed}.{' '}
      {!onStore && (
        <Button variant="default" size="compact-sm" ml="xs" onClick={() => show('controller')}>
          Go to the controller
        </Button>
      )}
    </Alert>
  );
}

/** A null store means the job's controller. */
export function PushPanel({ candidate, store }: { candidate: InstallCandidate; store: ModelStore | null }): ReactNode {
  const { folder } = useJob();
  const units = useUnits();
  const preview = useQuery('previewInstall', { folder, store }, { pollMs: store ? undefined : POLL_MS });
  const actions = { push: useAction('pushModel'), undo: useAction('undoInstall') };
  const [last, setLast] = useState<keyof typeof actions>('push');
  const [confirmed, setConfirmed] = useState(false);
  const { data: lastOutcome, failure, busy } = actions[last];
  const held = preview.failure || preview.outdated ? undefined : preview.data;
  const { current, upToDate, check, revision = null, controlling } = held ?? {};
  const outcome = lastOutcome && held && stillHolds(held, lastOutcome, last) ? lastOutcome : undefined;
  const ready = !busy && held !== undefined;
  const allowed = check?.outcome === 'allowed' || (check?.outcome === 'confirm' && confirmed);

  const change = async (action: typeof last, done: Promise<unknown>): Promise<void> => {
    setLast(action);
    await done;
    setConfirmed(false);
  };
  const holding = upToDate ? 'It holds this model.' : current ? 'It holds another model.' : 'It holds no model.';
  const place = store ? 'the store' : `the controller${controlling ? ` of ${controlling.heaterName}` : ''}`;
  const waiting = preview.failure ? 'What it holds is not known.' : 'Asking what it holds…';

  return (
    <Panel
      title="Old and new values"
      intro={`From the fit "${candidate.name}" to ${place}. ${held ? holding : waiting} ${textInUnits(controlling?.reason ?? '', units)}`}
      actions={
        <>
          <Button
            variant="default"
            leftSection={<IconArrowBackUp size={18} aria-hidden />}
            disabled={!ready || revision === null}
            loading={actions.undo.busy}
            onClick={() => revision !== null && change('undo', actions.undo.run({ folder, store, revision }))}
          >
            Undo the last push
          </Button>
          <Button
            leftSection={<IconUpload size={18} aria-hidden />}
            disabled={!ready || !candidate.gate.deployable || !allowed || upToDate}
            loading={actions.push.busy}
            onClick={() => change('push', actions.push.run({ folder, store, confirmed }))}
          >
            Push the model
          </Button>
        </>
      }
    >
      <FailureAlert failure={failure} />
      <FailureAlert failure={preview.failure} onRetry={preview.reload} />
      {check && !upToDate && <TargetNote check={check} confirmed={confirmed} onConfirm={setConfirmed} />}
      {outcome && <Verified outcome={outcome} undone={last === 'undo'} onStore={store !== null} />}
      {outcome && last === 'push' ? (
        <ValuesTable titles={['Before', 'Read back']} before={outcome.before} after={outcome.after} />
      ) : (
        <ValuesTable titles={['Installed now', 'This fit']} before={current} after={candidate.values} />
      )}
    </Panel>
  );
}
