import { Alert, Box, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { SessionView } from '../../../shared/api/desktop/session.ts';
import type { HeaterInfo } from '../../../shared/heater/heater.ts';
import { probeOutlook } from '../../../shared/identify/probe-outlook.ts';
import { StatusIcon } from '../../components/badges.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { Panel } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { AlarmList } from '../test/alarm-list.tsx';
import { HeaterFault } from '../test/heater-now.tsx';
import { LiveTank } from '../test/live-tank.tsx';
import { WiringCheckPanel } from './wiring-check-panel.tsx';

const SWITCHING_WARNINGS: Partial<Record<HeaterInfo['switching'], string>> = {
  unleased:
    'This link has no timer of its own: if this computer fails, an element stays on. Only attended tests are allowed.',
  manual: 'TankFit cannot switch this heater. It tells you what to switch, and follows the power.',
};

export function ConnectedHeater({ session }: { session: SessionView }): ReactNode {
  const disconnecting = useAction('disconnect');
  const { heater, reading } = session.status;
  const outlook = probeOutlook(heater);
  const warning = SWITCHING_WARNINGS[heater.switching];
  return (
    <>
      <AlarmList session={session} />
      <HeaterFault session={session} />
      <FailureAlert failure={disconnecting.failure} />
      {warning && (
        <Alert color="yellow" role="note" icon={<StatusIcon status="warn" />}>
          {warning} <HelpLink code={`link-${heater.switching}`} />
        </Alert>
      )}
      <Group align="flex-start" wrap="nowrap">
        <Box w={360}>
          <Panel
            title={heater.name}
            intro={session.kind === 'controller' ? `${heater.id}, through its controller` : heater.id}
          >
            <LiveTank session={session} />
            {reading?.faults?.map((fault) => (
              <Text key={fault} size="sm" c="var(--mantine-color-error)">
                {fault}
              </Text>
            ))}
            <Text size="sm" c="dimmed">
              {outlook.determines} {outlook.next?.advice}
            </Text>
            <Button variant="default" loading={disconnecting.busy} onClick={() => void disconnecting.run({})}>
              Disconnect
            </Button>
          </Panel>
        </Box>
        <Box flex={1} miw={0}>
          <WiringCheckPanel session={session} />
        </Box>
      </Group>
    </>
  );
}
