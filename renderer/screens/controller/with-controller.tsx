import { Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { controllerOfJob, type Pairing } from '../../../shared/install/pairing.ts';
import { discardDrafts } from '../../app/draft-store.ts';
import { useJob } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useDraft } from '../../hooks/use-draft.ts';
import { useQuery } from '../../hooks/use-query.ts';
import { ControllerPairing } from '../connect/controller-pairing.tsx';

/** Shows its children once the job's controller can be called, and the pairing form until then. */
export function WithController({ children }: { children: ReactNode }): ReactNode {
  const { folder, job } = useJob();
  const controller = controllerOfJob(job);
  const known = controller === 'practice' ? null : controller;
  const token = useQuery('hasControllerToken', known);
  const choosing = useAction('setJobController');
  const [changing, setChanging] = useDraft('connect.pairing.changing', false);
  const endPairing = (): void => discardDrafts(folder, 'connect.pairing');
  const choose = async (pairing: Pairing | null): Promise<void> => {
    if (await choosing.run({ folder, pairing })) endPairing();
  };
  const practise = (variant: string, size: string): ReactNode =>
    known &&
    job.connection?.kind === 'practice' && (
      <Button variant={variant} size={size} onClick={() => choose(null)}>
        Use the practice controller
      </Button>
    );

  // The children go meanwhile, and with them all that they knew of the last controller.
  if (choosing.busy) return <Busy label="Changing the controller" />;
  if (known && token.loading) return <Busy label="Looking for the controller's token" />;
  if (changing || !controller || (known && !token.data)) {
    return (
      <>
        <FailureAlert failure={choosing.failure} />
        <ControllerPairing known={known ?? undefined} onPaired={choose} onCancel={changing ? endPairing : undefined}>
          {practise('default', 'sm')}
        </ControllerPairing>
      </>
    );
  }
  return (
    <>
      <FailureAlert failure={choosing.failure} />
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
        {practise('subtle', 'compact-sm')}
      </Group>
    </>
  );
}
