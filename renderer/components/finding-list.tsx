import { Box, Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { findingText } from '../../shared/identify/findings/finding-text.ts';
import type { Finding } from '../../shared/log/finding.ts';
import { useUnits } from '../app/workspace.ts';
import { StatusIcon } from './badges.tsx';

const GRAVEST_FIRST: Finding['severity'][] = ['fail', 'warn', 'info'];

/** With `onShow`, each finding that has a mark gets a button that points it out. */
export function FindingList({ findings, onShow }: { findings: Finding[]; onShow?(finding: Finding): void }): ReactNode {
  const units = useUnits();
  const ordered = GRAVEST_FIRST.flatMap((severity) => findings.filter((finding) => finding.severity === severity));
  return (
    <Stack component="ul" gap="xs" m={0} p={0}>
      {ordered.map((finding) => (
        <Group component="li" key={finding.code + finding.message} gap="xs" align="flex-start" wrap="nowrap">
          <StatusIcon status={finding.severity} />
          <Box miw={0} flex={1}>
            <Text size="sm">{findingText(finding.message, units)}</Text>
            <Text size="sm" c="dimmed">
              {findingText(finding.nextStep, units)}
            </Text>
          </Box>
          {onShow && Boolean(finding.marks?.length) && (
            <Button variant="subtle" size="compact-xs" onClick={() => onShow(finding)}>
              Show on the plot
            </Button>
          )}
        </Group>
      ))}
    </Stack>
  );
}
