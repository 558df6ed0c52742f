import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createPracticeHeater } from '../../main/heaters/practice-heater.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { JOB_LOCK_FILE } from '../../main/jobs/locks.ts';
import { Station } from '../../main/station/station.ts';
import { SteppedClock } from '../../main/system/clock.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { everyAlarm } from '../../shared/procedure/test-runner.ts';
import { CHECKLIST_IDS } from '../../shared/procedure/vocabulary.ts';
import { scratchFolder } from './paths.ts';

export const EVERYTHING_CONFIRMED = [...CHECKLIST_IDS];

function mortalClock(clock, life) {
  return {
    get speed() {
      return clock.speed;
    },
    nowMs: () => clock.nowMs(),
    steppedByMs: () => clock.steppedByMs(),
    sleep: (durationMs, signal) => (life.over ? new Promise(() => undefined) : clock.sleep(durationMs, signal)),
  };
}

/**
 * A job and a practice tank whose lower element was found switched on. `alter(heater, bench)` returns what to replace
 * in the heater, such as a `read` that lies.
 */
export async function testBench({ tank: spec = {}, practice = {}, alter = () => ({}), folder = scratchFolder() } = {}) {
  const clock = new SteppedClock(Number.POSITIVE_INFINITY, Date.UTC(2026, 0, 5));
  const startMs = clock.nowMs();
  const tank = { ...PRACTICE_TANK_SPEC, ...spec };
  const real = createPracticeHeater(clock, { tank, ...practice });
  real.tankNow().setRelay('lower', Number.POSITIVE_INFINITY);
  await createJob(folder, { name: 'Test', tank });
  const watchers = new Set();
  let life = { over: false };
  const bench = {
    folder,
    clock,
    real,
    statuses: [],
    elapsedS: () => (clock.nowMs() - startMs) / 1000,
    isHandedBack: () => real.tankNow().relayRemainingS('lower') === Number.POSITIVE_INFINITY,
    /** Calls `action` once, within the first tick whose status satisfies `condition`. */
    when: (condition, action = (status) => status) =>
      new Promise((resolve) => {
        const watcher = (status) => {
          if (!condition(status)) return;
          watchers.delete(watcher);
          resolve(action(status));
        };
        watchers.add(watcher);
      }),
    open: (options = {}) =>
      Station.open({
        folder,
        heater: bench.heater,
        clock: mortalClock(clock, life),
        onChange: (status) => {
          bench.statuses.push(status);
          for (const watcher of watchers) watcher(status);
        },
        ...options,
      }),
    /** Runs a test until the heater is handed back, and gives the last status. */
    run: async (plan = 'quick', { accuracy = 'planned', ...options } = {}) => {
      bench.station = await bench.open(options);
      await bench.station.start({ plan, accuracy, confirmed: EVERYTHING_CONFIRMED });
      await bench.station.released();
      const status = await bench.station.status();
      await bench.station.close();
      return status;
    },
    /** As kill -9 does: the station never runs again, and nothing is tidied. Its lock's holder would be dead. */
    kill: async () => {
      life.over = true;
      life = { over: false };
      await bench.station.parts.jobWriter.settle();
      await bench.station.parts.recorder.writer.close();
      rmSync(join(folder, JOB_LOCK_FILE));
    },
    alarmCodes: () => [...new Set(bench.statuses.flatMap(everyAlarm).map(({ code }) => code))],
  };
  bench.heater = { ...real, ...alter(real, bench) };
  return bench;
}

/** For `alter`: a meter that reports once a minute, on a link that says so. */
export function slowMeter(real, bench, { everyS = 60, saysSo = true } = {}) {
  let shown = { minute: -1 };
  const read = async () => {
    const reading = await real.read();
    const minute = Math.floor(bench.elapsedS() / everyS);
    if (minute !== shown.minute) shown = { minute, powerW: reading.powerW };
    return { ...reading, powerW: shown.powerW };
  };
  return { read, info: { ...real.info, reportsWithinS: saysSo ? 75 : undefined } };
}

/** The status is `afterS` or more into `phase`. */
export const into =
  (phase, afterS = 0) =>
  (status) => {
    const step = status.steps.find((entry) => entry.phase === phase && entry.state === 'active');
    return step !== undefined && status.steps[0].startS + status.progress.elapsedS - step.startS >= afterS;
  };

export const stepDurationS = (status, phase) => {
  const { startS, endS } = status.steps.find((step) => step.phase === phase);
  return endS - startS;
};
