import { Button, Group, SegmentedControl, Text } from '@mantine/core';
import { IconDroplet } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { SessionView } from '../../../shared/api/desktop/session.ts';
import { callMain } from '../../app/main-process.ts';
import { useUnits } from '../../app/workspace.ts';
import { notifyFailure } from '../../components/notify.tsx';

const SPEEDS = [1, 60, 600, 6000];
const SHORT_DRAW_L = 15;

export function SpeedControl({ speed, onChange }: { speed: number; onChange(speed: number): void }): ReactNode {
  return (
    <>
      <Text size="sm" c="dimmed">
        Speed
      </Text>
      <SegmentedControl
        size="xs"
        aria-label="Simulation speed"
        value={String(speed)}
        onChange={(chosen) => onChange(Number(chosen))}
        data={SPEEDS.map((times) => ({ value: String(times), label: `${times}×` }))}
      />
    </>
  );
}

/** The practice tank's speed and its tap. Nothing for any other heater. */
export function PracticeControls({ session: { folder, speed, status } }: { session: SessionView }): ReactNode {
  const units = useUnits();
  if (speed === undefined) return null;
  const litres = status.instruction.code === 'flush' ? Math.max(1, status.instruction.flushL) : SHORT_DRAW_L;
  return (
    <Group gap="xs" wrap="nowrap">
      <Button
        variant="default"
        size="xs"
        leftSection={<IconDroplet size={15} aria-hidden />}
        onClick={() => void callMain('runPracticeTap', { folder, litres }).catch(notifyFailure)}
      >
        Draw {units.litres.format(litres)}
      </Button>
      <SpeedControl
        speed={speed}
        onChange={(chosen) => void callMain('setPracticeSpeed', { folder, speed: chosen }).catch(notifyFailure)}
      />
    </Group>
  );
}
