import { Alert, Button } from '@mantine/core';
import { IconClockExclamation, IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { DEFAULT_FITS, type JobFitSettings, type JobFits } from '../../../shared/job/saved-fit.ts';
import { useJob } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { useZoom } from '../../plots/plot.tsx';
import { NoData } from '../fit/no-data.tsx';
import { type Fits, useFits } from '../fit/use-fits.ts';
import { DataPanel } from './data-panel.tsx';
import { FitDialog } from './fit-dialog.tsx';
import { ParameterTable } from './parameter-table.tsx';
import { Scores } from './scores.tsx';

/** A comparison starts with both methods. Stale fits are left as they are, since they may be kept on purpose. */
function fitOnArrival({ fits }: JobFits): JobFitSettings[] {
  const defaults = fits.length < 2 ? Object.values(DEFAULT_FITS) : [];
  return defaults.filter(({ name }) => fits.every(({ settings }) => settings.name !== name));
}

function unusedName(taken: string[], count = taken.length + 1): string {
  return taken.includes(`Fit ${count}`) ? unusedName(taken, count + 1) : `Fit ${count}`;
}

function Workbench({ fits, list }: { fits: Fits; list: JobFits }): ReactNode {
  const { folder } = useJob();
  const { revision, chosen } = fits;
  const view = useQuery('fitView', { folder, id: list.chosenId, revision: chosen?.model.createdAt ?? '' });
  const comparison = useQuery('compareFits', list.fits.length > 0 ? { folder, revision } : null);
  const zoom = useZoom();
  const [editing, setEditing] = useState<JobFitSettings>();
  const names = list.fits.map(({ settings }) => settings.name);
  const stale = list.fits.filter(({ staleBecause }) => staleBecause.length > 0);
  return (
    <>
      <FailureAlert
        failure={view.failure ?? comparison.failure}
        onRetry={view.failure ? view.reload : comparison.reload}
      />
      {view.data ? (
        <DataPanel view={view.data} fit={chosen} zoom={zoom} onChange={fits.reload} />
      ) : (
        view.loading && <Busy label="Reading the logs…" />
      )}
      <Panel
        title="Fits"
        actions={
          <Button
            size="xs"
            leftSection={<IconPlus size={16} aria-hidden />}
            disabled={fits.fitting || !view.data}
            onClick={() => setEditing({ name: unusedName(names), method: 'refined' })}
          >
            New fit…
          </Button>
        }
      >
        <FailureAlert title="The fit could not be made" failure={fits.failure} />
        {list.problems.map((message) => (
          <FailureAlert key={message} title="A saved fit cannot be read" failure={{ kind: 'input', message }} />
        ))}
        {fits.fitting && <Busy label="Fitting…" progress={fits.progress} onCancel={fits.cancel} />}
        {!fits.fitting && stale.length > 0 && (
          <Alert color="yellow" icon={<IconClockExclamation aria-hidden />} p="xs">
            Some fits are stale: {[...new Set(stale.flatMap(({ staleBecause }) => staleBecause))].join(', and ')}.{' '}
            <Button
              variant="default"
              size="compact-sm"
              onClick={() => void fits.fit(stale.map(({ settings }) => settings))}
            >
              Fit them again
            </Button>
          </Alert>
        )}
        {list.fits.length > 0 && <ParameterTable fits={fits} onEdit={({ settings }) => setEditing(settings)} />}
      </Panel>
      {comparison.data && view.data ? (
        <Scores comparison={comparison.data} places={view.data.places} zoom={zoom} someAreStale={stale.length > 0} />
      ) : (
        comparison.loading && <Busy label="Scoring the models…" />
      )}
      {editing && (
        <FitDialog
          initial={editing}
          logNames={view.data?.places.map(({ name }) => name) ?? []}
          otherNames={names.filter((name) => name !== editing.name)}
          onClose={() => setEditing(undefined)}
          onFit={(settings) => {
            setEditing(undefined);
            void fits.fit([settings]);
          }}
        />
      )}
    </>
  );
}

export function CompareScreen(): ReactNode {
  const fits = useFits(fitOnArrival);
  const { list } = fits;
  return (
    <Screen title="Compare" intro="Named fits side by side, scored on the same data and the same quantities.">
      {!list &&
        (fits.failure ? (
          <FailureAlert failure={fits.failure} onRetry={fits.reload} />
        ) : (
          <Busy label="Reading the job…" />
        ))}
      {list && (list.hasData ? <Workbench fits={fits} list={list} /> : <NoData />)}
    </Screen>
  );
}
