import { Button, Group, Modal, Stack, Text, TextInput } from '@mantine/core';
import { IconFlame, IconLuggage } from '@tabler/icons-react';
import { DateTime } from 'luxon';
import { type ReactNode, useState } from 'react';
import type { ControllerStatus } from '../../../shared/api/controller-views.ts';
import { boostObstacle } from '../../../shared/household/summarise.ts';
import { TAP_C } from '../../../shared/tank/layers.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { formatMoment } from './record-panels.tsx';

function AwayDialog({ status, onClose }: { status: ControllerStatus; onClose(): void }): ReactNode {
  const { folder } = useJob();
  const { nowS, timeZone: zone } = status;
  const [back, setBack] = useState(() =>
    DateTime.fromSeconds(nowS, { zone }).plus({ days: 7 }).toFormat("yyyy-MM-dd'T'16:00"),
  );
  const setting = useAction('setControllerAway');
  const untilS = DateTime.fromISO(back, { zone }).toSeconds();
  const isAhead = untilS > nowS;
  const set = async (): Promise<void> => {
    if (await setting.run({ folder, untilS })) onClose();
  };
  return (
    <Modal opened onClose={onClose} title="Away">
      <Stack>
        <TextInput
          type="datetime-local"
          label={`Back at (${zone})`}
          description="Until then only frost is kept off. The water is hot again by that time."
          value={back}
          error={!isAhead && 'Enter a time that is still to come.'}
          onChange={(event) => setBack(event.currentTarget.value)}
        />
        <FailureAlert failure={setting.failure} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button disabled={!isAhead} loading={setting.busy} onClick={set}>
            Set away
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

/** The hot water that is left, with Boost and Away. */
export function HotWaterBar({ status }: { status: ControllerStatus }): ReactNode {
  const { folder } = useJob();
  const { litres, temperature } = useUnits();
  const [choosing, setChoosing] = useState(false);
  const { hotWaterL, override, timeZone } = status;
  const boost = async (): Promise<void> => {
    const after = await callMain('boostController', { folder });
    if (after.override === null) notifyDone('The tank is hot already, so there was nothing to boost.');
  };
  return (
    <Group gap="xs">
      <Text flex={1}>
        Hot water left:{' '}
        {hotWaterL === null ? (
          'not known'
        ) : (
          <>
            <b>
              about {Math.round(litres.show(hotWaterL))} {litres.symbol}
            </b>{' '}
            at {temperature.format(TAP_C)}
          </>
        )}
      </Text>
      {override && (
        <>
          <Text fw={600}>
            {override.kind === 'boost' ? 'Boost is on' : `Away until ${formatMoment(override.untilS, timeZone)}`}
          </Text>
          <Button size="xs" onClick={() => callMain('endControllerOverride', { folder }).catch(notifyFailure)}>
            {override.kind === 'boost' ? 'End the boost' : 'End away'}
          </Button>
        </>
      )}
      <Button
        size="xs"
        variant="default"
        leftSection={<IconFlame size={15} aria-hidden />}
        disabled={boostObstacle(status) !== null || override?.kind === 'boost'}
        onClick={() => boost().catch(notifyFailure)}
      >
        Boost
      </Button>
      <Button
        size="xs"
        variant="default"
        leftSection={<IconLuggage size={15} aria-hidden />}
        onClick={() => setChoosing(true)}
      >
        Away
      </Button>
      {choosing && <AwayDialog status={status} onClose={() => setChoosing(false)} />}
    </Group>
  );
}
