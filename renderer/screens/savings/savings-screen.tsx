import { Alert, Button, Group, SegmentedControl, Text } from '@mantine/core';
import { IconClockExclamation, IconCoin, IconPlayerPlay } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { PAPER_TARIFF } from '../../../shared/control/tariff/tariff.ts';
import { fingerprint } from '../../../shared/fingerprint.ts';
import type { Household } from '../../../shared/job/household.ts';
import type { JobFit } from '../../../shared/job/saved-fit.ts';
import type { SavedStudies, SavedStudy, StudyKind } from '../../../shared/job/saved-study.ts';
import type { Comparison } from '../../../shared/study/everyday-study.ts';
import { textInUnits } from '../../../shared/tank/text-in-units.ts';
import { useJob, useUnits, useWorkspace } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { HelpLink } from '../../components/help-link.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import { TariffEditor } from '../../components/tariff-editor.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useQuery } from '../../hooks/use-query.ts';
import { StaleAlert } from '../fit/stale-alert.tsx';
import { DayPlots, EverydaySummary, PaperSummary, SoFar, Sweeps } from './results.tsx';
import { type HouseholdForm, useHousehold } from './use-household.ts';
import { WaterUse } from './water-use.tsx';

const INTROS: Record<StudyKind, string> = {
  everyday: 'Simulates five weeks of this tank under the controller, a thermostat and a time switch.',
  paper: 'Simulates one repeating day under the two MPCs of Buechler, Goldin and Rajagopal.',
};
const KINDS: { value: StudyKind; label: string }[] = [
  { value: 'everyday', label: 'Everyday use' },
  { value: 'paper', label: 'The paper’s study' },
];
const FIELD_NAMES: Partial<Record<keyof Household, string>> = {
  tariff: 'the tariff',
  timeZone: 'the time zone',
  band: 'the coolest and hottest water',
  gallons: 'the hot water a day',
  people: 'the number of people',
  date: 'the date',
  tapC: 'the taps’ temperature',
  valveLimitC: 'the limit behind a mixing valve',
};

/** A long tariff would push the progress bar and its Cancel out of sight. */
const bringIntoView = (element: HTMLElement | null): void => void element?.scrollIntoView({ block: 'nearest' });

function NoModel(): ReactNode {
  const { show } = useWorkspace();
  return (
    <EmptyState
      icon={IconCoin}
      title="No model to simulate yet"
      text="The preview runs on this tank’s fitted model. The tariff and water use above are kept with the job."
    >
      <Button onClick={() => show('fit')}>Go to Fit</Button>
    </EmptyState>
  );
}

function Unsaved({ form: { unsaved, discardUnsaved } }: { form: HouseholdForm }): ReactNode {
  if (unsaved.length === 0) return null;
  return (
    <Alert color="yellow" role="note" py={6}>
      <Group justify="space-between" wrap="nowrap">
        <Text size="sm">
          Not saved until corrected: {unsaved.map((key) => FIELD_NAMES[key] ?? key).join('; ')}. The rest is saved.
        </Text>
        <Button variant="default" size="compact-sm" miw="max-content" onClick={discardUnsaved}>
          Go back to what is saved
        </Button>
      </Group>
    </Alert>
  );
}

function Outdated({ study, household, fit }: { study: SavedStudy; household?: Household; fit?: JobFit }): ReactNode {
  const changed = [
    (!fit || fingerprint(fit.model) !== study.modelPrint) && 'The model has changed.',
    (!household || fingerprint(household) !== study.householdPrint) && 'The tariff or the water use has changed.',
  ].filter(Boolean);
  if (changed.length === 0) return null;
  return (
    <Alert color="yellow" icon={<IconClockExclamation aria-hidden />} title="These results are out of date">
      {changed.join(' ')} Simulate again. <HelpLink code="savings-stale" />
    </Alert>
  );
}

