import { Group, Paper, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';

interface EmptyStateProps {
  icon: Icon;
  title: string;
  text: ReactNode;
  /** The buttons that lead on. */
  children?: ReactNode;
}

export function EmptyState({ icon: StateIcon, title, text, children }: EmptyStateProps): ReactNode {
  return (
    <Paper withBorder py={56} px="xl">
      <Stack align="center" gap="sm">
        <ThemeIcon variant="light" size={56} radius="xl">
          <StateIcon size={30} stroke={1.5} aria-hidden />
        </ThemeIcon>
        <Title order={2}>{title}</Title>
        <Text c="dimmed" ta="center" maw={520}>
          {text}
        </Text>
        {children && <Group mt="xs">{children}</Group>}
      </Stack>
    </Paper>
  );
}
