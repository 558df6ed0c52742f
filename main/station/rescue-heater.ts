import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { HeaterSnapshot } from '../../shared/heater/heater.ts';
import type { HandBackOutcome } from '../../shared/procedure/hand-back.ts';
import type { OpenedHeater } from '../heaters/open-heater.ts';
import { readEvents } from '../jobs/events.ts';
import { readJob } from '../jobs/job-store.ts';
import { SAMPLES_FILE } from '../jobs/samples-file.ts';
import { lockOpenedHeater } from './lock-opened-heater.ts';
import { restoreHeater } from './restore-heater.ts';

export interface Rescue {
  outcome: HandBackOutcome;
  /** False where the job no longer says how the heater was found, so that it was switched on. */
  isAsFound: boolean;
}

/** By what is left of a job whose own file is lost. A takeover means that the tank was confirmed full. */
async function wasLeftTakenOver(folder: string): Promise<boolean> {
  const events = await readEvents(folder).catch(() => []);
  const last = events.findLast(({ code }) => code === 'taken-over' || code === 'handed-back');
  return last ? last.code === 'taken-over' : existsSync(join(folder, SAMPLES_FILE));
}

/** The heater on its own thermostats, with no more elements on than its wiring carries. */
async function switchedOnSnapshot({ heater, tank }: OpenedHeater): Promise<HeaterSnapshot> {
  const { elements } = heater.info;
  const carriesAll = tank.simultaneous || tank.wiring !== 'independent' || !elements.includes('lower');
  const switchedOn = { lower: elements.includes('lower'), upper: carriesAll && elements.includes('upper') };
  return { ...(await heater.snapshot()), switchedOn };
}

/**
 * The hand-back for a job that cannot be opened, as on a damaged or read-only disk. It writes nothing to the job.
 * Null where nothing shows that the job holds this heater.
 */
export async function rescueHeater(folder: string, opened: OpenedHeater): Promise<Rescue | null> {
  const { heater, clock, tank } = opened;
  const job = await readJob(folder).catch(() => null);
  const isHeld = job ? job.takenOver && job.heater?.id === heater.info.id : await wasLeftTakenOver(folder);
  if (!isHeld || heater.info.switching === 'manual') return null;
  const lock = lockOpenedHeater(opened);
  try {
    const snapshot = job?.takenOver?.snapshot ?? (await switchedOnSnapshot(opened));
    return { outcome: await restoreHeater({ heater, snapshot, tank, clock }), isAsFound: job !== null };
  } finally {
    lock.release();
  }
}
