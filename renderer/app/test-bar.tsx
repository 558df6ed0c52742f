import { Button, Group, Text } from '@mantine/core';
import { IconPlayerStopFilled } from '@tabler/icons-react';
import { type ReactNode, useEffect } from 'react';
import type { SessionView } from '../../shared/api/desktop/session.ts';
import { ELEMENTS, type ElementName } from '../../shared/heater/heater.ts';
import { describeNotice } from '../../shared/notices/notice.ts';
import { alarmNotice, describeInstruction, ELEMENT_STATE_LABELS } from '../../shared/procedure/wording.ts';
import { SimulatedBadge, StatusIcon } from '../components/badges.tsx';
import { notifyFailure } from '../components/notify.tsx';
import { useLiveSession } from './live-session.tsx';
import { callMain, listenToMain } from './main-process.ts';
import { useUnits, useWorkspace } from './workspace.ts';

const isUnderWay = ({ status }: SessionView): boolean => ['running', 'paused', 'checking'].includes(status.state);

const stopTest = (folder: string): void =>
  void callMain('commandTest', { folder, command: 'stop' }).catch(notifyFailure);

function describeSwitches({ status: { heater, tank, elements }, problem }: SessionView): string {
  const stateOf = (element: ElementName): string =>
    ELEMENT_STATE_LABELS[problem ? 'unknown' : elements[element]].toLowerCase();
  if (tank.wiring === 'single-relay') return `Heater: ${stateOf(heater.elements[0])}`;
  return ELEMENTS.toReversed()
    .filter((element) => heater.elements.includes(element))
    .map((element) => `${element === 'upper' ? 'Upper' : 'Lower'}: ${stateOf(element)}`)
    .join(' · ');
}

/** Above every screen while a test holds the heater, so that Stop and any alarm are always in sight. */
export function TestBar(): ReactNode {
  const { session } = useLiveSession();
  const { screen, open, openJob } = useWorkspace();
  const units = useUnits();
  const runningIn = session && isUnderWay(session) ? session.folder : undefined;

  useEffect(
    () =>
      listenToMain(
        (event) => event.kind === 'menu' && event.command === 'stop-test' && runningIn && stopTest(runningIn),
      ),
    [runningIn],
  );

  if (!session) return null;
  const { folder, jobName, status, problem } = session;
  const { alarms, heaterNow } = status;
  const alarm = alarms.map(alarmNotice).at(0) ?? (heaterNow?.severity === 'alarm' ? heaterNow : undefined);
  if (!runningIn && !status.heaterLeftOff && !alarm) return null;
  const inThisJob = open?.folder === folder;
  const { title } = alarm ? describeNotice(alarm, units) : describeInstruction(status.instruction, units);
  return (
    <Group
      component="section"
      aria-label="Test in progress"
      px="lg"
      py={6}
      gap="sm"
      wrap="nowrap"
      bg={`var(--mantine-color-${alarm || problem ? 'red' : 'blue'}-light)`}
      style={{ gridArea: 'banner' }}
    >
      <StatusIcon status={alarm || problem ? 'fail' : 'info'} />
      <Text fw={600} truncate>
        {inThisJob ? '' : `${jobName}: `}
        {problem ? 'No answer from the controller' : title}
      </Text>
      {!inThisJob && status.heater.simulated && <SimulatedBadge />}
      <Text size="sm" truncate mr="auto">
        {describeSwitches(session)}
        {status.heaterLeftOff && ' · Normal heating is off until the hand-back'}
        {status.state === 'paused' && heaterNow && ' · The heater has been handed back'}
      </Text>
      {(screen !== 'test' || !inThisJob) && (
        <Button variant="default" miw="max-content" onClick={() => void openJob(folder, 'test')}>
          Show the test
        </Button>
      )}
      {runningIn && (
        <Button
          color="red"
          miw={120}
          data-every-click
          leftSection={<IconPlayerStopFilled size={18} aria-hidden />}
          onClick={() => stopTest(folder)}
        >
          Stop
        </Button>
      )}
    </Group>
  );
}
