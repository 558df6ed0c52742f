import type { Verdict } from '../identify/result.ts';
import { isRelayStuck } from '../procedure/hand-back.ts';
import type { TestStatus } from '../procedure/test-runner.ts';
import { type Job, latestLiveIn } from './job.ts';

export interface JobState {
  status: Verdict | 'info';
  label: string;
}

/** What a heater is waiting for. A job with such a state stays in sight even when it is archived. */
export function pressingState(
  { takenOver, handBack, test, liveIn, connection }: Job,
  live?: TestStatus,
): JobState | undefined {
  if (live?.state === 'running') return { status: 'info', label: 'Test running' };
  if (live?.state === 'checking') return { status: 'info', label: 'Checking the wiring' };
  if (live?.state === 'paused') return { status: 'warn', label: 'Test paused' };
  if (takenOver) return { status: 'warn', label: 'Heater not handed back' };
  if (handBack && isRelayStuck(handBack.outcome)) return { status: 'fail', label: 'Stuck relay' };
  // It may well have finished there since.
  const isAway =
    liveIn?.test.state === 'running' || (test?.outcome === 'unfinished' && connection?.kind === 'controller');
  return isAway ? { status: 'info', label: 'Test on the controller' } : undefined;
}

function fitState({ verdict, isStale }: { verdict: Verdict; isStale: boolean }): JobState {
  if (isStale) return { status: 'warn', label: 'Fit out of date' };
  return { status: verdict, label: { pass: 'Fit passed', warn: 'Fit has warnings', fail: 'Fit failed' }[verdict] };
}

/** How far a job has come, in a badge or two. */
export function jobStates(job: Job, fit: { verdict: Verdict; isStale: boolean } | null, live?: TestStatus): JobState[] {
  const { installs, test, imports } = job;
  const pressing = pressingState(job, live);
  if (pressing) return [pressing];
  if (test?.outcome === 'unfinished') return [{ status: 'warn', label: 'Test not finished' }];
  const states = fit ? [fitState(fit)] : [];
  const last = installs.at(-1);
  if (last && !last.verified) states.push({ status: 'warn', label: 'Install not verified' });
  else if (last?.action === 'push') states.push({ status: 'pass', label: 'Model pushed' });
  if (states.length > 0) return states;
  const outcome = latestLiveIn(job)?.test.state ?? test?.outcome;
  if (outcome) return [{ status: 'info', label: outcome === 'finished' ? 'Tested, not fitted' : 'Test stopped' }];
  return [{ status: 'info', label: imports.length > 0 ? 'Logs, not fitted' : 'Not tested' }];
}
