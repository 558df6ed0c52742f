import type { FitRequest } from '../identify/result.ts';
import { HELD_OUT } from '../identify/screening/screen.ts';
import type { Finding } from '../log/finding.ts';
import { coversLog, type Log, rowAtOrAfter, sliceLog } from '../log/log.ts';
import { waterVolumeM3 } from '../tank/tank-spec.ts';
import type { Job } from './job.ts';
import type { JobFitSettings } from './saved-fit.ts';

/** The held-out spans in the order of the logs. Where two overlap, the later starts where the earlier ends. */
export function heldOutLogs({ heldOut }: Job, logs: Log[]): Log[] {
  return logs.flatMap((log) => {
    let reached = 0;
    return heldOut
      .filter(({ logName }) => logName === log.name)
      .sort((first, second) => first.startS - second.startS)
      .map(({ startS, endS }) => {
        const from = Math.max(reached, rowAtOrAfter(log.timeS, startS));
        const last = rowAtOrAfter(log.timeS, endS);
        reached = Math.max(from, log.timeS[last] === endS ? last + 1 : last);
        return sliceLog(log, from, reached);
      })
      .filter(({ timeS }) => timeS.length > 1);
  });
}

/** A log that the fit leaves out stays in the list without its rows, so that every mark counts the job's logs. */
export function jobFitRequest(
  data: { job: Job; logs: Log[]; findings: Finding[] },
  settings: JobFitSettings,
): FitRequest {
  const { job, findings } = data;
  const { method, stepS, bounds, logNames } = settings;
  const isFitted = data.logs.map((log) => logNames?.includes(log.name) ?? true);
  const logs = data.logs.map((log, index) => {
    const heldOut = job.heldOut
      .filter(({ logName }) => logName === log.name)
      .map(({ startS, endS }) => ({ startS, endS, reason: HELD_OUT }));
    const exclusions = [...log.exclusions, ...heldOut];
    isFitted[index] &&= !exclusions.some((span) => coversLog(span, log));
    return isFitted[index] ? { ...log, exclusions } : sliceLog(log, 0, 0);
  });
  return {
    method,
    stepS,
    bounds,
    inletC: settings.inletC ?? (logs.some((log) => log.inletC) ? undefined : job.tank.inletC),
    volumeM3: waterVolumeM3(job.tank),
    volumeFromLabel: job.tank.volumeIsLabel,
    logs,
    validationLogs: heldOutLogs(job, data.logs),
    importFindings: findings.filter(({ marks }) => !marks?.length || marks.some(({ logIndex }) => isFitted[logIndex])),
  };
}
