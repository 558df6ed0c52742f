import { Button, Group, Text } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { DEFAULT_FITS, type JobFit, type JobFitSettings, type JobFits } from '../../../shared/job/saved-fit.ts';
import { notice } from '../../../shared/notices/notice.ts';
import { useJob } from '../../app/workspace.ts';
import { Busy } from '../../components/busy.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { NoticeAlert } from '../../components/notice-alert.tsx';
import { Panel, Screen } from '../../components/screen.tsx';
import { Updating } from '../../components/updating.tsx';
import { useQuery } from '../../hooks/use-query.ts';
import { useZoom } from '../../plots/plot.tsx';
import { AfterFetching } from '../fit/after-fetching.tsx';
import { NoData } from '../fit/no-data.tsx';
import { type Fits, useFits } from '../fit/use-fits.ts';
import { DataPanel } from './data-panel.tsx';
import { EarlierFits } from './earlier-fits.tsx';
import { FitDialog } from './fit-dialog.tsx';
import { ParameterTable } from './parameter-table.tsx';
import { Scores } from './scores.tsx';

/** A comparison starts with both methods, once. Stale fits are left as they are, since they may be kept on purpose. */
function fitOnArrival({ fits, earlier }: JobFits): JobFitSettings[] {
  const defaults = fits.length < 2 ? Object.values(DEFAULT_FITS) : [];
  return defaults.filter(({ name }) => [...fits, ...earlier].every(({ settings }) => settings.name !== name));
}

function unusedName(taken: string[], count = taken.length + 1): string {
  return taken.includes(`Fit ${count}`) ? unusedName(taken, count + 1) : `Fit ${count}`;
}

function StaleFits({ fits, stale }: { fits: Fits; stale: JobFit[] }): ReactNode {
  const because = [...new Set(stale.flatMap(({ staleBecause }) => staleBecause))];
  return (
    <NoticeAlert notice={notice('fits-stale', { values: { because } })}>
      {fits.list?.hasData && (
        <Button
          variant="default"
          miw="max-content"
          onClick={() => void fits.fit(stale.map(({ settings }) => settings))}
        >
          Fit them again
        </Button>
      )}
    </NoticeAlert>
  );
}

function Workbench({ fits, list }: { fits: Fits; list: JobFits }): ReactNode {
  const { folder } = useJob();
  const view = useQuery('fitView', list.hasData ? { folder, id: list.chosenId } : null);
  const comparison = useQuery('compareFits', list.hasData && list.fits.length > 0 ? { folder } : null);
  const zoom = useZoom();
  const [editing, setEditing] = useState<{ settings: JobFitSettings; tried?: boolean }>();
  const [removedId, setRemovedId] = useState<string>();
  const removed = list.earlier.find(({ id }) => id === removedId);
  const names = list.fits.map(({ settings }) => settings.name);
  const stale = list.fits.filter(({ staleBecause }) => staleBecause.length > 0);
  return (
    <>
      <FailureAlert
        failure={view.failure ?? comparison.failure}
        onRetry={view.failure ? view.reload : comparison.reload}
      />
      {view.data ? (
        <DataPanel view={view.data} fit={fits.chosen} zoom={zoom} />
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
            onClick={() => setEditing({ settings: { name: unusedName(names), method: 'refined' } })}
          >
            New fit…
          </Button>
        }
      >
        {!editing && <FailureAlert title="The fit could not be made" failure={fits.failure} />}
        {list.problems.map((message) => (
          <FailureAlert key={message} title="A saved fit cannot be read" failure={{ kind: 'input', message }} />
        ))}
        {fits.fitting && !editing && <Busy label="Fitting…" progress={fits.progress} onCancel={fits.cancel} />}
        {!fits.fitting && fits.notTaken && <NoticeAlert notice={notice('fit-not-taken')} />}
        {!fits.fitting && stale.length > 0 && <StaleFits fits={fits} stale={stale} />}
        {removed && (
          <Group gap="xs" role="status">
            <Text size="sm">"{removed.settings.name}" was moved to the earlier fits.</Text>
            <Button variant="default" size="compact-sm" onClick={() => void fits.change('restoreFit', removed.id)}>
              Undo
            </Button>
          </Group>
        )}
        {list.fits.length > 0 && (
          <ParameterTable
            fits={fits}
            onEdit={({ settings }) => setEditing({ settings })}
            onRemove={({ id }) => {
              setRemovedId(id);
              void fits.change('removeFit', id);
            }}
          />
        )}
      </Panel>
      <EarlierFits fits={fits} />
      {comparison.data && view.data ? (
        <Updating when={comparison.outdated || fits.fitting}>
          <Scores comparison={comparison.data} places={view.data.places} zoom={zoom} someAreStale={stale.length > 0} />
        </Updating>
      ) : (
        comparison.loading && <Busy label="Scoring the models…" />
      )}
      {editing && (
        <FitDialog
          initial={editing.settings}
          logNames={view.data?.places.map(({ name }) => name) ?? []}
          otherNames={names.filter((name) => name !== editing.settings.name)}
          fits={fits}
          failure={editing.tried ? fits.failure : undefined}
          onClose={() => {
            fits.cancel();
            setEditing(undefined);
          }}
          onFit={async (settings) => {
            setEditing({ ...editing, tried: true });
            if (await fits.fit([settings])) setEditing(undefined);
          }}
        />
      )}
    </>
  );
}

function FitsAndScores(): ReactNode {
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
      {list && (list.hasData || list.fits.length > 0 ? <Workbench fits={fits} list={list} /> : <NoData />)}
    </Screen>
  );
}

export function CompareScreen(): ReactNode {
  return (
    <AfterFetching title="Compare">
      <FitsAndScores />
    </AfterFetching>
  );
}
