import { Badge, type MantineSize } from '@mantine/core';
import {
  type Icon,
  IconAlertTriangle,
  IconCircleCheck,
  IconCircleX,
  IconFlask,
  IconInfoCircle,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Verdict } from '../../shared/identify/result.ts';

export type Status = Verdict | 'info';

/** Each status has its own shape, so that none rests on colour. */
export const STATUS_LOOKS: Record<Status, { color: string; icon: Icon; word: string }> = {
  pass: { color: 'green', icon: IconCircleCheck, word: 'Pass' },
  warn: { color: 'yellow', icon: IconAlertTriangle, word: 'Warning' },
  fail: { color: 'red', icon: IconCircleX, word: 'Fail' },
  info: { color: 'blue', icon: IconInfoCircle, word: 'Note' },
};

/** A verdict, or with children any other state. */
export function StatusBadge({
  status,
  size = 'lg',
  children,
}: {
  status: Status;
  size?: MantineSize;
  children?: ReactNode;
}): ReactNode {
  const { color, icon: StatusIcon, word } = STATUS_LOOKS[status];
  return (
    <Badge color={color} size={size} leftSection={<StatusIcon size={15} aria-hidden />} miw="max-content">
      {children ?? word}
    </Badge>
  );
}

export function StatusIcon({ status, size = 20 }: { status: Status; size?: number }): ReactNode {
  const { color, icon: Shape, word } = STATUS_LOOKS[status];
  return (
    <Shape
      size={size}
      role="img"
      aria-label={word}
      style={{ color: `var(--mantine-color-${color}-text)`, flexShrink: 0 }}
    />
  );
}

export function SimulatedBadge(): ReactNode {
  return (
    <Badge color="violet" size="lg" leftSection={<IconFlask size={15} aria-hidden />} miw="max-content">
      Simulated
    </Badge>
  );
}
