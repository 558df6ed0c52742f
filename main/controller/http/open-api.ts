import { setTimeout as delay } from 'node:timers/promises';
import { messageOf } from '../../../shared/errors.ts';
import { notice } from '../../../shared/notices/notice.ts';
import { isLoopback } from '../address.ts';
import type { Controller } from '../controller.ts';
import { handlersFor } from '../handlers.ts';
import { type CertificateFiles, openCertificate, readOwnCertificate } from './certificate.ts';
import { type ApiServer, serveApi } from './server.ts';
import { type Access, openAccess } from './token.ts';

/** In real time. */
const RETRY_EVERY_MS = 5000;

export interface ApiOptions {
  dataFolder: string;
  host: string;
  port: number;
  /** TLS on loopback too. Beyond loopback there is no choice. */
  tls?: boolean;
  /** The user's own, in place of the self-signed one. */
  ownCertificate?: CertificateFiles;
  givenToken?: string;
  renewToken?: boolean;
}

export interface OpenApi extends ApiServer {
  fingerprint?: string;
  freshToken: Access['fresh'];
}

/** Nothing listens unless the token and the certificate are both sound. */
export async function openApi(controller: Controller, options: ApiOptions): Promise<OpenApi> {
  const { dataFolder, host, port, tls, ownCertificate, givenToken, renewToken } = options;
  const beyondLoopback = !isLoopback(host);
  const access = await openAccess({ dataFolder, givenToken, renew: renewToken, beyondLoopback });
  const selfSigned = !ownCertificate && (beyondLoopback || tls) ? await openCertificate(dataFolder) : undefined;
  const certificate = ownCertificate ? await readOwnCertificate(ownCertificate) : selfSigned;
  const household = controller.householdToken;
  const server = await serveApi(handlersFor(controller), { host, port, access, household, certificate });
  return { ...server, fingerprint: certificate?.fingerprint, freshToken: access.fresh };
}

/** Keeps a notice up, and tries again until the API opens. Null where `signal` ends the wait. */
export async function reopenApi(
  controller: Controller,
  options: ApiOptions,
  firstCause: unknown,
  signal: AbortSignal,
): Promise<OpenApi | null> {
  for (let cause = firstCause; ; ) {
    controller.raise(notice('api-closed', { values: { detail: messageOf(cause) } }));
    await delay(RETRY_EVERY_MS, undefined, { signal }).catch(() => undefined);
    if (signal.aborted) return null;
    try {
      const api = await openApi(controller, options);
      controller.clear('api-closed');
      return api;
    } catch (error) {
      cause = error;
    }
  }
}
