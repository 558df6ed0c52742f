import type { EXPORT_CALLS } from '../../../shared/api/desktop/exports.ts';
import { UserError } from '../../../shared/errors.ts';
import { EXPORTERS, exportModel, fileStem } from '../../../shared/model-file/export/export-model.ts';
import { judgeModelFile, requireDeployable } from '../../../shared/model-file/gate.ts';
import { markedStale } from '../../../shared/model-file/staleness.ts';
import { modelIdOf } from '../../controller/model-id.ts';
import { JOB_FILE_EXTENSION } from '../../job-file/contents.ts';
import { readChosenModel } from '../../jobs/fit-store.ts';
import { readJob } from '../../jobs/job-store.ts';
import { runTaskInWorker } from '../../workers/run-in-worker.ts';
import { chooseFiles, chooseSavePath, saveAs } from '../dialogs.ts';
import { printToPdf } from '../print-to-pdf.ts';
import type { Handlers } from './handler.ts';

const JOB_FILE_KIND = 'TankFit job';

const nameFor = async (folder: string, ending: string): Promise<string> =>
  fileStem((await readJob(folder)).name) + ending;

export const exportHandlers: Handlers<typeof EXPORT_CALLS> = {
  saveModelExport: async ({ folder, request }) => {
    const fit = await readChosenModel(folder);
    if (!fit) throw new UserError('input', 'This job has no model yet. Fit it first.');
    const { fileName, text } = exportModel(markedStale(fit.model, fit.staleBecause), request);
    return saveAs(fileName, EXPORTERS[request.format].title, () => text);
  },
  saveJobData: async ({ folder, table }) => {
    const path = await chooseSavePath(await nameFor(folder, `_${table}.csv`), 'CSV');
    if (path) await runTaskInWorker('saveJobData', { folder, table, path });
    return path;
  },
  saveReport: async ({ folder, paper, plots, handOver }) =>
    saveAs(await nameFor(folder, '_report.pdf'), 'PDF', async () => {
      const { reportHtml } = await import('../../../shared/report/report.ts');
      const [job, fit] = await Promise.all([readJob(folder), readChosenModel(folder)]);
      const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
      const modelId = fit && judgeModelFile(fit.model).deployable ? modelIdOf(requireDeployable(fit.model)) : null;
      const household = handOver
        ? await (await import('../controller/job-controller.ts')).handOverLink(folder)
        : undefined;
      const printedAt = new Date().toISOString();
      return printToPdf(reportHtml({ job, fit, modelId, plots, household, paper, printedAt, timeZone }));
    }),
  saveJobFile: async ({ folder }) => {
    const path = await chooseSavePath(await nameFor(folder, `.${JOB_FILE_EXTENSION}`), JOB_FILE_KIND);
    if (path) await (await import('../../job-file/pack-job.ts')).packJob(folder, path);
    return path;
  },
  openJobFile: async () => {
    const [path] = await chooseFiles('Open a job file', [{ name: JOB_FILE_KIND, extensions: [JOB_FILE_EXTENSION] }]);
    return path ? (await import('../open-job-file.ts')).openJobFile(path) : null;
  },
};
