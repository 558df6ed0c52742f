import { Alert, Button, Text } from '@mantine/core';
import { IconAlertOctagon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Failure } from '../../shared/errors.ts';

export const FAILURE_TITLES: Record<Failure['kind'], string> = {
  input: 'That did not work',
  refused: 'Refused',
  unreachable: 'No connection',
  cancelled: 'Cancelled',
  internal: 'Unexpected fault',
};

/** Shows nothing while there is no failure. */
export function FailureAlert({
  failure,
  title,
  onRetry,
}: {
  failure?: Failure;
  title?: string;
  onRetry?(): void;
}): ReactNode {
  if (!failure) return null;
  return (
    <Alert color="red" icon={<IconAlertOctagon aria-hidden />} title={title ?? FAILURE_TITLES[failure.kind]}>
      <Text size="sm" style={{ whiteSpace: 'pre-line', overflowWrap: 'anywhere' }}>
        {failure.message}
      </Text>
      {onRetry && (
        <Button variant="default" size="xs" mt="xs" onClick={onRetry}>
          Try again
        </Button>
      )}
    </Alert>
  );
}
