import { Button, Checkbox, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { liveInFitText, liveInText, refitText } from '../../../shared/refit/wording.ts';
import { textInUnits } from '../../../shared/tank/text-in-units.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { notifyFailure } from '../../components/notify.tsx';
import { Panel } from '../../components/screen.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { formatMoment } from './record-panels.tsx';
import { StopLiveInButton } from './stop-live-in-button.tsx';

const POLL_MS = 4000;

/** Nothing for a controller of release 0.1.0, which has no refits. */
export function RefitPanel(): ReactNode {
  const { folder } = useJob();
  const units = useUnits();
  const { data } = useQuery('refits', { folder }, { pollMs: POLL_MS });
  if (!data) return null;
  const { automatic, isFitting, latest, liveIn, status } = data;
  const running = liveIn?.state === 'running' ? liveIn : null;
  const lastFit = running?.fits.at(-1);
  const waitingId = latest?.state === 'waiting' ? latest.modelId : null;
  const act = (call: Promise<unknown>): void => void call.catch(notifyFailure);
  return (
    <Panel
      title="Refits"
      intro="The controller fits its own log after a drift, and once a week. A new model must first predict a later day better."
      actions={
        running ? (
          <StopLiveInButton jobId={running.jobId} size="xs" />
        ) : (
          <Button size="xs" variant="default" loading={isFitting} onClick={() => act(callMain('refitNow', { folder }))}>
            Refit now
          </Button>
        )
      }
    >
      {running && (
        <Text size="sm">
          {liveInText(running)} {lastFit && textInUnits(liveInFitText(lastFit, units), units)}
        </Text>
      )}
      {latest && (
        <Group gap="xs" wrap="nowrap">
          <Text size="sm" flex={1}>
            {formatMoment(latest.atS, status.timeZone)}: {textInUnits(refitText(latest), units)}
          </Text>
          {waitingId && (
            <Button size="xs" onClick={() => act(callMain('acceptRefit', { folder, modelId: waitingId }))}>
              Use this model
            </Button>
          )}
        </Group>
      )}
      <Checkbox
        label="Use a better model without asking"
        description="It appears in the model's history, and can be undone on the Install screen."
        checked={automatic}
        onChange={(event) => act(callMain('chooseRefits', { folder, automatic: event.target.checked }))}
      />
    </Panel>
  );
}
