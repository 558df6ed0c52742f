import { Button, Group, Radio, SimpleGrid, Stack, Text } from '@mantine/core';
import { type Icon, IconCpu, IconFlask, IconPlugConnected } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { PRACTICE_TANK_SPEC } from '../../../shared/heater/practice-tank.ts';
import { controllerOfJob } from '../../../shared/install/pairing.ts';
import type { JobConnection } from '../../../shared/job/job.ts';
import { discardDrafts } from '../../app/draft-store.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { SimulatedBadge } from '../../components/badges.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import type { Action } from '../../hooks/use-action.ts';
import { useDraft } from '../../hooks/use-draft.ts';
import { HeaterAsLeft } from '../test/heater-now.tsx';
import { PracticeControls } from '../test/practice-controls.tsx';
import { useJobSession } from '../test/use-job-session.ts';
import { ConnectedHeater } from './connected-heater.tsx';
import { ControllerPairing } from './controller-pairing.tsx';
import { HeaterSetup } from './heater-setup/heater-setup.tsx';

type Kind = JobConnection['kind'];

const KINDS: { kind: Kind; icon: Icon; title: string; text: string }[] = [
  { kind: 'practice', icon: IconFlask, title: 'Practice tank', text: 'Simulated. Needs no hardware and no network.' },
  {
    kind: 'profile',
    icon: IconPlugConnected,
    title: 'A heater',
    text: 'Shelly, Tasmota, ESPHome, MQTT, Modbus or Home Assistant.',
  },
  {
    kind: 'controller',
    icon: IconCpu,
    title: 'A TankFit controller',
    text: 'It runs the test beside the tank, so you can leave.',
  },
];

export function ConnectScreen(): ReactNode {
  const { session, connecting } = useJobSession(false);
  return (
    <Screen title="Connect" actions={session && <PracticeControls session={session} />}>
      {session ? <ConnectedHeater session={session} /> : <HeaterChoice connecting={connecting} />}
    </Screen>
  );
}

function HeaterChoice({ connecting }: { connecting: Action<'connect'> }): ReactNode {
  const { folder, job } = useJob();
  const { litres, power } = useUnits();
  // A job that has met the practice tank stays simulated, so that is offered first only to a job made for it.
  const isForPractice = job.simulated || job.tank.volumeL === PRACTICE_TANK_SPEC.volumeL;
  const [kind, setKind] = useDraft<Kind>(
    'connect.kind',
    job.connection?.kind ?? (isForPractice ? 'practice' : 'profile'),
  );
  const paired = controllerOfJob(job);
  const connect = async (connection: JobConnection): Promise<void> => {
    if (await connecting.run({ folder, connection })) discardDrafts(folder, 'connect.');
  };
  return (
    <>
      <HeaterAsLeft />
      <Radio.Group<Kind> aria-label="What to connect to" value={kind} onChange={setKind}>
        <SimpleGrid cols={3}>
          {KINDS.map(({ kind, icon: KindIcon, title, text }) => (
            <Radio.Card key={kind} value={kind} p="sm" display="grid" bg="var(--panel-background)">
              <Group wrap="nowrap" align="flex-start" gap="sm">
                <Radio.Indicator mt={2} />
                <Stack gap={0} flex={1}>
                  <Text fw={600}>{title}</Text>
                  <Text size="sm" c="dimmed">
                    {text}
                  </Text>
                </Stack>
                <KindIcon size={26} stroke={1.5} aria-hidden />
              </Group>
            </Radio.Card>
          ))}
        </SimpleGrid>
      </Radio.Group>
      <FailureAlert failure={connecting.failure} />
      {kind === 'profile' && (
        <HeaterSetup
          busy={connecting.busy}
          onConnect={(profile) => connect({ kind: 'profile', profile: JSON.parse(JSON.stringify(profile)) })}
        />
      )}
      {kind === 'controller' && (
        <ControllerPairing
          known={paired === 'practice' || !paired ? undefined : paired}
          busy={connecting.busy}
          onPaired={(pairing) => connect({ kind: 'controller', ...pairing })}
        />
      )}
      {kind === 'practice' && (
        <Panel title="The practice tank" actions={<SimulatedBadge />}>
          <Text maw={760}>
            A simulated heater of this job's size, {litres.format(job.tank.volumeL)} with two{' '}
            {power.format(job.tank.elementW, 1)} elements. It has 20 layers of water, its own thermostats, and eight
            probes with lag, noise and offsets. Time can run fast, so an overnight test takes seconds.
          </Text>
          <Text maw={760} c="dimmed" size="sm">
            The job and its models are marked as simulated, and are never installed on a real heater.
          </Text>
          <Group>
            <Button loading={connecting.busy} onClick={() => connect({ kind: 'practice' })}>
              Connect to the practice tank
            </Button>
          </Group>
        </Panel>
      )}
    </>
  );
}
