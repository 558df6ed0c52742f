import { Button, Grid, Group, Stack } from '@mantine/core';
import { IconChartLine } from '@tabler/icons-react';
import { type ReactNode, useMemo } from 'react';
import { judgeModelFile } from '../../../shared/model-file/gate.ts';
import { markedStale } from '../../../shared/model-file/staleness.ts';
import { callMain } from '../../app/main-process.ts';
import { useJob, useWorkspace } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { StaleAlert } from '../fit/stale-alert.tsx';
import { fitFigures } from './fit-figures.ts';
import { ModelPanel } from './model-panel.tsx';
import { PlotsPanel } from './plots-panel.tsx';
import { ReportPanel } from './report-panel.tsx';
import { SaveButton } from './save-button.tsx';

export function ExportScreen(): ReactNode {
  const { folder, job } = useJob();
  const { show } = useWorkspace();
  const fits = useQuery('listFits', { folder });
  const fit = fits.data?.fits.find(({ id }) => id === fits.data?.chosenId);
  const hasData = fits.data?.hasData ?? false;
  const view = useQuery('fitView', hasData ? { folder, id: fit?.id ?? null } : null);
  const figures = useMemo(() => view.data && fitFigures(view.data, fit, job), [view.data, fit, job]);
  const file = useMemo(() => fit && markedStale(fit.model, fit.staleBecause), [fit]);
  const awaitingPlots = fits.loading || view.outdated || (hasData && !figures && !view.failure);
  return (
    <Screen
      title="Export"
      intro={
        fit
          ? `Files for other programs and people, from the fit "${fit.settings.name}".`
          : 'Files for other programs and people.'
      }
      actions={
        fit &&
        judgeModelFile(fit.model).deployable && (
          <Button variant="default" onClick={() => show('install')}>
            Go to install
          </Button>
        )
      }
    >
      <FailureAlert failure={fits.failure} onRetry={fits.reload} />
      {fit && (
        <StaleAlert fit={fit}>
          <Button variant="default" miw="max-content" onClick={() => show('fit')}>
            Go to fit
          </Button>
        </StaleAlert>
      )}
      <Grid>
        <Grid.Col span={7}>
          {file && <ModelPanel file={file} />}
          {fits.loading && <Busy label="Reading the fits" />}
          {fits.data && !fit && <NoModel hasData={hasData} />}
        </Grid.Col>
        <Grid.Col span={5}>
          <Stack>
            <ReportPanel figures={awaitingPlots ? undefined : (figures ?? [])} />
            <DataPanel hasData={hasData} hasRun={Boolean(fit) && hasData && view.data?.run !== 'data-gone'} />
            <Panel
              title="Job file"
              intro="The whole job as one file, to open on another computer. It holds no password or token."
            >
              <Group>
                <SaveButton save={() => callMain('saveJobFile', { folder })}>Save job file…</SaveButton>
              </Group>
            </Panel>
          </Stack>
        </Grid.Col>
      </Grid>
      <FailureAlert failure={view.failure} title="The plots cannot be drawn" onRetry={view.reload} />
      {view.loading && <Busy label="Drawing the plots" progress={view.progress} />}
      {figures && <PlotsPanel figures={figures} />}
    </Screen>
  );
}

function NoModel({ hasData }: { hasData: boolean }): ReactNode {
  const { show } = useWorkspace();
  const text = hasData
    ? 'Fit the models, and come back to export them.'
    : 'Test the tank or add its logs, then fit the models.';
  return (
    <EmptyState icon={IconChartLine} title="No model yet" text={text}>
      <Button onClick={() => show(hasData ? 'fit' : 'test')}>{hasData ? 'Go to fit' : 'Go to test'}</Button>
    </EmptyState>
  );
}

function DataPanel({ hasData, hasRun }: { hasData: boolean; hasRun: boolean }): ReactNode {
  const { folder } = useJob();
  return (
    <Panel
      title="Data"
      intro="CSV in °C, W and seconds: the readings that the fit uses, and how far each model is from them."
    >
      <Group gap="sm">
        <SaveButton disabled={!hasData} save={() => callMain('saveJobData', { folder, table: 'cleaned' })}>
          Save cleaned data…
        </SaveButton>
        <SaveButton disabled={!hasRun} save={() => callMain('saveJobData', { folder, table: 'residuals' })}>
          Save residuals…
        </SaveButton>
      </Group>
    </Panel>
  );
}
