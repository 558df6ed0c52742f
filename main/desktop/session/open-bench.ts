import { parseHeaterProfile } from '../../../shared/heater/profile.ts';
import type { Job, JobConnection } from '../../../shared/job/job.ts';
import { type OpenedHeater, openHeater } from '../../heaters/open-heater.ts';
import { isPracticeHeater } from '../../heaters/practice-heater.ts';
import { PRACTICE_PROFILE } from '../../heaters/profile-file.ts';
import type { Lock } from '../../jobs/locks.ts';
import { lockOpenedHeater } from '../../station/lock-opened-heater.ts';
import { practiceAsLeft } from '../../station/practice-as-left.ts';
import { Station } from '../../station/station.ts';
import { SteppedClock } from '../../system/clock.ts';
import { runTaskInWorker } from '../../workers/run-in-worker.ts';
import { controllerBench } from '../controller/job-controller.ts';
import { secretsFromKeyring } from '../keyring.ts';
import { type Bench, FIRST_PRACTICE_SPEED } from './session.ts';

async function openPracticeTank(folder: string, job: Job): Promise<OpenedHeater> {
  const { nowMs, startC } = await practiceAsLeft(folder, job);
  // Sped up, the time to decide about an interrupted test would pass in two seconds.
  const speed = job.takenOver ? 1 : FIRST_PRACTICE_SPEED;
  return openHeater(
    { ...PRACTICE_PROFILE, tank: job.tank },
    { clock: new SteppedClock(speed, nowMs), practice: { startC } },
  );
}

async function stationOn(folder: string, opened: OpenedHeater): Promise<Bench> {
  const { heater, clock } = opened;
  let lock: Lock | undefined;
  const letGo = (): Promise<void> => heater.close().finally(() => lock?.release());
  try {
    lock = lockOpenedHeater(opened);
    const station = await Station.open({ folder, heater, clock, runTask: runTaskInWorker });
    return {
      runner: station,
      practice: isPracticeHeater(heater) && clock instanceof SteppedClock ? { heater, clock } : undefined,
      close: () => station.close().finally(letGo),
    };
  } catch (error) {
    await letGo();
    throw error;
  }
}

export async function openBench(folder: string, job: Job, connection: JobConnection): Promise<Bench> {
  if (connection.kind === 'practice') return stationOn(folder, await openPracticeTank(folder, job));
  if (connection.kind === 'controller') return controllerBench(folder, connection);
  const profile = parseHeaterProfile(connection.profile, 'The heater profile');
  return stationOn(folder, await openHeater({ ...profile, tank: job.tank }, { secrets: secretsFromKeyring }));
}
