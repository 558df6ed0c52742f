import { Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { NODE_LABELS } from '../../../shared/log/log.ts';
import type { ElementState, TestStatus } from '../../../shared/procedure/test-runner.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { NODE_HEIGHTS, type PictureElement, type PictureSensor, TankPicture } from '../../components/tank-picture.tsx';

const IS_ON: Record<ElementState, boolean | null> = {
  off: false,
  on: true,
  'no-power': true,
  'switching-on': null,
  'switching-off': null,
  unknown: null,
};

/** The tank as the latest reading has it. */
export function LiveTank({
  session: { status, problem },
  height,
}: {
  session: { status: Pick<TestStatus, 'heater' | 'reading' | 'elements'>; problem?: string };
  height?: number;
}): ReactNode {
  const { temperature, flow } = useUnits();
  const { heater } = status;
  const reading = problem ? null : status.reading;
  const sensors: PictureSensor[] = [
    ...heater.nodeSensors.map((role) => ({
      label: NODE_LABELS[role],
      heightFraction: NODE_HEIGHTS[role],
      temperatureC: reading?.nodesC[role] ?? null,
    })),
    ...heater.tankSensors.map(({ name, heightFraction }, index, all) => ({
      label: name,
      heightFraction: heightFraction ?? (index + 1) / (all.length + 1),
      temperatureC: reading?.tankC[index] ?? null,
      minor: true,
    })),
  ];
  // Behind one switch the thermostats choose the element, and only one runs at a time.
  const isShared = useJob().job.tank.wiring === 'single-relay';
  const elements = heater.elements.map((name): [string, PictureElement] => [
    name,
    { on: problem ? null : IS_ON[status.elements[name]], powerW: reading?.powerW[name], isShared },
  ]);
  const surroundings = [
    heater.hasAmbient && `Room ${temperature.format(reading?.ambientC)}`,
    heater.hasFlow && `Flow ${flow.format(reading?.flowLMin)}`,
  ];
  return (
    <Stack gap={4} align="center">
      <TankPicture sensors={sensors} elements={Object.fromEntries(elements)} height={height} />
      <Text size="sm" c="dimmed">
        {surroundings.filter(Boolean).join(' · ')}
      </Text>
    </Stack>
  );
}
