import { Alert, Box, Button, Checkbox, Group, NativeSelect, Radio, SimpleGrid, Stack, Text } from '@mantine/core';
import { IconPlayerPlayFilled } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { SessionView } from '../../../shared/api/desktop/session.ts';
import { topicOf } from '../../../shared/notices/topics.ts';
import { checklistFor } from '../../../shared/procedure/checklist.ts';
import { ACCURACY_FACTS, estimatePlans, type PlanEstimate } from '../../../shared/procedure/plans.ts';
import { ACCURACIES, type Accuracy, DEFAULT_PLAN, type PlanName } from '../../../shared/procedure/vocabulary.ts';
import { formatDuration } from '../../../shared/tank/display.ts';
import { useLiveSession } from '../../app/live-session.tsx';
import { useJob, useUnits, useWorkspace } from '../../app/workspace.ts';
import { StatusIcon } from '../../components/badges.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { Panel } from '../../components/screen.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useDraft } from '../../hooks/use-draft.ts';
import { Checklist } from './checklist.tsx';

export function TestSetup({
  session: { folder, kind, status },
  onStarted,
  onCancel,
}: {
  session: SessionView;
  onStarted(): void;
  onCancel?(): void;
}): ReactNode {
  const { confirmed } = useLiveSession();
  const { show } = useWorkspace();
  const [plan, setPlan] = useDraft<PlanName>('test.plan', DEFAULT_PLAN);
  const [accuracy, setAccuracy] = useDraft<Accuracy>('test.accuracy', 'planned');
  const [afresh, setAfresh] = useState(true);
  const hasEarlierTest = useJob().job.test !== null && kind !== 'controller';
  const starting = useAction('startTest');
  const rig = { tank: status.tank, heater: status.heater };
  const estimates = estimatePlans(rig, status.reading?.nodesC.middle ?? undefined);
  const items = checklistFor(plan, rig, useUnits());
  const unticked = items.filter(({ id }) => !confirmed.includes(id)).length;
  const blocked = estimates.some((estimate) => estimate.plan === plan && estimate.obstacle !== null);
  const start = async (): Promise<void> => {
    if (await starting.run({ folder, plan, accuracy, confirmed, afresh: afresh && hasEarlierTest })) onStarted();
  };
  const wiringDoubt = status.check
    ? 'wiring-check-failed'
    : status.checkOutdated
      ? 'wiring-check-outdated'
      : 'wiring-unchecked';
  return (
    <SimpleGrid cols={2}>
      <Panel title="Plan">
        <Radio.Group<PlanName> aria-label="Plan" value={plan} onChange={setPlan}>
          <Stack gap="sm">
            {estimates.map((estimate) => (
              <PlanChoice key={estimate.plan} {...estimate} />
            ))}
          </Stack>
        </Radio.Group>
        <NativeSelect
          label="Length of the rest"
          value={accuracy}
          onChange={(event) => setAccuracy(ACCURACIES[event.target.selectedIndex])}
          data={ACCURACIES.map((value) => ({ value, label: ACCURACY_FACTS[value].title }))}
        />
        {hasEarlierTest && (
          <Checkbox
            label="Leave the earlier tests out of the fit"
            description="Their samples stay in the job, and Compare can take them back in."
            checked={afresh}
            onChange={(event) => setAfresh(event.target.checked)}
          />
        )}
        {status.check?.passed !== true && (
          <Alert color="yellow" p="xs" role="note" icon={<StatusIcon status="warn" />}>
            <Group justify="space-between" wrap="nowrap">
              <span>
                {topicOf('notice', wiringDoubt)?.title}. <HelpLink code={wiringDoubt} />
              </span>
              <Button variant="default" size="compact-sm" onClick={() => show('connect')}>
                Go to the check
              </Button>
            </Group>
          </Alert>
        )}
      </Panel>
      <Panel title="Safety checklist">
        <Checklist items={items} />
        <FailureAlert failure={starting.failure} />
        <Group>
          <Button
            size="md"
            leftSection={<IconPlayerPlayFilled size={18} aria-hidden />}
            disabled={unticked > 0 || blocked}
            loading={starting.busy}
            onClick={() => void start()}
          >
            Start the test
          </Button>
          {onCancel && (
            <Button size="md" variant="default" onClick={onCancel}>
              Cancel
            </Button>
          )}
          {unticked > 0 && (
            <Text size="sm" c="dimmed">
              {unticked} still to confirm
            </Text>
          )}
        </Group>
      </Panel>
    </SimpleGrid>
  );
}

function PlanChoice({ plan, title, gives, obstacle, heatingS, totalS }: PlanEstimate): ReactNode {
  return (
    <Radio
      value={plan}
      disabled={obstacle !== null}
      description={obstacle ?? gives}
      label={
        <>
          <Box component="span" fw={600}>
            {title}
          </Box>
          {obstacle === null && `: about ${formatDuration(totalS)}, with ${formatDuration(heatingS)} of heating`}
        </>
      }
    />
  );
}
