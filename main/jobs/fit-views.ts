import { createHash } from 'node:crypto';
import { serialize } from 'node:v8';
import {
  type Comparison,
  compareFits,
  type ReferenceTank,
  referenceTank,
} from '../../shared/identify/compare/compare.ts';
import { type FitView, fitView } from '../../shared/identify/view/fit-view.ts';
import { heldOutLogs } from '../../shared/job/fit-request.ts';
import type { JobExclusion } from '../../shared/job/job.ts';
import { waterVolumeM3 } from '../../shared/tank/tank-spec.ts';
import { listFits, readFit } from './fit-store.ts';
import { fittedLogs } from './fitted-logs.ts';
import { readJobData } from './job-logs.ts';

export async function readFitView({ folder, id }: { folder: string; id: string | null }): Promise<FitView> {
  const data = await readJobData(folder);
  const fit = id === null ? undefined : await readFit(folder, id);
  const view = fitView(data.logs, fit && { models: fit.model, logs: await fittedLogs(folder, data, fit) });
  // The window draws the user's own exclusions from the job, so that they follow each change at once.
  const isUsers = ({ logName, reason }: JobExclusion): boolean =>
    data.job.exclusions.some((span) => span.logName === logName && span.reason === reason);
  return { ...view, leftOut: view.leftOut.filter((span) => !isUsers(span)) };
}

/** The slow part of a comparison, and the data that it is of. */
export interface KnownReference {
  dataKey: string;
  tank: ReferenceTank;
}

/** Scores every fit of a job on its held-out spans, or on all its data where none is held out. */
export async function readComparison({
  folder,
  known,
}: {
  folder: string;
  known?: KnownReference;
}): Promise<Comparison & { reference: KnownReference }> {
  const [{ job, logs }, { fits }] = await Promise.all([readJobData(folder), listFits(folder)]);
  const request = {
    fits: fits.map(({ id, settings, model }) => ({ id, name: settings.name, model })),
    logs,
    heldOutLogs: heldOutLogs(job, logs),
    volumeM3: waterVolumeM3(job.tank),
  };
  const dataKey = createHash('sha256')
    .update(serialize([logs, request.volumeM3]))
    .digest('hex');
  const tank = known?.dataKey === dataKey ? known.tank : referenceTank(request);
  return { ...compareFits({ ...request, reference: tank }), reference: { dataKey, tank } };
}
