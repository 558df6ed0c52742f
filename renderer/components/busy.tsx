import { Button, Loader, Progress as ProgressBar, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Progress } from '../../shared/progress.ts';

export function Busy({
  label,
  progress,
  onCancel,
}: {
  label: string;
  progress?: Progress;
  onCancel?(): void;
}): ReactNode {
  return (
    <Stack align="center" gap="sm" py="xl">
      {progress ? (
        <ProgressBar value={100 * progress.fraction} w={320} aria-label={label} />
      ) : (
        <Loader size="sm" aria-hidden />
      )}
      <Text role="status" c="dimmed">
        {progress?.label ?? label}
      </Text>
      {onCancel && (
        <Button variant="default" size="xs" onClick={onCancel}>
          Cancel
        </Button>
      )}
    </Stack>
  );
}
