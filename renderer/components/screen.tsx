import { Box, Group, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';

interface FrameProps {
  title: string;
  /** One sentence under the title. */
  intro?: ReactNode;
  /** Controls at the right of the title. */
  actions?: ReactNode;
  children?: ReactNode;
}

function Heading({ title, intro, actions, order }: FrameProps & { order: 1 | 2 }): ReactNode {
  return (
    <Group justify="space-between" align="flex-start" wrap="nowrap">
      <Box miw={0}>
        <Title order={order}>{title}</Title>
        {intro && (
          <Text c="dimmed" size="sm" mt={2}>
            {intro}
          </Text>
        )}
      </Box>
      {actions && (
        <Group gap="xs" wrap="nowrap" style={{ flexShrink: 0 }}>
          {actions}
        </Group>
      )}
    </Group>
  );
}

/** The frame of every screen. */
export function Screen({ children, ...heading }: FrameProps): ReactNode {
  return (
    <Stack px="lg" py="md" maw={1500} mx="auto">
      <Heading {...heading} order={1} />
      {children}
    </Stack>
  );
}

/** A titled card within a screen. */
export function Panel({ children, ...heading }: FrameProps): ReactNode {
  return (
    <Paper component="section" aria-label={heading.title} withBorder p="md" miw={0}>
      <Stack gap="sm">
        <Heading {...heading} order={2} />
        {children}
      </Stack>
    </Paper>
  );
}
