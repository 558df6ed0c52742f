import { Alert, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Severity } from '../../shared/notices/entry.ts';
import { describeNotice, type StoredNotice } from '../../shared/notices/notice.ts';
import { useUnits } from '../app/workspace.ts';
import { STATUS_LOOKS, type Status, StatusIcon } from './badges.tsx';
import { HelpLink } from './help-link.tsx';

const STATUS_OF: Record<Severity, Status> = { info: 'info', warning: 'warn', alarm: 'fail' };

/** One notice that asks for something to be done. The children are its buttons. */
export function NoticeAlert({ notice, children }: { notice: StoredNotice; children?: ReactNode }): ReactNode {
  const { title, message, nextStep } = describeNotice(notice, useUnits());
  const status = STATUS_OF[notice.severity];
  return (
    <Alert color={STATUS_LOOKS[status].color} title={title} icon={<StatusIcon status={status} />}>
      <Group justify="space-between" wrap="nowrap">
        <Text>
          {message} {nextStep} <HelpLink code={notice.code} />
        </Text>
        {children}
      </Group>
    </Alert>
  );
}
