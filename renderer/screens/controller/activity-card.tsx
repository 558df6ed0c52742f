import { Button, Group, Paper, Stack, Text } from '@mantine/core';
import { IconSettings } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Activity, ControllerStatus } from '../../../shared/api/controller-views.ts';
import { textInUnits } from '../../../shared/tank/text-in-units.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { type Status, StatusBadge, StatusIcon } from '../../components/badges.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';
import { SpeedControl } from '../test/practice-controls.tsx';
import { HotWaterBar } from './hot-water-bar.tsx';
import { formatMoment } from './record-panels.tsx';
import { StopTestButton } from './stop-test-button.tsx';

const LOOKS: Record<Activity, [Status, string]> = {
  planner: ['pass', 'Planner'],
  schedule: ['pass', 'Cheap hours'],
  'three-node': ['pass', 'Three-node MPC'],
  'one-node': ['pass', 'One-node MPC'],
  thermostat: ['info', 'Thermostat'],
  hygiene: ['warn', 'Hygiene cycle'],
  boost: ['info', 'Boost'],
  'live-in': ['info', 'Live-in test'],
  away: ['info', 'Away'],
  off: ['warn', 'Off'],
  standby: ['info', 'Standby'],
  test: ['info', 'Test'],
  halted: ['fail', 'Halted'],
};

interface ActivityProps {
  status: ControllerStatus;
  onEdit(): void;
}

export function ActivityCard({ status, onEdit }: ActivityProps): ReactNode {
  const { folder, job } = useJob();
  const { activity, fallback, reason, warnings, notices, drift, test, heater, nowS, timeZone, speed } = status;
  const units = useUnits();
  // A warning that is a notice too is shown as that, with its next step.
  const asides = [...drift.messages, ...warnings].filter(
    (text) => !notices.some(({ message }) => message.includes(text)),
  );
  const [look, title] = LOOKS[activity];
  const act = (call: Promise<unknown>): void => void call.catch(notifyFailure);
  const fetchLog = async (): Promise<void> => {
    const { rows } = await callMain('fetchControllerTest', { folder });
    notifyDone(
      rows > 0 ? `The job now holds all ${rows} rows of the test.` : 'The controller has no test of this job.',
    );
  };
  return (
    <Paper component="section" aria-label="What it is doing" withBorder p="md">
      <Stack gap="xs">
        <Group gap="sm" wrap="nowrap">
          <StatusBadge status={fallback ? 'warn' : look}>{title}</StatusBadge>
          <Text flex={1} role="status">
            {textInUnits(reason, units)}
          </Text>
          {(activity === 'standby' || activity === 'halted') && (
            <Button size="xs" onClick={() => act(callMain('resumeController', { folder }))}>
              {activity === 'standby' ? 'Start control' : 'Try again now'}
            </Button>
          )}
          {test && <StopTestButton key={test.jobId} jobId={test.jobId} />}
          {job.connection?.kind === 'controller' && (
            <Button size="xs" variant="default" onClick={() => act(fetchLog())}>
              Fetch the test's log
            </Button>
          )}
          <Button size="xs" variant="default" leftSection={<IconSettings size={15} aria-hidden />} onClick={onEdit}>
            Settings and tariff
          </Button>
        </Group>
        <HotWaterBar status={status} />
        {asides.map((warning) => (
          <Group key={warning} gap="xs" wrap="nowrap">
            <StatusIcon status="warn" size={18} />
            <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
              {textInUnits(warning, units)} {drift.messages.includes(warning) && <HelpLink code="drift" />}
            </Text>
          </Group>
        ))}
        <Group gap="xs">
          <Text size="sm" c="dimmed" flex={1}>
            {heater.name} · {formatMoment(nowS, timeZone)} ({timeZone})
          </Text>
          {speed !== null && (
            <SpeedControl
              speed={speed}
              onChange={(chosen) => act(callMain('setControllerSpeed', { folder, speed: chosen }))}
            />
          )}
        </Group>
      </Stack>
    </Paper>
  );
}
