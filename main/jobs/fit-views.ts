import { type Comparison, compareFits } from '../../shared/identify/compare/compare.ts';
import { type FitView, fitView } from '../../shared/identify/view/fit-view.ts';
import { placeLogs } from '../../shared/identify/view/timeline.ts';
import { heldOutLogs, jobFitRequest } from '../../shared/job/fit-request.ts';
import type { JobExclusion } from '../../shared/job/job.ts';
import { waterVolumeM3 } from '../../shared/tank/tank-spec.ts';
import { listFits, readFit } from './fit-store.ts';
import { readJobData } from './job-logs.ts';

export async function readFitView({ folder, id }: { folder: string; id: string | null }): Promise<FitView> {
  const data = await readJobData(folder);
  const fit = id === null ? undefined : await readFit(folder, id);
  const view = fitView(data.logs, fit && { models: fit.model, logs: jobFitRequest(data, fit.settings).logs });
  // The window draws the user's own exclusions from the job, so that they follow each change at once.
  const isUsers = ({ logName, reason }: JobExclusion): boolean =>
    data.job.exclusions.some((span) => span.logName === logName && span.reason === reason);
  return { ...view, leftOut: view.leftOut.filter((span) => !isUsers(span)) };
}

/** Scores every fit of a job on its held-out spans, or on all its data where none is held out. */
export async function readComparison({ folder }: { folder: string }): Promise<Comparison & { heldOut: boolean }> {
  const [{ job, logs }, { fits, chosenId }] = await Promise.all([readJobData(folder), listFits(folder)]);
  const heldOut = heldOutLogs(job, logs);
  const scored = heldOut.length > 0 ? heldOut : logs;
  const places = placeLogs(logs);
  const chosenFirst = fits.toSorted((first, second) => Number(second.id === chosenId) - Number(first.id === chosenId));
  const comparison = compareFits(
    chosenFirst.map(({ id, settings, model }) => ({ id, name: settings.name, model })),
    scored,
    scored.map(({ name }) => places[logs.findIndex((log) => log.name === name)]),
    waterVolumeM3(job.tank),
  );
  return { ...comparison, heldOut: heldOut.length > 0 };
}
