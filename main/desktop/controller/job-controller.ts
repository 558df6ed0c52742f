import { messageOf, UserError } from '../../../shared/errors.ts';
import type { HouseholdLink } from '../../../shared/household/link.ts';
import { controllerOfJob, type Pairing } from '../../../shared/install/pairing.ts';
import { parseControllerUrl } from '../../controller/address.ts';
import { ControllerClient } from '../../controller/client/client.ts';
import { ensureHouseholdLink } from '../../controller/client/household-link.ts';
import { RemoteRunner } from '../../controller/client/remote-runner.ts';
import { presentedFingerprint } from '../../controller/client/transport.ts';
import { controllerTarget } from '../../install/controller-target.ts';
import type { InstallTarget } from '../../install/target.ts';
import { readJob } from '../../jobs/job-store.ts';
import { getSecret, setSecret } from '../keyring.ts';
import type { Bench } from '../session/session.ts';
import { practiceController } from './practice-controller.ts';

/** The pin is part of the name, so a job file from elsewhere cannot send a stored token to another certificate. */
const secretName = ({ url, fingerprint = '' }: Pairing): string =>
  `controller ${parseControllerUrl(url).origin} ${fingerprint}`;

export async function probe(address: string): Promise<Pairing> {
  const url = parseControllerUrl(address);
  return { url: url.origin, fingerprint: (await presentedFingerprint(url)) ?? undefined };
}

export async function hasToken(pairing: Pairing): Promise<boolean> {
  return (await getSecret(secretName(pairing))) !== undefined;
}

async function pairedClient(pairing: Pairing): Promise<ControllerClient> {
  const token = await getSecret(secretName(pairing));
  if (token !== undefined) return new ControllerClient({ ...pairing, token });
  throw new UserError('unreachable', `This computer does not hold the token of ${pairing.url}. Pair with it again.`);
}

/** Keeps the token only once the controller has accepted it. Gives false where there is no keyring to keep it in. */
export async function pair(pairing: Pairing, token: string): Promise<boolean> {
  await new ControllerClient({ ...pairing, token }).call('status', {});
  return setSecret(secretName(pairing), token);
}

export async function jobController(folder: string): Promise<ControllerClient> {
  const job = await readJob(folder);
  const controller = controllerOfJob(job);
  if (!controller) throw new UserError('input', 'This job has no controller. Pair with one first.');
  return controller === 'practice' ? practiceController(folder, job.tank) : pairedClient(controller);
}

/** The practice controller's port changes at every start, so the job's record calls it by name. */
export async function jobControllerTarget(folder: string): Promise<InstallTarget> {
  const isPractice = controllerOfJob(await readJob(folder)) === 'practice';
  return controllerTarget(await jobController(folder), isPractice ? 'Practice controller (simulated)' : undefined);
}

/** For the report. The practice controller's address and token change at every start, so its old link is of no use. */
export async function handOverLink(folder: string): Promise<HouseholdLink> {
  const isPractice = controllerOfJob(await readJob(folder)) === 'practice';
  try {
    return await ensureHouseholdLink(await jobController(folder), isPractice);
  } catch (error) {
    const message = `The hand-over sheet needs the controller. ${messageOf(error)} Or save the report without the sheet.`;
    throw new UserError('unreachable', message, { cause: error });
  }
}

/** It holds no connection, so there is nothing to close, and the test goes on when the app quits. */
export async function controllerBench(folder: string, pairing: Pairing): Promise<Bench> {
  const runner = await RemoteRunner.open(await pairedClient(pairing), folder);
  return { runner, collect: async () => void (await runner.fetch()), close: async () => undefined };
}
