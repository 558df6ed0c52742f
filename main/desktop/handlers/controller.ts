import { join } from 'node:path';
import type { CONTROLLER_CALLS } from '../../../shared/api/desktop/controller.ts';
import type { ModelStore } from '../../../shared/heater/model-store.ts';
import type { ControllerClient } from '../../controller/client/client.ts';
import { linkOf } from '../../controller/client/household-link.ts';
import type { InstallTarget } from '../../install/target.ts';
import { readJob, updateJob } from '../../jobs/job-store.ts';
import { liveInFolder, readSamples } from '../../jobs/samples-file.ts';
import { saveAs } from '../dialogs.ts';
import { secretsFromKeyring } from '../keyring.ts';
import type { Handlers } from './handler.ts';

const access = (): Promise<typeof import('../controller/job-controller.ts')> =>
  import('../controller/job-controller.ts');
const installing = (): Promise<typeof import('../../install/job-install.ts')> => import('../../install/job-install.ts');

export const clientOf = async (folder: string): Promise<ControllerClient> => (await access()).jobController(folder);

async function targetOf(folder: string, store: ModelStore | null): Promise<InstallTarget> {
  if (!store) return (await access()).jobControllerTarget(folder);
  const { storeTarget } = await import('../../install/store-target.ts');
  return storeTarget(store, join(folder, 'store-receipts.json'), { secrets: secretsFromKeyring });
}

export const controllerHandlers: Handlers<typeof CONTROLLER_CALLS> = {
  probeController: async ({ url }) => (await access()).probe(url),
  pairController: async ({ token, ...pairing }) => ({ kept: await (await access()).pair(pairing, token) }),
  setJobController: ({ folder, pairing }) =>
    updateJob(folder, ({ connection }) =>
      pairing && connection?.kind === 'controller'
        ? { connection: { kind: 'controller', ...pairing } }
        : { controller: pairing },
    ),
  hasControllerToken: async (pairing) => (await access()).hasToken(pairing),
  installCandidate: async ({ folder }) => (await installing()).installCandidate(folder),
  previewInstall: async ({ folder, store }) =>
    (await installing()).previewForJob(folder, await targetOf(folder, store)),
  pushModel: async ({ folder, store, confirmed }) =>
    (await installing()).pushForJob(folder, await targetOf(folder, store), confirmed),
  undoInstall: async ({ folder, store, revision }) =>
    (await installing()).undoForJob(folder, await targetOf(folder, store), revision),
  controllerView: async ({ folder }) => {
    const client = await clientOf(folder);
    const [status, day, history, events] = await Promise.all([
      client.call('status', {}),
      client.call('day', {}),
      client.call('history', {}),
      client.call('events', {}),
    ]);
    return { status, day, history, events };
  },
  controllerConfiguration: async ({ folder }) => (await clientOf(folder)).call('configuration', {}),
  configureController: async ({ folder, change }) => (await clientOf(folder)).call('configure', { body: change }),
  controllerHistory: async ({ folder }) => (await clientOf(folder)).call('days', {}),
  saveControllerHistory: ({ folder }) =>
    saveAs('daily-history.csv', 'CSV', async () => (await clientOf(folder)).call('daysCsv', {})),
  fitNamesByModel: async ({ folder }) => (await installing()).fitNamesByModel(folder),
  boostController: async ({ folder }) => (await clientOf(folder)).call('boost', { body: {} }),
  setControllerAway: async ({ folder, untilS }) => (await clientOf(folder)).call('away', { body: { untilS } }),
  endControllerOverride: async ({ folder }) => (await clientOf(folder)).call('endOverride', {}),
  householdLink: async ({ folder }) => {
    const client = await clientOf(folder);
    const held = await client.call('householdToken', {});
    return { isIssued: held.issuedAtS !== null, link: linkOf(client, held) };
  },
  issueHouseholdLink: async ({ folder }) => {
    await (await clientOf(folder)).call('issueHouseholdToken', {});
  },
  revokeHouseholdLink: async ({ folder }) => {
    await (await clientOf(folder)).call('revokeHouseholdToken', {});
  },
  resumeController: async ({ folder }) => (await clientOf(folder)).call('resume', {}),
  setControllerSpeed: async ({ folder, speed }) => (await clientOf(folder)).call('speed', { body: { speed } }),
  stopControllerTest: async ({ folder, jobId }) => {
    await (await clientOf(folder)).call('commandTest', { query: { job: jobId }, body: { command: 'stop' } });
  },
  fetchControllerTest: async ({ folder }) => {
    const { fetchTest } = await import('../../controller/client/fetch-test.ts');
    const { collectLiveIn } = await import('../../controller/client/live-in.ts');
    const [client, { connection, liveIn }] = [await clientOf(folder), await readJob(folder)];
    const guidedRows = connection?.kind === 'controller' ? await fetchTest(client, folder) : 0;
    if (liveIn) await collectLiveIn(client, folder);
    return { rows: guidedRows + (await readSamples(liveInFolder(folder))).rows.length };
  },
};
