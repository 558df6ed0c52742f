import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { SessionView } from '../../../shared/api/desktop/session.ts';
import { checklistFor } from '../../../shared/procedure/checklist.ts';
import type { WiringCheckItem } from '../../../shared/procedure/vocabulary.ts';
import { textInUnits } from '../../../shared/tank/text-in-units.ts';
import { useLiveSession } from '../../app/live-session.tsx';
import { useUnits, useWorkspace } from '../../app/workspace.ts';
import { StatusBadge, StatusIcon } from '../../components/badges.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { NoticeAlert } from '../../components/notice-alert.tsx';
import { Panel } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { Checklist } from '../test/checklist.tsx';

export function WiringCheckPanel({ session: { folder, status } }: { session: SessionView }): ReactNode {
  const { confirmed } = useLiveSession();
  const { show } = useWorkspace();
  const checking = useAction('checkWiring');
  const items = checklistFor('wiring-check', { tank: status.tank, heater: status.heater }, useUnits());
  const ticked = items.every(({ id }) => confirmed.includes(id));
  const testing = status.state === 'running' || status.state === 'paused';
  const isChecking = checking.busy || status.state === 'checking';
  const [check, outdated] = isChecking ? [null, null] : [status.check, status.checkOutdated];
  return (
    <Panel
      title="Wiring check"
      intro="Reads every sensor, switches each element on briefly, and tries the device's timer."
      actions={
        check && <StatusBadge status={check.passed ? 'pass' : 'fail'}>{check.passed ? 'Passed' : 'Failed'}</StatusBadge>
      }
    >
      {outdated && <NoticeAlert notice={outdated} />}
      {!testing && !(check && ticked) && <Checklist items={items} />}
      {check && (
        <Stack component="ul" gap={4} m={0} p={0}>
          {check.items.map((item) => (
            <CheckedItem key={item.subject + item.message} {...item} />
          ))}
        </Stack>
      )}
      <FailureAlert failure={checking.failure} />
      <Group gap="xs">
        <Button
          variant={check?.passed ? 'default' : 'filled'}
          disabled={!ticked || testing}
          loading={isChecking}
          onClick={() => void checking.run({ folder, confirmed })}
        >
          {check ? 'Check again' : 'Check the wiring'}
        </Button>
        <Button variant={check?.passed ? 'filled' : 'default'} disabled={isChecking} onClick={() => show('test')}>
          Go on to the test
        </Button>
      </Group>
    </Panel>
  );
}

function CheckedItem({ subject, outcome, code, message, temperatureC, powerW }: WiringCheckItem): ReactNode {
  const units = useUnits();
  const { temperature, power } = units;
  const measured =
    temperatureC === undefined ? powerW !== undefined && power.format(powerW) : temperature.format(temperatureC);
  return (
    <Group component="li" gap="xs" wrap="nowrap" align="flex-start">
      <StatusIcon status={outcome === 'skipped' ? 'info' : outcome} />
      <Text size="sm" fw={600} w={140} style={{ flexShrink: 0 }}>
        {subject}
      </Text>
      <Text size="sm" w={70} style={{ flexShrink: 0 }}>
        {measured}
      </Text>
      <Text size="sm" c={outcome === 'pass' ? 'dimmed' : undefined}>
        {textInUnits(message, units)} <HelpLink code={code} />
      </Text>
    </Group>
  );
}
