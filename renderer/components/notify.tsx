import { notifications } from '@mantine/notifications';
import { IconAlertOctagon, IconCheck } from '@tabler/icons-react';
import { toFailure } from '../../shared/errors.ts';
import { FAILURE_TITLES } from './failure-alert.tsx';

const WRAP_PATHS = { description: { overflowWrap: 'anywhere' } } as const;

/** A passing note that something was done, such as "Saved as …". */
export function notifyDone(message: string): void {
  notifications.show({ message, color: 'green', icon: <IconCheck size={18} aria-hidden />, styles: WRAP_PATHS });
}

/** For a failure that has no place on the screen. It stays until dismissed. */
export function notifyFailure(error: unknown): undefined {
  const { kind, message } = toFailure(error);
  if (kind === 'cancelled') return;
  notifications.show({
    id: message,
    title: FAILURE_TITLES[kind],
    message,
    color: 'red',
    icon: <IconAlertOctagon size={18} aria-hidden />,
    autoClose: false,
    styles: WRAP_PATHS,
  });
}
