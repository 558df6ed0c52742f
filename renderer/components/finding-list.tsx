import { Box, Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { findingText } from '../../shared/identify/findings/finding-text.ts';
import { gravestFirst } from '../../shared/identify/findings/verdict.ts';
import type { Finding } from '../../shared/log/finding.ts';
import { topicOf } from '../../shared/notices/topics.ts';
import { useUnits } from '../app/workspace.ts';
import { StatusIcon } from './badges.tsx';
import { HelpLink } from './help-link.tsx';

/** With `onShow`, each finding that has a mark gets a button that points it out. */
export function FindingList({ findings, onShow }: { findings: Finding[]; onShow?(finding: Finding): void }): ReactNode {
  const units = useUnits();
  return (
    <Stack component="ul" gap="xs" m={0} p={0}>
      {gravestFirst(findings).map((finding) => (
        <Group component="li" key={finding.code + finding.message} gap="xs" align="flex-start" wrap="nowrap">
          <StatusIcon status={finding.severity} />
          <Box miw={0} flex={1}>
            <Text size="sm">
              <b>{topicOf('finding', finding.code)?.title ?? finding.code}.</b> {findingText(finding.message, units)}
            </Text>
            <Text size="sm" c="dimmed">
              {findingText(finding.nextStep, units)} <HelpLink kind="finding" code={finding.code} />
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
