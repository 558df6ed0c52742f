import type { SESSION_CALLS } from '../../../shared/api/desktop/session.ts';
import { UserError } from '../../../shared/errors.ts';
import type { StartOptions } from '../../../shared/procedure/test-runner.ts';
import { updateJob } from '../../jobs/job-store.ts';
import { beforeQuit } from '../quitting.ts';
import { connect, currentSession, disconnect, sessionOf } from '../session/current-session.ts';
import { type Bench, FIRST_PRACTICE_SPEED, type Session } from '../session/session.ts';
import type { Handlers } from './handler.ts';

const TAP_L_MIN = 10;

function practiceOf(folder: string): NonNullable<Bench['practice']> {
  const { practice } = sessionOf(folder).bench;
  if (!practice) throw new UserError('refused', 'Only the built-in practice tank can do this.');
  return practice;
}

async function start(
  { folder, bench: { runner, practice } }: Session,
  options: StartOptions,
  afresh?: boolean,
): Promise<void> {
  // At the last test's speed, the request to flush would pass before it could be read.
  practice?.clock.setSpeed(Math.min(practice.clock.speed, FIRST_PRACTICE_SPEED));
  await runner.start(options);
  if (afresh) await (await import('../../jobs/earlier-tests.ts')).excludeEarlierTests(folder);
}

/** A controller's test goes on without the app, so the job must have learned of it before the app quits. */
let startOnController: Promise<void> | undefined;
beforeQuit({ finish: () => startOnController });

export const sessionHandlers: Handlers<typeof SESSION_CALLS> = {
  viewSession: () => currentSession()?.view ?? null,
  connect: async ({ folder, connection }) => (await connect(folder, connection)).view,
  disconnect,
  checkWiring: ({ folder, ...options }) => sessionOf(folder).bench.runner.checkWiring(options),
  startTest: async ({ folder, afresh, ...options }) => {
    const session = sessionOf(folder);
    const starting = start(session, options, afresh);
    if (session.kind === 'controller') startOnController = starting;
    await starting;
    return session.refresh();
  },
  commandTest: async ({ folder, command }) => {
    const session = sessionOf(folder);
    await session.bench.runner.command(command);
    return session.refresh();
  },
  dismissFaults: async ({ folder }) => {
    const session = currentSession();
    if (session?.folder !== folder) return void (await updateJob(folder, () => ({ handBack: undefined })));
    await session.bench.runner.command('dismiss');
    await session.refresh();
  },
  testSamples: ({ folder, fromRow }) => sessionOf(folder).bench.runner.samples(fromRow),
  collectTest: async ({ folder }) => {
    await sessionOf(folder).bench.collect?.();
    return true;
  },
  setPracticeSpeed: ({ folder, speed }) => practiceOf(folder).clock.setSpeed(speed),
  runPracticeTap: ({ folder, litres }) =>
    practiceOf(folder)
      .heater.tankNow()
      .openTap(TAP_L_MIN, (60 * litres) / TAP_L_MIN),
};
