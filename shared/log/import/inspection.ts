import type { Finding } from '../finding.ts';
import { durationS, type Exclusion } from '../log.ts';
import { findSegments, type Segment } from '../segments.ts';
import type { ChannelReport, FileReport, ImportResult } from './result.ts';

/** What `tankfit inspect --json` prints. Times are in each log's own seconds. */
export interface Inspection {
  rows: number;
  durationS: number;
  channels: ChannelReport[];
  segments: (Segment & { logIndex: number })[];
  exclusions: (Exclusion & { logIndex: number })[];
  findings: Finding[];
  files: FileReport[];
  logs: { name: string; startS: number; durationS: number; startsAt: string | null }[];
}

/** What is left out is neither a rest nor heating. */
function outside(segments: Segment[], exclusions: Exclusion[]): Segment[] {
  const spans = exclusions.toSorted((a, b) => a.startS - b.startS);
  let first = 0;
  return segments.flatMap((segment) => {
    while (spans[first]?.endS <= segment.startS) first++;
    const parts: Segment[] = [];
    let { startS } = segment;
    for (let at = first; spans[at]?.startS < segment.endS; at++) {
      if (spans[at].startS > startS) parts.push({ ...segment, startS, endS: spans[at].startS });
      startS = Math.max(startS, spans[at].endS);
    }
    return startS < segment.endS ? [...parts, { ...segment, startS }] : parts;
  });
}

export function inspect({ logs, rows, channels, findings, files }: ImportResult): Inspection {
  return {
    rows,
    durationS: logs.reduce((total, log) => total + durationS(log), 0),
    channels,
    segments: logs.flatMap((log, logIndex) =>
      outside(findSegments(log), log.exclusions).map((segment) => ({ ...segment, logIndex })),
    ),
    exclusions: logs.flatMap((log, logIndex) => log.exclusions.map((exclusion) => ({ ...exclusion, logIndex }))),
    findings,
    files,
    logs: logs.map((log) => ({
      name: log.name,
      startS: log.timeS[0],
      durationS: durationS(log),
      startsAt: log.originEpochMs === undefined ? null : new Date(log.originEpochMs).toJSON(),
    })),
  };
}
