import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { IconHistory } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { SessionView } from '../../../shared/api/desktop/session.ts';
import { describeNotice, noticeKey } from '../../../shared/notices/notice.ts';
import { alarmNotice } from '../../../shared/procedure/wording.ts';
import { callMain } from '../../app/main-process.ts';
import { useUnits } from '../../app/workspace.ts';
import { NoticeAlert } from '../../components/notice-alert.tsx';
import { notifyFailure } from '../../components/notify.tsx';

type Props = { session: Pick<SessionView, 'folder' | 'status'> };

function Dismiss({ folder, children }: { folder: string; children: ReactNode }): ReactNode {
  const dismiss = (): void => void callMain('commandTest', { folder, command: 'dismiss' }).catch(notifyFailure);
  return (
    <Button variant="default" size="xs" miw="max-content" onClick={dismiss}>
      {children}
    </Button>
  );
}

/** What is wrong with a heater that the test does not hold, if anything is. */
export function HeaterFault({ session: { folder, status } }: Props): ReactNode {
  const { heaterNow } = status;
  if (!heaterNow || heaterNow.severity === 'info') return null;
  return (
    <NoticeAlert notice={heaterNow}>
      {heaterNow.severity === 'alarm' && <Dismiss folder={folder}>It has been repaired</Dismiss>}
    </NoticeAlert>
  );
}

/** How that heater stands, well or not. */
export function HeaterNow({ session }: Props): ReactNode {
  const units = useUnits();
  const { heaterNow } = session.status;
  if (heaterNow?.severity !== 'info') return <HeaterFault session={session} />;
  const { title, message } = describeNotice(heaterNow, units);
  return (
    <Text size="lg">
      {title}. {message}
    </Text>
  );
}

export function PastAlarms({ session: { folder, status } }: Props): ReactNode {
  const units = useUnits();
  const { pastAlarms, state, heaterLeftOff, heaterNow } = status;
  if (pastAlarms.length === 0) return null;
  // A stuck relay has a button of its own, which must be pressed knowingly.
  const canDismiss = !heaterLeftOff && heaterNow?.severity !== 'alarm';
  return (
    <Alert
      color="gray"
      role="note"
      icon={<IconHistory aria-hidden />}
      title={`Earlier, when the test ${state === 'paused' ? 'was paused' : 'ended'}`}
    >
      <Group justify="space-between" wrap="nowrap">
        <Stack gap={4}>
          {pastAlarms.map((alarm) => {
            const past = alarmNotice(alarm);
            const { title, nextStep } = describeNotice(past, units);
            const place = past.channel ? ` (${past.channel.replace('Element', ' element')})` : '';
            return (
              <Text key={noticeKey(past)} size="sm">
                “{title}”{place}. {alarm.detail} If that has not been seen to: {nextStep}
              </Text>
            );
          })}
        </Stack>
        {canDismiss && <Dismiss folder={folder}>Dismiss</Dismiss>}
      </Group>
    </Alert>
  );
}
