import { Group, Stack, Text } from '@mantine/core';
import {
  type Icon,
  IconCircle,
  IconCircleCheck,
  IconCircleMinus,
  IconPlayerPlayFilled,
  IconPlayerStop,
} from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { TestStatus } from '../../../shared/procedure/test-runner.ts';
import { PHASE_TITLES } from '../../../shared/procedure/wording.ts';
import { formatDuration } from '../../../shared/tank/display.ts';

type TestStep = TestStatus['steps'][number];
type Step = Omit<TestStep, 'state'> & { state: TestStep['state'] | 'stopped' };

const ICONS: Record<Step['state'], Icon> = {
  done: IconCircleCheck,
  active: IconPlayerPlayFilled,
  'to-come': IconCircle,
  skipped: IconCircleMinus,
  stopped: IconPlayerStop,
};

function lengthOf({ state, expectedS, startS, endS }: Step): string {
  if (state === 'skipped') return 'skipped';
  const lengthS = startS !== null && endS !== null ? endS - startS : expectedS;
  if (state === 'stopped') return `stopped after ${formatDuration(lengthS)}`;
  return lengthS > 0 ? formatDuration(lengthS) : '';
}

export function StepList({ status }: { status: Pick<TestStatus, 'state' | 'steps'> }): ReactNode {
  const cutShort = status.state === 'stopped' && status.steps.findLast(({ state }) => state === 'done');
  const steps = status.steps.map((step): Step => (step === cutShort ? { ...step, state: 'stopped' } : step));
  return (
    <Stack component="ol" gap={6} m={0} p={0} aria-label="Steps">
      {steps.map((step) => {
        const StepIcon = ICONS[step.state];
        const active = step.state === 'active';
        return (
          <Group
            component="li"
            key={`${step.phase} ${step.startS}`}
            gap="xs"
            wrap="nowrap"
            aria-current={active ? 'step' : undefined}
            c={active ? undefined : 'dimmed'}
          >
            <StepIcon size={17} role="img" aria-label={step.state.replace('-', ' ')} />
            <Text size="sm" fw={active ? 650 : undefined} flex={1}>
              {PHASE_TITLES[step.phase]}
            </Text>
            <Text size="sm">{lengthOf(step)}</Text>
          </Group>
        );
      })}
    </Stack>
  );
}
