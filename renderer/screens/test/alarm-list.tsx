import { Alert, Text } from '@mantine/core';
import { IconAlertOctagon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { TestStatus } from '../../../shared/procedure/test-runner.ts';
import { describeAlarm } from '../../../shared/procedure/wording.ts';
import { useUnits } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { HelpLink } from '../../components/help-link.tsx';

export function AlarmList({
  session: { status, problem },
}: {
  session: { status: Pick<TestStatus, 'alarms'>; problem?: string };
}): ReactNode {
  const units = useUnits();
  return (
    <>
      <FailureAlert
        failure={
          problem
            ? { kind: 'unreachable', message: `${problem}\nWhat is shown below is the last that was known.` }
            : undefined
        }
      />
      {status.alarms.map((alarm) => {
        const { title, text } = describeAlarm(alarm, units);
        return (
          <Alert
            key={`${alarm.code} ${alarm.sensor} ${alarm.element}`}
            color="red"
            title={title}
            icon={<IconAlertOctagon aria-hidden />}
          >
            <Text>
              {text} <HelpLink code={alarm.code} />
            </Text>
          </Alert>
        );
      })}
    </>
  );
}
