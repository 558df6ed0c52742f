import { Box, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Finding } from '../../shared/log/finding.ts';
import { StatusIcon } from './badges.tsx';

const GRAVEST_FIRST: Finding['severity'][] = ['fail', 'warn', 'info'];

export function FindingList({ findings }: { findings: Finding[] }): ReactNode {
  const ordered = GRAVEST_FIRST.flatMap((severity) => findings.filter((finding) => finding.severity === severity));
  return (
    <Stack component="ul" gap="xs" m={0} p={0}>
      {ordered.map(({ code, severity, message, nextStep }) => (
        <Group component="li" key={code + message} gap="xs" align="flex-start" wrap="nowrap">
          <StatusIcon status={severity} />
          <Box miw={0}>
            <Text size="sm">{message}</Text>
            <Text size="sm" c="dimmed">
              {nextStep}
            </Text>
          </Box>
        </Group>
      ))}
    </Stack>
  );
}
