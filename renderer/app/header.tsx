import { Box, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { isJobScreen } from '../../shared/api/desktop/screens.ts';
import type { SessionView } from '../../shared/api/desktop/session.ts';
import type { UnitSystem } from '../../shared/tank/units.ts';
import { SimulatedBadge } from '../components/badges.tsx';
import { notifyFailure } from '../components/notify.tsx';
import { UnitSwitch } from '../components/unit-switch.tsx';
import { UpdatingMark } from '../components/updating.tsx';
import { useIsRefreshing } from '../hooks/use-query.ts';
import { useLiveSession } from './live-session.tsx';
import { askMain } from './main-process.ts';
import { rereadJobs } from './query-client.ts';
import { useUnits, useWorkspace } from './workspace.ts';

function describeLink(name: string, session: SessionView | null | undefined): string {
  if (!session) return `${name}, not connected`;
  const isSilent = session.problem !== undefined || session.status.alarms.some(({ code }) => code === 'link-lost');
  return isSilent ? `${name} does not answer` : `Connected to ${name}`;
}

export function Header(): ReactNode {
  const { open: lastOpened, screen } = useWorkspace();
  // Above a new job's form, the last job's name and heater would read as the new one's.
  const isNew = screen === 'new-job' || screen === 'new-job-from-logs';
  const open = isNew ? undefined : lastOpened;
  const { session } = useLiveSession();
  const { system } = useUnits();
  const refreshing = useIsRefreshing();
  const connected = session && session.folder === open?.folder ? session.status.heater : undefined;
  const heater = connected ?? open?.job.heater;
  // The job form has its own switch.
  const showsUnits = screen === 'jobs' || (isJobScreen(screen) && screen !== 'details');

  const setUnits = async (units: UnitSystem): Promise<void> => {
    await (open && isJobScreen(screen)
      ? askMain('setJobUnits', { folder: open.folder, units })
      : askMain('setPreferences', { units })
    ).catch(notifyFailure);
    rereadJobs();
  };

  return (
    <Group component="header" px="lg" gap="sm" wrap="nowrap">
      <Text fw={600} truncate c={open ? undefined : 'dimmed'}>
        {open?.job.name ?? (isNew ? 'A new job' : 'No job open')}
      </Text>
      {heater && (
        <Text size="sm" c="dimmed" truncate>
          {describeLink(heater.name, connected && session)}
        </Text>
      )}
      {(open?.job.simulated || connected?.simulated) && <SimulatedBadge />}
      <Box flex={1} />
      {refreshing && <UpdatingMark />}
      {showsUnits && <UnitSwitch value={system} onChange={(units) => void setUnits(units)} />}
    </Group>
  );
}
