import { UserError } from '../../shared/errors.ts';
import { type InstallCandidate, type InstallOutcome, summariseValues, valuesOf } from '../../shared/install/values.ts';
import type { JobInstall } from '../../shared/job/job.ts';
import { judgeModelFile, requireDeployable } from '../../shared/model-file/gate.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { modelIdOf } from '../controller/model-id.ts';
import { listFits, readChosenModel } from '../jobs/fit-store.ts';
import { updateJob } from '../jobs/job-store.ts';
import { type InstallTarget, UnknownOutcomeError } from './target.ts';

export async function installCandidate(folder: string): Promise<InstallCandidate | null> {
  const fit = await readChosenModel(folder);
  if (!fit) return null;
  const { model, settings, staleBecause } = fit;
  const gate = judgeModelFile(model);
  const values = valuesOf(gate.deployable ? requireDeployable(model) : model);
  return { name: settings.name, simulated: model.simulated, staleBecause, gate, values };
}

export async function fitNamesByModel(folder: string): Promise<Record<string, string>> {
  const installable = (await listFits(folder)).fits.filter(({ model }) => judgeModelFile(model).deployable);
  return Object.fromEntries(
    installable.map(({ model, settings }) => [modelIdOf(requireDeployable(model)), settings.name]),
  );
}

export async function previewForJob(folder: string, target: InstallTarget): ReturnType<InstallTarget['preview']> {
  const model = (await readChosenModel(folder))?.model;
  return target.preview(model && judgeModelFile(model).deployable ? model : null);
}

/** Records a change that was read back, and one whose outcome a lost link has left unknown. A refusal is no change. */
async function recorded(
  folder: string,
  entry: Pick<JobInstall, 'action' | 'target'>,
  change: Promise<InstallOutcome>,
): Promise<InstallOutcome> {
  const at = new Date().toISOString();
  const outcome = await change.catch(async (error: unknown) => {
    if (error instanceof UnknownOutcomeError) {
      const install = { at, ...entry, verified: false, summary: error.message };
      await updateJob(folder, ({ installs }) => ({ installs: [...installs, install] }));
    }
    throw error;
  });
  await updateJob(folder, ({ installs, units }) => {
    const summary = summariseValues(outcome.after, DISPLAY_UNITS[units]);
    return { installs: [...installs, { at, ...entry, verified: true, modelId: outcome.modelId, summary }] };
  });
  return outcome;
}

export async function pushForJob(folder: string, target: InstallTarget, confirmed: boolean): Promise<InstallOutcome> {
  const fit = await readChosenModel(folder);
  if (!fit) throw new UserError('input', 'This job has no model yet. Fit one first.');
  // A store names no model, and the report must still tell whether it holds the fit that is reported.
  const modelId = modelIdOf(requireDeployable(fit.model));
  const pushed = target.push(fit.model, confirmed).then((outcome) => ({ modelId, ...outcome }));
  return recorded(folder, { action: 'push', target: target.name }, pushed);
}

export function undoForJob(folder: string, target: InstallTarget, revision: number): Promise<InstallOutcome> {
  return recorded(folder, { action: 'undo', target: target.name }, target.undo(revision));
}
