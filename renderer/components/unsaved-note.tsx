import { Alert, Button, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { DraftState } from '../hooks/use-draft.ts';

/** Says that a form shows a draft, which would otherwise pass for what is saved. */
export function UnsavedNote({ draft, until = 'save' }: { draft: DraftState; until?: 'save' | 'connect' }): ReactNode {
  if (!draft.edited) return null;
  return (
    <Alert color="blue" role="note" py={6}>
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm">These changes are not saved yet. They stay here until you {until}, or discard them.</Text>
        <Button variant="default" size="compact-sm" miw="max-content" onClick={draft.discard}>
          Discard the changes
        </Button>
      </Group>
    </Alert>
  );
}
