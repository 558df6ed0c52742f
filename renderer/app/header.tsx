import { Group, SegmentedControl, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { UnitSystem } from '../../shared/tank/units.ts';
import { SimulatedBadge } from '../components/badges.tsx';
import { notifyFailure } from '../components/notify.tsx';
import { callMain } from './main-process.ts';
import { useUnits, useWorkspace } from './workspace.ts';

export function Header(): ReactNode {
  const { open } = useWorkspace();
  const { system } = useUnits();

  const setUnits = async (units: UnitSystem): Promise<void> => {
    await (open
      ? callMain('setJobUnits', { folder: open.folder, units })
      : callMain('setPreferences', { units })
    ).catch(notifyFailure);
    await open?.reloadJob();
  };

  return (
    <Group component="header" px="lg" gap="sm" wrap="nowrap">
      <Text fw={600} truncate c={open ? undefined : 'dimmed'}>
        {open?.job.name ?? 'No job open'}
      </Text>
      {open?.job.heater && (
        <Text size="sm" c="dimmed" truncate>
          {open.job.heater.name}
        </Text>
      )}
      {open?.job.simulated && <SimulatedBadge />}
      <SegmentedControl
        ml="auto"
        size="xs"
        aria-label="Units"
        value={system}
        onChange={(units) => void setUnits(units === 'us' ? 'us' : 'metric')}
        data={[
          { value: 'metric', label: '°C, L' },
          { value: 'us', label: '°F, gal' },
        ]}
        style={{ flexShrink: 0 }}
      />
    </Group>
  );
}
