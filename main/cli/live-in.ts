import { basename, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { UserError } from '../../shared/errors.ts';
import { recommendedModel } from '../../shared/identify/findings/verdict.ts';
import type { JobLiveIn } from '../../shared/job/job.ts';
import { liveInObstacle } from '../../shared/refit/live-in.ts';
import { liveInFitText, liveInText, refitText } from '../../shared/refit/wording.ts';
import { textInUnits } from '../../shared/tank/text-in-units.ts';
import type { ControllerClient } from '../controller/client/client.ts';
import { collectLiveIn, startLiveIn } from '../controller/client/live-in.ts';
import { RemoteRunner } from '../controller/client/remote-runner.ts';
import { fitJob } from '../jobs/fit-job.ts';
import { createJob, isJobFolder, updateJob } from '../jobs/job-store.ts';
import { runTaskInline } from '../workers/tasks.ts';
import { clientFor } from './controller-flags.ts';
import { printFitReport } from './fit-report.ts';
import { EXIT_CODES, printJson, printLine, printNote } from './output.ts';
import { unitsFrom } from './units-flag.ts';
import { confirmedItems, explainRefusal, type HeaterFlags } from './with-station.ts';

export interface LiveInFlags extends HeaterFlags {
  job: string;
  fingerprint?: string;
  wait?: boolean;
  /** False with `--no-automatic`. */
  automatic: boolean;
}

const POLL_MS = { real: 30_000, simulated: 500 };

export const isControllerAddress = (source: string): boolean => /^https?:\/\//i.test(source);

/** A check that has passed, and is still about this heater, is not run again. */
async function requireWiring(client: ControllerClient, folder: string, flags: LiveInFlags): Promise<void> {
  const runner = await RemoteRunner.open(client, folder);
  const status = await runner.status();
  if (status.check?.passed) return;
  printNote('Checking the wiring.');
  const { passed, items } = await runner.checkWiring({ confirmed: confirmedItems('wiring-check', status, flags) });
  const doubts = items.filter(({ outcome }) => outcome === 'fail' || outcome === 'warn');
  const said = doubts.map(({ subject, message }) => `${subject}: ${message}`).join(' ');
  if (!passed) throw new UserError('refused', `The wiring check failed, so the test was not started. ${said}`);
  printNote(`The wiring check passed. ${said}`.trim());
}

/** Starts the test, unless the job has one that runs or has finished. */
async function begin(client: ControllerClient, flags: LiveInFlags): Promise<JobLiveIn> {
  const { job: folder, units, automatic } = flags;
  const { tank, heater } = await client.call('status', {});
  const known = isJobFolder(folder) ? (await collectLiveIn(client, folder)).liveIn : undefined;
  if (known?.test.state === 'running' || known?.test.state === 'finished') return known;
  const obstacle = liveInObstacle({ tank, heater });
  if (obstacle) throw new UserError('refused', `The live-in test cannot run here. ${obstacle}`);
  const confirmed = confirmedItems('live-in', { tank, heater }, flags);
  if (!isJobFolder(folder))
    await createJob(folder, { name: basename(resolve(folder)).slice(0, 200) || 'Job', tank, units });
  await updateJob(folder, () => ({
    connection: { kind: 'controller', url: client.origin, fingerprint: client.fingerprint },
  }));
  await requireWiring(client, folder, flags);
  const { liveIn } = await startLiveIn(client, folder, { confirmed, automatic });
  if (!liveIn) throw new UserError('refused', 'The controller did not keep the test. Run this command again.');
  printNote(`Live-in test of ${heater.name}${heater.simulated ? '. This heater is simulated' : ''}.`);
  return liveIn;
}

/** Tells each refit once. With `--wait` it stays until the test has ended, and its model has been dealt with. */
async function follow(client: ControllerClient, first: JobLiveIn, flags: LiveInFlags): Promise<JobLiveIn> {
  const { speed } = await client.call('status', {});
  let [{ test }, told] = [first, 0];
  for (let isBusy = test.state === 'running'; ; ) {
    for (const fit of test.fits.slice(told)) printNote(liveInFitText(fit, unitsFrom(flags)));
    told = test.fits.length;
    if (!flags.wait || !isBusy) return (await collectLiveIn(client, flags.job)).liveIn ?? first;
    await delay((speed ?? 1) > 1 ? POLL_MS.simulated : POLL_MS.real);
    // A controller that restarts is away for a moment, and its test goes on.
    const view = await client.call('refits', {}).catch(() => null);
    if (!view) continue;
    test = view.liveIn?.startS === test.startS ? view.liveIn : { ...test, state: 'stopped' };
    isBusy = test.state === 'running' || view.isFitting;
  }
}

export async function runLiveIn(address: string, flags: LiveInFlags): Promise<void> {
  if (!isControllerAddress(address)) {
    throw new UserError(
      'input',
      `The live-in test runs on a controller, so name its address in place of "${address}". Start one with "tankfit controller --heater ${address} --data FOLDER".`,
    );
  }
  const client = clientFor(address, flags.fingerprint);
  const { test, refit } = await follow(client, await begin(client, flags).catch(explainRefusal(flags)), flags);
  const about = { job: flags.job, test: { plan: 'live-in', ...test }, refit };
  if (test.state !== 'finished') {
    if (flags.json) printJson({ oneNode: null, threeNode: null, findings: [], modelPath: null, ...about });
    if (test.state !== 'running') throw new UserError('refused', liveInText(test));
    return printNote(`${liveInText(test)} You can leave. Run the same command again to see how far it has come.`);
  }
  printNote(liveInText(test));
  if (refit) printNote(textInUnits(refitText(refit), unitsFrom(flags)));
  const { result, modelPath } = await fitJob(flags.job, { runTask: runTaskInline });
  const isUsable = recommendedModel(result) !== null;
  if (flags.json) printJson({ ...result, modelPath, ...about });
  else {
    printFitReport(result, unitsFrom(flags));
    printLine(`\nSaved ${modelPath}${isUsable ? '' : ', marked as not deployable'}.`);
  }
  if (!isUsable) process.exitCode = EXIT_CODES.refused;
}
