import { Alert, Box, Button, SegmentedControl, SimpleGrid, Stack } from '@mantine/core';
import { IconClockExclamation } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { summariseFit } from '../../../shared/identify/summary.ts';
import { DEFAULT_FITS, type JobFit, type JobFitSettings, type JobFits } from '../../../shared/job/saved-fit.ts';
import { useJob } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { FindingList } from '../../components/finding-list.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { FitPlots } from './fit-plots.tsx';
import { ModelCard } from './model-card.tsx';
import { NoData } from './no-data.tsx';
import { type Fits, useFits } from './use-fits.ts';
import { VerdictPanel } from './verdict-panel.tsx';

function fitOnArrival({ fits, chosenId }: JobFits): JobFitSettings[] {
  const chosen = fits.find(({ id }) => id === chosenId);
  if (!chosen) return [DEFAULT_FITS.refined];
  return chosen.staleBecause.length > 0 ? [chosen.settings] : [];
}

function Results({ fits, fit, refit }: { fits: Fits; fit?: JobFit; refit(): void }): ReactNode {
  const { folder, job } = useJob();
  const view = useQuery('fitView', { folder, id: fit?.id ?? null, revision: fit?.model.createdAt ?? '' });
  const [singledOut, setSingledOut] = useState<JobFit['findings'][number]>();
  const plots = useRef<HTMLDivElement>(null);
  const summary = fit && summariseFit({ ...fit.model, findings: fit.findings });
  const isBehind = !fit || fit.staleBecause.length > 0;
  return (
    <Stack>
      {isBehind && !fits.failure && (
        <Alert
          color="yellow"
          icon={<IconClockExclamation aria-hidden />}
          title={fit ? 'This fit is out of date' : 'Not fitted yet'}
        >
          {fit && `Since it was made, ${fit.staleBecause.join(' and ')}. `}
          <Button variant="default" size="compact-sm" onClick={refit}>
            Fit now
          </Button>
        </Alert>
      )}
      {job.test?.outcome === 'unfinished' && (
        <Alert color="blue" title="The test has not ended">
          This is a fit of what has been recorded so far.
        </Alert>
      )}
      {fit && summary && (
        <VerdictPanel
          summary={summary}
          onUse={fit === fits.chosen ? undefined : () => void fits.change('chooseFit', fit.id)}
        />
      )}
      {view.failure?.message !== fits.failure?.message && <FailureAlert failure={view.failure} onRetry={view.reload} />}
      <Box ref={plots}>
        {view.data ? (
          <FitPlots view={view.data} fit={fit} singledOut={singledOut} />
        ) : (
          view.loading && <Busy label="Drawing the plots…" />
        )}
      </Box>
      {fit && summary && (
        <SimpleGrid cols={2} style={{ alignItems: 'start' }}>
          <ModelCard fit={fit} model="threeNode" picked={summary.model === 'threeNode'} />
          <ModelCard fit={fit} model="oneNode" picked={summary.model === 'oneNode'} />
        </SimpleGrid>
      )}
      {fit && fit.findings.length > 0 && (
        <Panel title="Findings">
          <FindingList
            findings={fit.findings}
            onShow={(finding) => {
              setSingledOut(finding);
              plots.current?.scrollIntoView({ block: 'center' });
            }}
          />
        </Panel>
      )}
    </Stack>
  );
}

export function FitScreen(): ReactNode {
  const fits = useFits(fitOnArrival);
  const [askedName, setAskedName] = useState<string>();
  const { list, chosen } = fits;
  const offered: JobFitSettings[] = [...Object.values(DEFAULT_FITS), ...(chosen ? [chosen.settings] : [])];
  const names = [...new Set(offered.map(({ name }) => name))];
  const name = askedName ?? chosen?.settings.name ?? names[0];
  const fitNamed = (wanted: string): JobFit | undefined => list?.fits.find(({ settings }) => settings.name === wanted);
  const refit = (wanted: string): void =>
    void fits.fit([fitNamed(wanted)?.settings ?? offered.find((settings) => settings.name === wanted) ?? offered[0]]);
  const show = (wanted: string): void => {
    setAskedName(wanted);
    if (fitNamed(wanted)?.staleBecause.length !== 0) refit(wanted);
  };
  return (
    <Screen
      title="Fit"
      actions={
        list?.hasData && <SegmentedControl aria-label="Method" size="xs" data={names} value={name} onChange={show} />
      }
    >
      <FailureAlert
        title="The fit could not be made"
        failure={fits.failure}
        onRetry={list ? () => refit(name) : fits.reload}
      />
      {!list && !fits.failure && <Busy label="Reading the job…" />}
      {list && !list.hasData && <NoData />}
      {list?.hasData &&
        (fits.fitting ? (
          <Busy label="Fitting…" progress={fits.progress} onCancel={fits.cancel} />
        ) : (
          <Results key={name} fits={fits} fit={fitNamed(name)} refit={() => refit(name)} />
        ))}
    </Screen>
  );
}
