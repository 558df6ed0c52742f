import type { Job } from '../../shared/job/job.ts';
import { recordedLogs } from '../../shared/job/recorded-logs.ts';
import type { Finding } from '../../shared/log/finding.ts';
import { withoutOverlaps } from '../../shared/log/import/overlaps.ts';
import type { Log } from '../../shared/log/log.ts';
import { importLogFiles } from '../import/import-files.ts';
import { importedPaths } from './imports.ts';
import { readJob } from './job-store.ts';
import { liveInFolder, readSamples } from './samples-file.ts';

export interface JobData {
  job: Job;
  /** The recorded stretches, then the imported ones. Names are unique, and the user's exclusions go by them. */
  logs: Log[];
  /** What the importer noticed. */
  findings: Finding[];
}

/** `given` stands in for the job as it is now. */
export async function readJobData(folder: string, given?: Job): Promise<JobData> {
  const job = given ?? (await readJob(folder));
  const { recording, liveIn } = job;
  const recorded = recording ? recordedLogs(await readSamples(folder), { ...job, recording }) : [];
  if (liveIn) {
    const context = { ...job, test: null, recording: liveIn.recording };
    recorded.push(...recordedLogs(await readSamples(liveInFolder(folder)), context, 'Live-in test'));
  }
  const imported: Log[] = [];
  const findings: Finding[] = [];
  for (const entry of job.imports) {
    const result = await importLogFiles(importedPaths(folder, entry), entry.options);
    findings.push(...result.findings);
    for (const log of result.logs)
      imported.push({ ...log, name: unusedName(log.name, [...recorded, ...imported], entry.copy) });
  }
  const placed = imported.map((log) => ({ log, originS: log.originEpochMs && log.originEpochMs / 1000 }));
  const distinct =
    job.imports.length > 1 ? withoutOverlaps(placed, findings).filter((log) => log !== undefined) : imported;
  return { job, logs: [...recorded, ...distinct].map((log) => withJobFacts(log, job)), findings };
}

export async function jobLogs(folder: string): Promise<Log[]> {
  return (await readJobData(folder)).logs;
}

function unusedName(name: string, logs: Log[], copy: number): string {
  const candidate = copy === 1 ? name : `${name} (${copy})`;
  return logs.some((log) => log.name === candidate) ? unusedName(name, logs, copy + 1) : candidate;
}

function withJobFacts(log: Log, { exclusions, simulated, tank }: Job): Log {
  const excluded = exclusions
    .filter(({ logName }) => logName === log.name)
    .map(({ startS, endS, reason }) => ({ startS, endS, reason }));
  const statedRoom: Partial<Log> =
    log.ambientSource === 'missing' && tank.ambientC !== undefined
      ? { ambientC: new Float64Array(log.timeS.length).fill(tank.ambientC), ambientSource: 'assumed' }
      : {};
  return { ...log, ...statedRoom, exclusions: [...log.exclusions, ...excluded], simulated: log.simulated || simulated };
}
