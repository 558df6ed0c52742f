import { Box, Group, Loader, Text } from '@mantine/core';
import type { ReactNode } from 'react';

/** Appears only after a moment, so that a quick answer does not flash. */
export function UpdatingMark(): ReactNode {
  return (
    <Group className="updating-mark" gap={6} wrap="nowrap" aria-hidden>
      <Loader size="xs" />
      <Text size="sm">Updating…</Text>
    </Group>
  );
}

/** Marks figures that are about to be replaced, such as those of a query that is `outdated`. */
export function Updating({ when, children }: { when: boolean; children: ReactNode }): ReactNode {
  return (
    <Box className="updating" aria-busy={when} pos="relative">
      {children}
      {when && <UpdatingMark />}
    </Box>
  );
}
