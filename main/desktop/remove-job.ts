import { shell } from 'electron';
import { UserError } from '../../shared/errors.ts';
import { lockJob } from '../jobs/locks.ts';
import { stopPracticeControllerOf } from './controller/practice-controller.ts';
import { forgetJob, listKnownJobs } from './known-jobs.ts';
import { whileDisconnected } from './session/current-session.ts';

/** Moves a listed job's folder to the system's bin. Where there is none, nothing is deleted. */
export function removeJob(folder: string): Promise<void> {
  return whileDisconnected(folder, async () => {
    const listing = (await listKnownJobs()).find((known) => known.folder === folder);
    if (!listing) throw new UserError('input', `${folder} is not among the jobs.`);
    if (listing.job?.takenOver) {
      throw new UserError(
        'refused',
        'Its heater has not been handed back, and only this job knows how it was found. Open the job and hand the heater back first.',
      );
    }
    // Refuses while the command line is using the job.
    lockJob(folder).release();
    await stopPracticeControllerOf(folder);
    await shell.trashItem(folder).catch((cause: unknown) => {
      const remedy = 'Its drive may have none. Archive the job, or delete its folder yourself';
      throw new UserError('refused', `The job could not be moved to the bin. ${remedy}: ${folder}`, { cause });
    });
    await forgetJob(folder);
  });
}
