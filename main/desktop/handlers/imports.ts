import { rmSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app } from 'electron';
import type { IMPORT_CALLS } from '../../../shared/api/desktop/imports.ts';
import { messageOf, UserError } from '../../../shared/errors.ts';
import type { DeviceLink, LinkOf } from '../../../shared/heater/link.ts';
import { requireSettled } from '../../../shared/log/import/result.ts';
import { rememberOptions } from '../../import/remembered-options.ts';
import { addImport, changeImport, findImport, importedPaths, removeImport } from '../../jobs/imports.ts';
import { repeatedFiles } from '../../jobs/repeated-files.ts';
import { writeFileAtomically } from '../../system/files.ts';
import { runTaskInWorker } from '../../workers/run-in-worker.ts';
import { chooseFiles } from '../dialogs.ts';
import { secretsFromKeyring as secrets } from '../keyring.ts';
import { settingsPath } from '../paths.ts';
import type { Handlers } from './handler.ts';

const LOG_FILES = { name: 'Logs', extensions: ['csv', 'tsv', 'txt', 'dat', 'log', 'xlsx'] };

const mappingsPath = (): string => settingsPath('import-mappings.json');
const loadHistory = (): Promise<typeof import('../../heaters/home-assistant/history.ts')> =>
  import('../../heaters/home-assistant/history.ts');

function homeAssistant(link: DeviceLink): LinkOf<'home-assistant'> {
  if (link.kind === 'home-assistant') return link;
  throw new UserError('input', 'Only Home Assistant keeps a history. Give its address.');
}

export const importHandlers: Handlers<typeof IMPORT_CALLS> = {
  chooseLogs: () => chooseFiles('Choose the logs of one tank', [LOG_FILES], true),
  async previewImport({ folder, paths, options, recall, reviewedId }, context) {
    const recallFrom = recall ? mappingsPath() : undefined;
    const preview = await runTaskInWorker('previewImport', { paths, options, recallFrom }, context);
    preview.reading?.findings.unshift(...(await repeatedFiles(folder, paths, options, reviewedId)));
    return preview;
  },
  importedPaths: async ({ folder, id }) => importedPaths(folder, await findImport(folder, id)),
  async addImport({ folder, paths, options, reviewedId }, context) {
    // The files may have changed since the preview, and a job must not take in what it cannot read.
    const preview = await runTaskInWorker('previewImport', { paths, options }, context);
    if (!preview.reading) throw new UserError('input', preview.problem?.message ?? '');
    requireSettled(preview.reading);
    if (reviewedId) await changeImport(folder, reviewedId, paths, preview.options);
    else await addImport(folder, paths, preview.options);
    return rememberOptions(mappingsPath(), preview).then(
      () => ({}),
      (error: unknown) => ({ notRemembered: messageOf(error) }),
    );
  },
  removeImport: ({ folder, id }) => removeImport(folder, id).then(() => null),
  listHistoryEntities: async ({ link }) => (await loadHistory()).listHistoryEntities(homeAssistant(link), { secrets }),
  async fetchHistory({ link, ...request }) {
    const records = await (await loadHistory()).fetchHistory(homeAssistant(link), request, { secrets });
    const { longRecordsToCsv } = await import('../../../shared/log/import/long-records.ts');
    const folder = await mkdtemp(join(tmpdir(), 'tankfit-history-'));
    app.once('quit', () => rmSync(folder, { recursive: true, force: true }));
    const path = join(folder, `Home Assistant ${new Date(request.startMs).toISOString().slice(0, 10)}.csv`);
    await writeFileAtomically(path, longRecordsToCsv(records));
    return path;
  },
};
