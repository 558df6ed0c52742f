import { Alert, Button, Text } from '@mantine/core';
import { useDebouncedCallback } from '@mantine/hooks';
import { IconClockExclamation, IconCoin, IconPlayerPlay } from '@tabler/icons-react';
import { type ReactNode, useMemo, useRef, useState } from 'react';
import type { JobStudy } from '../../../shared/api/desktop/savings.ts';
import { PAPER_TARIFF } from '../../../shared/control/tariff/tariff.ts';
import { exampleHousehold, type Household, householdSchema } from '../../../shared/job/household.ts';
import type { JobFit } from '../../../shared/job/saved-fit.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob, useWorkspace } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import { TariffEditor } from '../../components/tariff-editor.tsx';
import { useAction } from '../../hooks/use-action.ts';
import { useQuery } from '../../hooks/use-query.ts';
import { DayPlots, Summary, Sweeps } from './results.tsx';
import { WaterUse } from './water-use.tsx';

const INTRO = 'Simulates this tank under a thermostat and under each MPC, with the customer’s tariff and water use.';
const SAVE_AFTER_MS = 400;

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

function Stale({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Alert color="yellow" icon={<IconClockExclamation aria-hidden />} title={title}>
      {children}
    </Alert>
  );
}

function Preview({
  saved,
  earlier,
  fit,
}: {
  saved: Household | null;
  earlier: JobStudy | null;
  fit?: JobFit;
}): ReactNode {
  const { folder } = useJob();
  const [household, setHousehold] = useState(
    saved ?? exampleHousehold(Intl.DateTimeFormat().resolvedOptions().timeZone),
  );
  const [study, setStudy] = useState(earlier);
  const [sweeping, setSweeping] = useState(false);
  const studying = useAction('runStudy');
  const outcome = useRef<HTMLDivElement>(null);
  const valid = useMemo(() => householdSchema.safeParse(household).data, [household]);
  const changed = useMemo(() => JSON.stringify(valid) !== JSON.stringify(study?.household), [valid, study]);
  const save = useDebouncedCallback(
    (next: Household) => void callMain('saveHousehold', { folder, household: next }).catch(notifyFailure),
    { delay: SAVE_AFTER_MS, flushOnUnmount: true },
  );
  const change = (part: Partial<Household>): void => {
    const next = { ...household, ...part };
    setHousehold(next);
    if (householdSchema.safeParse(next).success) save(next);
  };
  const run = async (sweeps: boolean): Promise<void> => {
    setSweeping(sweeps);
    const done = valid && (await studying.run({ folder, household: valid, sweeps }));
    if (!done) return;
    setStudy(done);
    if (!sweeps) requestAnimationFrame(() => outcome.current?.scrollIntoView({ block: 'start' }));
  };
  const busy = studying.busy && <Busy label="Simulating…" progress={studying.progress} onCancel={studying.cancel} />;
  const isExample = household.tariff.name === PAPER_TARIFF.name;
  return (
    <Screen
      title="Savings"
      intro={INTRO}
      actions={
        <Button
          leftSection={<IconPlayerPlay size={16} aria-hidden />}
          disabled={!fit || !valid || studying.busy}
          onClick={() => run(false)}
        >
          Simulate
        </Button>
      }
    >
      {fit && fit.staleBecause.length > 0 && (
        <Stale title="The fit is out of date">
          Since it was made, {fit.staleBecause.join(' and ')}. Fit again first.
        </Stale>
      )}
      <FailureAlert title="The simulation could not run" failure={studying.failure} />
      <Panel title="Tariff" intro={isExample && 'These prices are an example. Enter the customer’s own.'}>
        <TariffEditor
          value={household.tariff}
          onChange={(tariff) => change({ tariff })}
          timeZone={household.timeZone}
          onTimeZoneChange={(timeZone) => change({ timeZone })}
        />
      </Panel>
      <Panel title="Water use">
        <WaterUse household={household} change={change} />
      </Panel>
      {!fit && <NoModel />}
      {fit && !study && !busy && (
        <Text c="dimmed" ta="center" py="md">
          Choose Simulate to compare the controllers on the fit “{fit.settings.name}”.
        </Text>
      )}
      {!sweeping && busy && <div ref={bringIntoView}>{busy}</div>}
      {study && (sweeping || !busy) && (
        <>
          {changed && (
            <Stale title="These results are out of date">
              The tariff or the water use has changed. Simulate again.
            </Stale>
          )}
          <div ref={outcome} style={{ scrollMarginTop: 72 }}>
            <Summary result={study.result} />
          </div>
          <DayPlots result={study.result} />
          {busy || <Sweeps result={study.result} onRun={valid && (() => run(true))} />}
        </>
      )}
    </Screen>
  );
}

export function SavingsScreen(): ReactNode {
  const { folder } = useJob();
  const saved = useQuery('readHousehold', { folder });
  const fits = useQuery('listFits', { folder });
  const earlier = useQuery('lastStudy', { folder });
  if (saved.data !== undefined && fits.data && earlier.data !== undefined) {
    const fit = fits.data.fits.find(({ id }) => id === fits.data?.chosenId);
    return <Preview key={folder} saved={saved.data} earlier={earlier.data} fit={fit} />;
  }
  const failed = [saved, fits, earlier].find(({ failure }) => failure);
  return (
    <Screen title="Savings" intro={INTRO}>
      {failed ? <FailureAlert failure={failed.failure} onRetry={failed.reload} /> : <Busy label="Reading the job…" />}
    </Screen>
  );
}
