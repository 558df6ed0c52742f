import { Box, Button, Group, Paper, Progress, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import type { SessionView } from '../../../shared/api/desktop/session.ts';
import { DRAW_FROM_L_MIN } from '../../../shared/log/segments.ts';
import type { TestCommand, TestStatus } from '../../../shared/procedure/test-runner.ts';
import { COMMAND_LABELS, describeInstruction } from '../../../shared/procedure/wording.ts';
import { formatDuration } from '../../../shared/tank/display.ts';
import { useUnits, useWorkspace } from '../../app/workspace.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { HeaterNow } from './heater-now.tsx';
import { StepList } from './step-list.tsx';

/** What the test is waiting for the technician to press; the other choices only cut it short. */
const AWAITED: TestCommand[] = ['switched', 'resume', 'hand-back'];

/** The one thing to do now, how long it will take, and the choices. */
export function InstructionCard({
  session: { folder, status },
  onTestAgain,
}: {
  session: SessionView;
  onTestAgain(): void;
}): ReactNode {
  const { title, text } = describeInstruction(status.instruction, useUnits());
  const { show } = useWorkspace();
  const commanding = useAction('commandTest');
  const collecting = useAction('collectTest');
  const ended = (status.state === 'finished' || status.state === 'stopped') && !status.heaterLeftOff;
  const isTapOpen = status.instruction.code === 'heat' && (status.reading?.flowLMin ?? 0) > DRAW_FROM_L_MIN;
  const fit = async (): Promise<void> => {
    if (await collecting.run({ folder })) show('fit');
  };
  return (
    <Paper withBorder p="md">
      <Group align="flex-start" wrap="nowrap" gap="xl">
        <Stack gap="xs" flex={1} miw={0}>
          <Box role="status">
            <Title order={2} fz={26}>
              {title}
            </Title>
            <Text size="lg">{text}</Text>
            {isTapOpen && <Text fw={700}>Water is flowing. Close the hot tap.</Text>}
          </Box>
          <HeaterNow session={{ folder, status }} />
          {status.progress && <Remaining {...status.progress} />}
          <FailureAlert failure={commanding.failure ?? collecting.failure} />
          <Group gap="xs">
            {ended && (
              <Button loading={collecting.busy} onClick={() => void fit()}>
                Fit the models
              </Button>
            )}
            {status.choices
              .filter((command) => command !== 'stop')
              .map((command, index) => (
                <Button
                  key={command}
                  size={ended || AWAITED.includes(command) ? 'sm' : 'xs'}
                  variant={index === 0 && AWAITED.includes(command) ? 'filled' : 'default'}
                  disabled={commanding.busy}
                  onClick={() => void commanding.run({ folder, command })}
                >
                  {COMMAND_LABELS[command]}
                </Button>
              ))}
            {ended && (
              <Button variant="default" onClick={onTestAgain}>
                Test again
              </Button>
            )}
          </Group>
        </Stack>
        <Box w={330}>
          <StepList status={status} />
        </Box>
      </Group>
    </Paper>
  );
}

function Remaining({
  fraction,
  remainingS,
  stepRemainingS,
  stepLimitS,
  reason,
}: NonNullable<TestStatus['progress']>): ReactNode {
  const limit = stepLimitS > stepRemainingS + 60 ? `, at most ${formatDuration(stepLimitS)}` : '';
  return (
    <Stack gap={4}>
      <Group gap="sm" wrap="nowrap">
        <Progress value={100 * fraction} size="lg" flex={1} aria-label="Progress of the test" />
        <Text fw={600}>{formatDuration(remainingS)} left</Text>
      </Group>
      <Text size="sm" c="dimmed">
        This step: about {formatDuration(stepRemainingS)}
        {limit}. {reason}
      </Text>
    </Stack>
  );
}
