import { Box, Button, SegmentedControl, SimpleGrid, Stack } from '@mantine/core';
import { type ReactNode, useMemo, useRef, useState } from 'react';
import { summariseFit } from '../../../shared/identify/summary.ts';
import { DEFAULT_FITS, type JobFit, type JobFitSettings, type JobFits } from '../../../shared/job/saved-fit.ts';
import { asJudged } from '../../../shared/model-file/as-judged.ts';
import { judgeModelFile } from '../../../shared/model-file/gate.ts';
import { markedStale } from '../../../shared/model-file/staleness.ts';
import { notice } from '../../../shared/notices/notice.ts';
import { useJob } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { FindingList } from '../../components/finding-list.tsx';
import { NoticeAlert } from '../../components/notice-alert.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import { Updating } from '../../components/updating.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { AfterFetching } from './after-fetching.tsx';
import { FitPlots } from './fit-plots.tsx';
import { HeatPumpResults } from './heat-pump-results.tsx';
import { ModelCard } from './model-card.tsx';
import { NoData } from './no-data.tsx';
import { StaleAlert } from './stale-alert.tsx';
import { type Fits, useFits } from './use-fits.ts';
import { VerdictPanel } from './verdict-panel.tsx';

/** A usable fit is never replaced unasked. */
const needsFitting = (fit: JobFit | undefined): boolean =>
  !fit || (fit.staleBecause.length > 0 && !judgeModelFile(fit.model).deployable);

function fitOnArrival({ fits, chosenId }: JobFits): JobFitSettings[] {
  const chosen = fits.find(({ id }) => id === chosenId);
  if (chosen?.model.method === 'label')
    return needsFitting(fits.find(({ model }) => model.method !== 'label')) ? [DEFAULT_FITS.refined] : [];
  return needsFitting(chosen) ? [chosen?.settings ?? DEFAULT_FITS.refined] : [];
}

function Results({ fits, fit, refitButton }: { fits: Fits; fit?: JobFit; refitButton: ReactNode }): ReactNode {
  const { folder, job } = useJob();
  const view = useQuery('fitView', fits.list?.hasData ? { folder, id: fit?.id ?? null } : null);
  const [singledOut, setSingledOut] = useState<JobFit['findings'][number]>();
  const plots = useRef<HTMLDivElement>(null);
  const judged = useMemo(() => fit && asJudged(markedStale(fit.model, fit.staleBecause)), [fit]);
  const summary = judged && summariseFit(judged);
  return (
    <Stack>
      {fit && !summary?.model && <StaleAlert fit={fit}>{refitButton}</StaleAlert>}
      {fit && summary && (
        <VerdictPanel
          summary={
            !summary.model && job.test?.outcome === 'unfinished'
              ? { ...summary, nextStep: 'Let the test finish, then fit again.' }
              : summary
          }
          reasonCode={judged.findings.find(({ message }) => message === summary.reason)?.code}
          refitButton={fit.staleBecause.length > 0 && refitButton}
          onUse={fit.id === fits.list?.chosenId ? undefined : () => void fits.change('chooseFit', fit.id)}
        />
      )}
      {view.failure?.message !== fits.failure?.message && <FailureAlert failure={view.failure} onRetry={view.reload} />}
      {fit && fit.model.method !== 'label' && (view.data?.run === 'data-gone' || !fits.list?.hasData) && (
        <NoticeAlert notice={notice('fit-data-gone')} />
      )}
      <Box ref={plots}>
        {view.data ? (
          <Updating when={view.outdated}>
            <FitPlots view={view.data} fit={fit} singledOut={singledOut} />
          </Updating>
        ) : (
          view.loading && <Busy label="Drawing the plots…" />
        )}
      </Box>
      {fit?.model.heatPump && <HeatPumpResults pump={fit.model.heatPump} score={fit.model.layered} view={view.data} />}
      {fit && summary && !fit.model.heatPump && (
        <SimpleGrid cols={2} style={{ alignItems: 'start' }}>
          {(['threeNode', 'oneNode'] as const).map((key) => (
            <ModelCard key={key} fit={fit} judged={judged} model={key} picked={summary.model === key} />
          ))}
        </SimpleGrid>
      )}
      {fit && fit.findings.length > 0 && (
        <Panel title="Findings">
          <FindingList
            findings={fit.findings}
            onShow={
              view.data?.run === 'data-gone'
                ? undefined
                : (finding) => {
                    setSingledOut(finding);
                    plots.current?.scrollIntoView({ block: 'center' });
                  }
            }
          />
        </Panel>
      )}
    </Stack>
  );
}

function FitAndResults(): ReactNode {
  const { job } = useJob();
  const fits = useFits(fitOnArrival);
  const [askedName, setAskedName] = useState<string>();
  const [dismissedId, setDismissedId] = useState<string>();
  const { list, chosen } = fits;
  const offered: JobFitSettings[] = [...Object.values(DEFAULT_FITS), ...(chosen ? [chosen.settings] : [])];
  const names = [...new Set(offered.map(({ name }) => name))];
  const name = askedName ?? chosen?.settings.name ?? names[0];
  const fitNamed = (wanted: string): JobFit | undefined => list?.fits.find(({ settings }) => settings.name === wanted);
  const refit = (wanted: string): void =>
    void fits.fit([fitNamed(wanted)?.settings ?? offered.find((settings) => settings.name === wanted) ?? offered[0]]);
  const show = (wanted: string): void => {
    setAskedName(wanted);
    if (needsFitting(fitNamed(wanted))) refit(wanted);
  };
  const notTaken =
    fits.notTaken?.settings.name === name && fits.notTaken.id !== dismissedId ? fits.notTaken : undefined;
  const fit = notTaken ?? fitNamed(name);
  const refitButton = (label: string): ReactNode =>
    list?.hasData && (
      <Button miw="max-content" onClick={() => refit(name)}>
        {label}
      </Button>
    );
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
      {list && !list.hasData && !fit && <NoData />}
      {fits.fitting && <Busy label="Fitting…" progress={fits.progress} onCancel={fits.cancel} />}
      {list && !fits.fitting && (list.hasData || fit) && (
        <>
          {notTaken && (
            <NoticeAlert notice={notice('fit-not-taken')}>
              <Button variant="default" miw="max-content" onClick={() => setDismissedId(notTaken.id)}>
                Show the fit in use
              </Button>
            </NoticeAlert>
          )}
          {!fit && !fits.failure && <NoticeAlert notice={notice('not-fitted')}>{refitButton('Fit now')}</NoticeAlert>}
          {job.test?.outcome === 'unfinished' && <NoticeAlert notice={notice('fit-mid-test')} />}
          <Results key={fit?.id} fits={fits} fit={fit} refitButton={refitButton('Fit again')} />
        </>
      )}
    </Screen>
  );
}

export function FitScreen(): ReactNode {
  return (
    <AfterFetching title="Fit">
      <FitAndResults />
    </AfterFetching>
  );
}
