import type { Job } from '../job/job.ts';

/** A controller's address and, beyond loopback, its pinned certificate. The token is in the keyring. */
export type Pairing = NonNullable<Job['controller']>;

/** The controller that runs the job's tests, else one that was paired for installing, else the practice tank's own. */
export function controllerOfJob({ connection, controller }: Job): Pairing | 'practice' | null {
  if (connection?.kind === 'controller') return { url: connection.url, fingerprint: connection.fingerprint };
  return controller ?? (connection?.kind === 'practice' ? 'practice' : null);
}
