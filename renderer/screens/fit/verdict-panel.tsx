import { Box, Button, Group, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { findingText } from '../../../shared/identify/findings/finding-text.ts';
import type { FitSummary } from '../../../shared/identify/summary.ts';
import { useJob, useUnits, useWorkspace } from '../../app/workspace.ts';
import { STATUS_LOOKS, StatusIcon } from '../../components/badges.tsx';
import { HelpLink } from '../../components/help-link.tsx';

interface VerdictPanelProps {
  summary: FitSummary;
  /** The code of the finding that is its reason. */
  reasonCode?: string;
  /** Given where the fit is out of date. */
  refitButton?: ReactNode;
  /** Given where the job uses another fit than this one. */
  onUse?(): void;
}

function NextButtons({ summary, refitButton, onUse }: VerdictPanelProps): ReactNode {
  const { show } = useWorkspace();
  const dataScreen = useJob().job.test ? 'test' : 'import';
  if (refitButton && summary.model) return refitButton;
  if (onUse) {
    return summary.verdict !== 'fail' && <Button onClick={onUse}>Use this fit</Button>;
  }
  if (!summary.model && summary.verdict !== 'fail') return <Button onClick={() => show('export')}>Go to export</Button>;
  return summary.model ? (
    <>
      <Button onClick={() => show('install')}>Go to install</Button>
      <Button variant="default" onClick={() => show('export')}>
        Go to export
      </Button>
    </>
  ) : (
    <>
      <Button variant="default" onClick={() => show('details')}>
        Check the tank's details
      </Button>
      <Button variant="default" onClick={() => show(dataScreen)}>
        {dataScreen === 'test' ? 'Go to the test' : 'Check the logs'}
      </Button>
    </>
  );
}

export function VerdictPanel(props: VerdictPanelProps): ReactNode {
  const { verdict, headline, reason, nextStep } = props.summary;
  const units = useUnits();
  return (
    <Paper
      component="section"
      aria-label="Verdict"
      withBorder
      p="md"
      style={{ borderLeft: `6px solid var(--mantine-color-${STATUS_LOOKS[verdict].color}-filled)` }}
    >
      <Group wrap="nowrap" align="center">
        <StatusIcon status={verdict} size={44} />
        <Box flex={1} miw={0}>
          <Title order={2} fz="1.3rem">
            {headline}
          </Title>
          {reason && <Text size="sm">{findingText(reason, units)}</Text>}
          <Text size="sm" mt={2}>
            <b>{verdict === 'warn' ? 'To do better:' : 'Next:'}</b> {findingText(nextStep, units)}{' '}
            {props.reasonCode && <HelpLink kind="finding" code={props.reasonCode} />}
          </Text>
        </Box>
        <Stack gap={6}>
          <NextButtons {...props} />
        </Stack>
      </Group>
    </Paper>
  );
}
