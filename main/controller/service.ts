import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { ControllerEvent } from '../../shared/api/controller-views.ts';
import { toFailure } from '../../shared/errors.ts';
import { openHeater } from '../heaters/open-heater.ts';
import { loadHeaterProfile } from '../heaters/profile-file.ts';
import type { PriceTerms } from '../import/read-price-file.ts';
import { makeFolder } from '../jobs/job-store.ts';
import { type Lock, takeLock } from '../jobs/locks.ts';
import { lockOpenedHeater } from '../station/lock-opened-heater.ts';
import { runTaskInWorker } from '../workers/run-in-worker.ts';
import { isLoopback } from './address.ts';
import { Controller } from './controller.ts';
import { type ApiOptions, type OpenApi, openApi, reopenApi } from './http/open-api.ts';
import { checkGivenToken } from './http/token.ts';
import { PracticeHouse } from './practice-house.ts';
import { TariffFile } from './prices/tariff-file.ts';
import { hasControlledHeater } from './storage/heater-record.ts';
import { findCutOffTest } from './test-host.ts';

export interface ServiceOptions extends ApiOptions {
  /** The word `simulated`, or a profile's path. */
  heater: string;
  speed?: number;
  standby?: boolean;
  /** A tariff or a price series, which replaces the stored one. */
  tariffPath?: string;
  priceTerms?: PriceTerms;
  onEvent(event: ControllerEvent): void;
}

export interface Service {
  /** Resolves once the API listens, which a damaged file can put off. Null where the service stops first. */
  api: Promise<OpenApi | null>;
  /** Hands the heater back, and rejects where that failed. */
  stop(): Promise<void>;
}

type Cleanup = () => unknown;

/** Runs every step, last first, and then fails with the first error. */
async function unwind(cleanups: Cleanup[]): Promise<void> {
  const errors: unknown[] = [];
  for (const cleanup of cleanups.splice(0).reverse()) {
    try {
      await cleanup();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

type Locker = (take: () => Lock) => void;

/** Another program's lock always refuses a start. A disk that cannot hold ours does so only before the first use. */
function lockerFor(cleanups: Cleanup[], isInService: boolean): Locker {
  const unlessDiskFault = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      if (!isInService || toFailure(error).kind === 'refused') throw error;
    }
  };
  return (take) =>
    unlessDiskFault(() => {
      const { release } = take();
      cleanups.push(() => unlessDiskFault(release));
    });
}

async function openController(options: ServiceOptions, cleanups: Cleanup[], lock: Locker): Promise<Controller> {
  const { dataFolder, speed, standby = false, onEvent } = options;
  const profile = await loadHeaterProfile(options.heater);
  const house = profile.link.kind === 'simulated' ? new PracticeHouse(dataFolder) : null;
  const opened = await openHeater(profile, house ? await house.heaterOptions(speed ?? 1) : { speed });
  const { heater, clock } = opened;
  for (const message of opened.warnings ?? [])
    onEvent({ atS: Math.round(clock.nowMs() / 1000), code: 'warning', message });
  cleanups.push(() => heater.close());
  lock(() => lockOpenedHeater(opened));
  cleanups.push(() => house?.save(heater, clock.nowMs()));
  return Controller.open({
    ...opened,
    dataFolder,
    standby,
    runTask: runTaskInWorker,
    onEvent,
    onLook: ({ activity }, { timeZone }) => {
      if (!house) return;
      house.timeZone = activity === 'test' || activity === 'standby' ? null : timeZone;
      house.saveIfDue(heater, clock.nowMs());
    },
  });
}

/** A power cut during an atomic write leaves its temporary file behind. */
async function dropUnfinishedWrites(dataFolder: string): Promise<void> {
  for (const name of await readdir(dataFolder)) {
    if (/\.json\.[\da-f-]{36}\.tmp$/.test(name)) await rm(join(dataFolder, name), { force: true });
  }
}

/**
 * The whole of `tankfit controller`. The heater is touched last, so a first start that fails leaves it as it was.
 * Once a household depends on the controller, no file, disk or port stops it: each becomes a notice.
 */
export async function startService(options: ServiceOptions): Promise<Service> {
  const { dataFolder, host, givenToken, renewToken, tariffPath } = options;
  checkGivenToken({ givenToken, renew: renewToken, beyondLoopback: !isLoopback(host) });
  const isInService = (await hasControlledHeater(dataFolder)) || (await findCutOffTest(dataFolder)) !== undefined;
  const cleanups: Cleanup[] = [];
  const lock = lockerFor(cleanups, isInService);
  try {
    await makeFolder(dataFolder);
    lock(() => takeLock(join(dataFolder, 'controller.lock'), `The data folder ${dataFolder}`));
    await dropUnfinishedWrites(dataFolder).catch(() => undefined);
    const controller = await openController(options, cleanups, lock);
    if (tariffPath) {
      const { host: tariffHost, prices } = controller.connections;
      const file = new TariffFile(tariffPath, options.priceTerms ?? {}, tariffHost, prices);
      await file.load().catch((error: unknown) => {
        if (!isInService) throw error;
        file.report(error);
      });
      cleanups.push(file.watch());
    }
    const stopping = new AbortController();
    const firstTry = openApi(controller, options);
    await (isInService ? Promise.allSettled([firstTry]) : firstTry);
    const api = firstTry.catch((error: unknown) => reopenApi(controller, options, error, stopping.signal));
    cleanups.push(
      () => controller.stop(),
      async () => (await api)?.close(),
      () => stopping.abort(),
    );
    await controller.start();
    return { api, stop: () => unwind(cleanups) };
  } catch (error) {
    await unwind(cleanups).catch(() => undefined);
    throw error;
  }
}
