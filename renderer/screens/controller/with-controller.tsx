import { Button, Group, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { controllerOfJob, type Pairing } from '../../../shared/install/pairing.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { ControllerPairing } from '../connect/controller-pairing.tsx';

/** Shows its children once the job's controller can be called, and the pairing form until then. */
export function WithController({ children }: { children: ReactNode }): ReactNode {
  const { folder, job, reloadJob } = useJob();
  const controller = controllerOfJob(job);
  const known = controller === 'practice' ? null : controller;
  const token = useQuery('hasControllerToken', known);
  const [changing, setChanging] = useState(false);
  const choose = async (pairing: Pairing | null): Promise<void> => {
    await callMain('setJobController', { folder, pairing }).then(reloadJob, notifyFailure);
    token.reload();
    setChanging(false);
  };

  if (known && token.loading) return <Busy label="Looking for the controller's token" />;
  if (changing || !controller || (known && !token.data)) {
    return (
      <ControllerPairing
        known={known ?? undefined}
        onPaired={choose}
        onCancel={changing ? () => setChanging(false) : undefined}
      />
    );
  }
  return (
    <>
      {children}
      <Group gap="xs">
        <Text size="sm" c="dimmed">
          {known
            ? `The controller is at ${known.url}.`
            : 'This is the practice controller. It runs on this computer while TankFit is open, with a simulated tank and household.'}
        </Text>
        <Button variant="subtle" size="compact-sm" onClick={() => setChanging(true)}>
          {known ? 'Pair again' : 'Pair with another'}
        </Button>
        {known && job.connection?.kind === 'practice' && (
          <Button variant="subtle" size="compact-sm" onClick={() => choose(null)}>
            Use the practice controller
          </Button>
        )}
      </Group>
    </>
  );
}
