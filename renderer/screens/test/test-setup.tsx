import { Alert, Box, Button, Checkbox, Group, NativeSelect, Radio, SimpleGrid, Stack, Text } from '@mantine/core';
import { IconPlayerPlayFilled } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { SessionView } from '../../../shared/api/desktop/session.ts';
import { controllerOfJob } from '../../../shared/install/pairing.ts';
import { topicOf } from '../../../shared/notices/topics.ts';
import { checklistFor } from '../../../shared/procedure/checklist.ts';
import { flushL } from '../../../shared/procedure/guided/progress.ts';
import { holdsHotWater } from '../../../shared/procedure/guided/quiet-phases.ts';
import { ACCURACY_FACTS, estimatePlans, type PlanEstimate } from '../../../shared/procedure/plans.ts';
import { ACCURACIES, type Accuracy, DEFAULT_PLAN, type TestPlan } from '../../../shared/procedure/vocabulary.ts';
import { liveInObstacle } from '../../../shared/refit/live-in.ts';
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

const NO_CONTROLLER = 'It runs on a TankFit controller. Choose one on the Connect screen.';
const LIVE_IN_GIVES =
  'For a tank in service. The household keeps its hot water, and the controller measures the tank in quiet hours.';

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
  const { job } = useJob();
  const units = useUnits();
  const rig = { tank: status.tank, heater: status.heater };
  const noLiveIn = controllerOfJob(job) ? liveInObstacle(rig) : NO_CONTROLLER;
  const isInService = status.reading !== null && holdsHotWater(status.reading.nodesC);
  // After a guided test the tank is hot whether or not it is in service.
  const [plan, setPlan] = useDraft<TestPlan>(
    'test.plan',
    isInService && noLiveIn === null && job.test === null ? 'live-in' : DEFAULT_PLAN,
  );
  const [automatic, setAutomatic] = useDraft('test.automatic', true);
  const isLiveIn = plan === 'live-in';
  const [accuracy, setAccuracy] = useDraft<Accuracy>('test.accuracy', 'planned');
  const [afresh, setAfresh] = useState(true);
  const hasEarlierTest = job.test !== null && !isLiveIn && kind !== 'controller';
  const [guided, livingIn] = [useAction('startTest'), useAction('startLiveIn')];
  const starting = isLiveIn ? livingIn : guided;
  // A hot tank is flushed first, so its present temperature says nothing of the heating.
  const estimates = estimatePlans(rig, isInService ? undefined : (status.reading?.nodesC.middle ?? undefined));
  const items = checklistFor(plan, rig, units);
  const unticked = items.filter(({ id }) => !confirmed.includes(id)).length;
  const blocked = isLiveIn
    ? noLiveIn !== null
    : estimates.some((estimate) => estimate.plan === plan && estimate.obstacle !== null);
  const start = async (): Promise<void> => {
    const started = isLiveIn
      ? livingIn.run({ folder, confirmed, automatic })
      : guided.run({ folder, plan, accuracy, confirmed, afresh: afresh && hasEarlierTest });
    if (await started) onStarted();
  };
  const wiringDoubt = status.check
    ? 'wiring-check-failed'
    : status.checkOutdated
      ? 'wiring-check-outdated'
      : 'wiring-unchecked';
  return (
    <SimpleGrid cols={2}>
      <Panel title="Plan">
        <Radio.Group<TestPlan> aria-label="Plan" value={plan} onChange={setPlan}>
          <Stack gap="sm">
            <PlanChoice
              plan="live-in"
              title="Live-in"
              gives={LIVE_IN_GIVES}
              obstacle={noLiveIn}
              takes="you leave at once, and it takes two or three days"
            />
            {estimates.map(({ totalS, heatingS, ...estimate }) => (
              <PlanChoice
                key={estimate.plan}
                {...estimate}
                takes={`about ${formatDuration(totalS)}, with ${formatDuration(heatingS)} of heating`}
              />
            ))}
          </Stack>
        </Radio.Group>
        {isLiveIn ? (
          <Checkbox
            label="Use a better model without asking"
            description="The controller then takes up its own fit when the test ends, and later refits that predict better."
            checked={automatic}
            onChange={(event) => setAutomatic(event.target.checked)}
          />
        ) : (
          <NativeSelect
            label="Length of the rest"
            value={accuracy}
            onChange={(event) => setAccuracy(ACCURACIES[event.target.selectedIndex])}
            data={ACCURACIES.map((value) => ({ value, label: ACCURACY_FACTS[value].title }))}
          />
        )}
        {isInService && !isLiveIn && (
          <Alert p="xs" role="note" icon={<StatusIcon status="info" />}>
            This tank is hot. This plan first asks you to run about {units.litres.format(flushL(rig))} from a hot tap,
            and the household has no hot water until it ends. The live-in test needs neither.
          </Alert>
        )}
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

interface PlanChoiceProps extends Pick<PlanEstimate, 'title' | 'gives' | 'obstacle'> {
  plan: TestPlan;
  takes: string;
}

function PlanChoice({ plan, title, gives, obstacle, takes }: PlanChoiceProps): ReactNode {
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
          {obstacle === null && `: ${takes}`}
        </>
      }
    />
  );
}