function Preview({ saved, studies, fit }: { saved: Household | null; studies: SavedStudies; fit?: JobFit }): ReactNode {
  const { folder } = useJob();
  const units = useUnits();
  const form = useHousehold(saved);
  const { household, valid, change } = form;
  const [kind, setKind] = useState<StudyKind>('everyday');
  const [sweeping, setSweeping] = useState(false);
  const actions = { everyday: useAction('runEverydayStudy'), paper: useAction('runStudy') };
  const studying = actions[kind];
  const { failure } = studying;
  const everyday = actions.everyday.data ?? studies.everyday;
  const paper = actions.paper.data ?? studies.paper;
  const study = { everyday, paper }[kind];
  const outcome = useRef<HTMLDivElement>(null);
  const run = async (sweeps: boolean): Promise<void> => {
    if (!valid) return;
    setSweeping(sweeps);
    const input = { folder, household: valid };
    const done = await (kind === 'everyday' ? actions.everyday.run(input) : actions.paper.run({ ...input, sweeps }));
    if (done && !sweeps) requestAnimationFrame(() => outcome.current?.scrollIntoView({ block: 'start' }));
  };
  const busy = studying.busy && <Busy label="Simulating…" progress={studying.progress} onCancel={studying.cancel} />;
  const soFar = studying.progress?.soFar as Comparison | undefined;
  const isExample = household.tariff.name === PAPER_TARIFF.name;
  return (
    <Screen
      title="Savings"
      intro={INTROS[kind]}
      actions={
        <>
          <SegmentedControl<StudyKind>
            aria-label="Study"
            data={KINDS}
            value={kind}
            onChange={setKind}
            disabled={studying.busy}
          />
          <Button
            leftSection={<IconPlayerPlay size={16} aria-hidden />}
            disabled={!fit || !valid || studying.busy}
            onClick={() => run(false)}
          >
            Simulate
          </Button>
        </>
      }
    >
      {fit && <StaleAlert fit={fit} />}
      <FailureAlert
        title="The simulation could not run"
        failure={failure && { ...failure, message: textInUnits(failure.message, units) }}
      />
      <Panel title="Tariff" intro={isExample && 'These prices are an example. Enter the customer’s own.'}>
        <TariffEditor
          value={household.tariff}
          onChange={(tariff) => change({ tariff })}
          timeZone={household.timeZone}
          onTimeZoneChange={(timeZone) => change({ timeZone })}
        />
      </Panel>
      <Panel title="Water use">
        <WaterUse form={form} kind={kind} />
      </Panel>
      <Unsaved form={form} />
      {!fit && <NoModel />}
      {fit && !study && !busy && (
        <Text c="dimmed" ta="center" py="md">
          Choose Simulate to compare the controllers on the fit “{fit.settings.name}”.
        </Text>
      )}
      {!sweeping && busy && <div ref={bringIntoView}>{busy}</div>}
      {soFar && (
        <div ref={bringIntoView}>
          <SoFar comparison={soFar} />
        </div>
      )}
      {study && (sweeping || !busy) && (
        <>
          <Outdated study={study} household={valid} fit={fit} />
          <div ref={outcome} style={{ scrollMarginTop: 72 }}>
            {kind === 'everyday' && everyday && <EverydaySummary result={everyday.result} />}
            {kind === 'paper' && paper && <PaperSummary result={paper.result} />}
          </div>
          <DayPlots result={study.result} />
          {kind === 'paper' &&
            paper &&
            (busy || <Sweeps result={paper.result} onRun={fit && valid && (() => run(true))} />)}
        </>
      )}
    </Screen>
  );
}

export function SavingsScreen(): ReactNode {
  const { folder } = useJob();
  const saved = useQuery('readHousehold', { folder });
  const fits = useQuery('listFits', { folder });
  const studies = useQuery('readStudies', { folder });
  if (saved.data !== undefined && fits.data && studies.data) {
    const fit = fits.data.fits.find(({ id }) => id === fits.data?.chosenId);
    return <Preview key={folder} saved={saved.data} studies={studies.data} fit={fit} />;
  }
  const failed = [saved, fits, studies].find(({ failure }) => failure);
  return (
    <Screen title="Savings" intro={INTROS.everyday}>
      {failed ? <FailureAlert failure={failed.failure} onRetry={failed.reload} /> : <Busy label="Reading the job…" />}
    </Screen>
  );
}
