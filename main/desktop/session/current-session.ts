import { UserError } from '../../../shared/errors.ts';
import type { JobConnection } from '../../../shared/job/job.ts';
import { readJob, updateJob } from '../../jobs/job-store.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { beforeQuit } from '../quitting.ts';
import { Session } from './session.ts';

let current: Session | undefined;

export const currentSession = (): Session | undefined => current;

export function sessionOf(folder: string): Session {
  if (current?.folder !== folder) throw new UserError('unreachable', 'This job is not connected. Go to Connect first.');
  return current;
}

/** Connecting and disconnecting take turns, so that a double click cannot open a heater twice. */
const inTurn = oneAtATime();

async function closeIfFree(): Promise<void> {
  await current?.refresh();
  if (current && !current.canBeLeft) {
    throw new UserError('refused', `A test is under way in the job "${current.job.name}". Finish or stop it first.`);
  }
  const closing = current;
  current = undefined;
  await closing?.close();
}

export const disconnect = (): Promise<void> => inTurn(closeIfFree);

/** For what no test may be running through, such as a change of the tank's figures, which its limits come from. */
export function whileDisconnected<Result>(folder: string, change: () => Promise<Result>): Promise<Result> {
  return inTurn(async () => {
    if (current?.folder === folder) await closeIfFree();
    return change();
  });
}

export function connect(folder: string, chosen?: JobConnection): Promise<Session> {
  return inTurn(async () => {
    if (!chosen && current?.folder === folder) return current;
    const job = await readJob(folder);
    const connection = chosen ?? job.connection;
    if (!connection) throw new UserError('input', 'This job has no heater yet. Choose one on the Connect screen.');
    await closeIfFree();
    const { openBench } = await import('./open-bench.ts');
    const bench = await openBench(folder, job, connection);
    try {
      const status = await bench.runner.status();
      const saved = chosen ? await updateJob(folder, () => ({ connection })) : job;
      current = new Session(folder, saved, connection.kind, bench, status);
      return current;
    } catch (error) {
      await bench.close();
      throw error;
    }
  });
}

function quitWarning({ view: { status } }: Session): string {
  return status.heater.switching === 'manual'
    ? 'TankFit cannot switch this heater. If you quit, put it back as you found it by hand. The samples so far are kept.'
    : 'Quitting switches the elements off and hands the heater back as it was found. The test can be resumed later.';
}

function notHandedBack({ view: { status } }: Session): string {
  const state =
    status.heater.switching === 'leased' ? 'It is off, so there will be no hot water' : 'An element may still be on';
  return `${status.heater.name} was not handed back. ${state}. Put it back as you found it by hand, or open the job again.`;
}

beforeQuit({
  warning: () => (current?.holdsHeater ? quitWarning(current) : undefined),
  finish: () => inTurn(async () => current?.close()),
  leftUndone: () => (current?.holdsHeater ? notHandedBack(current) : undefined),
});
