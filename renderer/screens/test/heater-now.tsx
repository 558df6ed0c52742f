import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { IconHistory } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { SessionView } from '../../../shared/api/desktop/session.ts';
import { describeNotice, noticeKey } from '../../../shared/notices/notice.ts';
import { handBackFault } from '../../../shared/procedure/hand-back.ts';
import { alarmNotice } from '../../../shared/procedure/wording.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob, useUnits } from '../../app/workspace.ts';
import { StatusIcon } from '../../components/badges.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { NoticeAlert } from '../../components/notice-alert.tsx';
import { notifyFailure } from '../../components/notify.tsx';

type Props = { session: Pick<SessionView, 'folder' | 'status'> };

function Dismiss({ folder, children }: { folder: string; children: ReactNode }): ReactNode {
  const dismiss = (): void => void callMain('dismissFaults', { folder }).catch(notifyFailure);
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
      {heaterNow.code === 'relay-stuck' && <Dismiss folder={folder}>It has been repaired</Dismiss>}
    </NoticeAlert>
  );
}

/** What the job alone knows of a heater that is not connected, as one is whose breaker has been switched off. */
export function HeaterAsLeft(): ReactNode {
  const { folder, job } = useJob();
  const units = useUnits();
  if (job.takenOver) {
    return (
      <Alert color="red" title="The heater has not been handed back" icon={<StatusIcon status="fail" />}>
        It is probably off, so that there is no hot water. If its link has no timer, it may still be heating. Connect to
        it again, or check it and put it back by hand. <HelpLink code="not-handed-back" />
      </Alert>
    );
  }
  const fault = job.handBack && job.connection?.kind !== 'practice' && handBackFault(job.handBack.outcome);
  if (!fault) return null;
  if (fault.severity === 'alarm') {
    return (
      <NoticeAlert notice={fault}>
        <Dismiss folder={folder}>It has been repaired</Dismiss>
      </NoticeAlert>
    );
  }
  return (
    <Alert color="yellow" role="note" title="The heater was left switched off" icon={<StatusIcon status="warn" />}>
      {describeNotice(fault, units).nextStep} Connect to see whether that has been done. <HelpLink code={fault.code} />
    </Alert>
  );
}

/** How a heater that the test does not hold stands, well or not. */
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
  const canDismiss = !heaterLeftOff && heaterNow?.code !== 'relay-stuck';
  return (
    <Alert
      color="yellow"
      role="note"
      icon={<IconHistory aria-hidden />}
      title={`Earlier, when the test ${state === 'paused' ? 'was paused' : 'ended'}`}
    >
      <Group justify="space-between" wrap="nowrap">
        <Stack gap={4}>
          {pastAlarms.map((alarm) => {
            const past = alarmNotice(alarm);
            const { title, message, nextStep } = describeNotice(past, units);
            // Its next step is to resume, which the test itself offers for as long as it can.
            const advice = alarm.code === 'interrupted' ? '' : nextStep;
            return (
              <Text key={noticeKey(past)} size="sm">
                TankFit reported: “{title}. {message}” {advice} <HelpLink code={past.code} />
              </Text>
            );
          })}
        </Stack>
        {canDismiss && <Dismiss folder={folder}>Dismiss</Dismiss>}
      </Group>
    </Alert>
  );
}
