import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { ControllerEvent } from '../../shared/api/controller-views.ts';
import { localMidnightS } from '../../shared/control/local-time.ts';
import { readTariff } from '../../shared/control/tariff/read-tariff.ts';
import { openHeater } from '../heaters/open-heater.ts';
import { loadHeaterProfile } from '../heaters/profile-file.ts';
import { makeFolder } from '../jobs/job-store.ts';
import { takeLock } from '../jobs/locks.ts';
import { lockOpenedHeater } from '../station/lock-opened-heater.ts';
import { readTextFile } from '../system/files.ts';
import { runTaskInWorker } from '../workers/run-in-worker.ts';
import { isLoopback } from './address.ts';
import { Controller } from './controller.ts';
import { handlersFor } from './handlers.ts';
import { openCertificate } from './http/certificate.ts';
import { serveApi } from './http/server.ts';
import { type Access, openAccess } from './http/token.ts';
import { PracticeHouse } from './practice-house.ts';

export interface ServiceOptions {
  /** The word `simulated`, or a profile's path. */
  heater: string;
  dataFolder: string;
  host: string;
  port: number;
  speed?: number;
  /** TLS on loopback too. Beyond loopback there is no choice. */
  tls?: boolean;
  standby?: boolean;
  /** A tariff or a price series, which replaces the stored one. */
  tariffPath?: string;
  givenToken?: string;
  renewToken?: boolean;
  onEvent(event: ControllerEvent): void;
}

export interface Service {
  url: string;
  fingerprint?: string;
  freshToken: Access['fresh'];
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

async function openController(options: ServiceOptions, cleanups: Cleanup[]): Promise<Controller> {
  const { dataFolder, speed, standby = false, onEvent } = options;
  const profile = await loadHeaterProfile(options.heater);
  const house = profile.link.kind === 'simulated' ? new PracticeHouse(dataFolder) : null;
  const opened = await openHeater(profile, house ? await house.heaterOptions(speed ?? 1) : { speed });
  const { heater, clock } = opened;
  for (const message of opened.warnings ?? [])
    onEvent({ atS: Math.round(clock.nowMs() / 1000), code: 'warning', message });
  cleanups.push(() => heater.close());
  cleanups.push(lockOpenedHeater(opened).release);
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

async function loadTariff(controller: Controller, path: string): Promise<void> {
  const { timeZone, nowS } = controller.status();
  const calendar = { timeZone, zeroS: localMidnightS(nowS, timeZone) };
  await controller.configure({ tariff: readTariff(await readTextFile(path), path, calendar) });
}

/** A power cut during an atomic write leaves its temporary file behind. */
async function dropUnfinishedWrites(dataFolder: string): Promise<void> {
  for (const name of await readdir(dataFolder)) {
    if (/\.json\.[\da-f-]{36}\.tmp$/.test(name)) await rm(join(dataFolder, name), { force: true });
  }
}

/** The whole of `tankfit controller`. The heater is touched last, so a start that fails leaves it as it was. */
export async function startService(options: ServiceOptions): Promise<Service> {
  const { dataFolder, host, port, givenToken, renewToken } = options;
  const cleanups: Cleanup[] = [];
  try {
    await makeFolder(dataFolder);
    cleanups.push(takeLock(join(dataFolder, 'controller.lock'), `The data folder ${dataFolder}`).release);
    await dropUnfinishedWrites(dataFolder);
    const beyondLoopback = !isLoopback(host);
    const access = await openAccess({ dataFolder, givenToken, renew: renewToken, beyondLoopback });
    const certificate = beyondLoopback || options.tls ? await openCertificate(dataFolder) : undefined;
    const controller = await openController(options, cleanups);
    if (options.tariffPath) await loadTariff(controller, options.tariffPath);
    const server = await serveApi(handlersFor(controller), { host, port, access, certificate });
    cleanups.push(() => controller.stop(), server.close);
    await controller.start();
    return {
      url: server.url,
      fingerprint: certificate?.fingerprint,
      freshToken: access.fresh,
      stop: () => unwind(cleanups),
    };
  } catch (error) {
    await unwind(cleanups).catch(() => undefined);
    throw error;
  }
}
