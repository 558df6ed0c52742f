import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { StatusIcon } from '../../../components/badges.tsx';
import { HelpLink } from '../../../components/help-link.tsx';
import type { SetupNote } from './setup-notes.ts';

export function Note({ status, text, code }: SetupNote): ReactNode {
  return (
    <Group wrap="nowrap" gap="xs" align="flex-start">
      <StatusIcon status={status} />
      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
        {text} <HelpLink code={code} />
      </Text>
    </Group>
  );
}
