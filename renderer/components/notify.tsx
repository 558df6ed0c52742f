import { notifications } from '@mantine/notifications';
import { IconAlertOctagon, IconCheck } from '@tabler/icons-react';
import { toFailure } from '../../shared/errors.ts';
import { FAILURE_TITLES } from './failure-alert.tsx';

const STYLES = {
  description: { color: 'var(--mantine-color-text)', overflowWrap: 'anywhere', whiteSpace: 'pre-line' },
} as const;

/** Time to read it slowly. The pointer over a note holds it. */
const readingTimeMs = (message: string): number => Math.min(20_000, 3000 + 60 * message.length);

const shownFailures = new Set<string>();

/** A passing note that something was done, such as "Saved as …". */
export function notifyDone(message: string): void {
  notifications.show({
    message,
    role: 'status',
    color: 'green',
    icon: <IconCheck size={18} aria-hidden />,
    autoClose: readingTimeMs(message),
    styles: STYLES,
  });
}

/** For a failure that has no place on the screen. */
export function notifyFailure(error: unknown): undefined {
  const { kind, message } = toFailure(error);
  if (kind === 'cancelled') return;
  shownFailures.add(message);
  notifications.show({
    id: message,
    title: FAILURE_TITLES[kind],
    message,
    color: 'red',
    icon: <IconAlertOctagon size={18} aria-hidden />,
    autoClose: readingTimeMs(message),
    onClose: () => shownFailures.delete(message),
    styles: STYLES,
  });
}

/** On another screen, a failure would read as that screen's. */
export function dismissFailures(): void {
  for (const id of [...shownFailures]) notifications.hide(id);
}
