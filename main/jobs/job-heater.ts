import { UserError } from '../../shared/errors.ts';
import type { HeaterInfo } from '../../shared/heater/heater.ts';
import type { Job } from '../../shared/job/job.ts';
import { readJob, updateJob } from './job-store.ts';

/**
 * Readies a job for a heater, or refuses the pair. An earlier heater that was only checked leaves nothing behind: its
 * checks say nothing of this one, and a simulator's mark would keep a real test's model from being installed.
 */
export async function adoptHeater(folder: string, info: Pick<HeaterInfo, 'id' | 'name' | 'simulated'>): Promise<Job> {
  const job = await readJob(folder);
  if (job.heater?.id === info.id) return job;
  if (job.heater && (job.takenOver || job.recording || job.liveIn)) {
    const cause = `The job ${folder} belongs to the heater "${job.heater.name}" (${job.heater.id}), not to "${info.name}" (${info.id})`;
    throw new UserError('refused', `${cause}. Connect to that heater, or start a new job.`);
  }
  if (info.simulated && !job.simulated && job.imports.length > 0) {
    throw new UserError(
      'refused',
      "This job holds a real tank's logs, which must not mix with simulated ones. Start a new job to practise.",
    );
  }
  const simulated = job.simulated && job.imports.length > 0;
  if (simulated && !info.simulated) {
    throw new UserError(
      'refused',
      `This job's logs are marked as simulated, so its model could never go to "${info.name}". Start a new job for a real heater.`,
    );
  }
  return job.heater ? updateJob(folder, () => ({ heater: null, checks: [], handBack: undefined, simulated })) : job;
}
