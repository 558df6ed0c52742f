import { HOUR_S } from '../../time.ts';
import { typicalStep } from '../statistics.ts';
import type { LogFile } from './log-file.ts';
import { ImportQuestion } from './result.ts';
import { describeSignals, isTankRole, type Signal } from './signal.ts';

const WIDEST_ZONE_S = 14 * HOUR_S;
const LEAST_SHARED_SHARE = 0.25;

interface Member {
  logFile: LogFile;
  /** What each signal stands for. Two files that claim the same thing are two runs, not one. */
  claims: Set<string>;
  tankSensors: number;
}

function isOnTank({ role, quantity, meaning, note }: Signal): boolean {
  return role
    ? isTankRole(role)
    : quantity === 'temperature' && !meaning.place && meaning.statistic !== 'spread' && !note;
}

function memberOf(logFile: LogFile): Member {
  const signals = describeSignals(logFile, true).filter(({ extent }) => extent.count > 0);
  const onTank = signals.filter(isOnTank);
  const isDated = logFile.clock === 'utc' || logFile.clock === 'local';
  const claimOf = ({ role, meaning, name }: Signal): string[] => {
    const height = role ? { lower: 0.1, middle: 0.5, upper: 0.9 }[role as string] : meaning.height;
    if (height !== undefined) return [`height ${height}`];
    // Loggers of one make give each sensor the same heading; on a true clock, the same hours prove them different.
    return isDated && onTank.length === 1 ? [] : [`name ${name}`];
  };
  const claims = new Set([...onTank.flatMap(claimOf), ...(!isDated && onTank.length >= 3 ? ['a whole tank'] : [])]);
  return { logFile, claims, tankSensors: onTank.length };
}

function sharesHours(first: LogFile, second: LogFile, slackS = 0): boolean {
  const sharedS = Math.min(first.endS, second.endS) - Math.max(first.startS, second.startS) + slackS;
  return sharedS >= LEAST_SHARED_SHARE * Math.min(first.endS - first.startS, second.endS - second.startS);
}

/** The same file twice, or two exports of one sensor that overlap. */
function repeats(first: LogFile, second: LogFile): boolean {
  const [a, b] = [first.series[0], second.series[0]];
  if (a.name !== b.name || first.series.length !== second.series.length) return false;
  const [earlier, later] = a.timeS[0] <= b.timeS[0] ? [first, second] : [second, first];
  return earlier.series.every(({ timeS, values }, index) => {
    const other = later.series[index];
    const offset = timeS.indexOf(other.timeS[0]);
    return (
      offset >= 0 &&
      values.subarray(offset).every((value, row) => row >= other.values.length || Object.is(value, other.values[row]))
    );
  });
}

/** Signals that never change may be alike by chance, as two idle elements are. */
export function isCopy(first: LogFile, second: LogFile): boolean {
  const varies = first.series.length > 1 || typicalStep(first.series[0].values) > 0;
  return varies && first.startS === second.startS && first.endS === second.endS && repeats(first, second);
}

function canJoin(first: Member, second: Member): boolean {
  const [a, b] = [first.logFile, second.logFile];
  if ([...first.claims].some((claim) => second.claims.has(claim)) || a.restarts.length + b.restarts.length > 0)
    return false;
  if (a.clock === b.clock)
    return (
      sharesHours(a, b) && !(first.claims.size + second.claims.size === 0 && first.tankSensors > 0 && repeats(a, b))
    );
  const [local, zoned] = a.clock === 'local' ? [a, b] : [b, a];
  if (local.clock !== 'local' || zoned.clock !== 'utc' || !sharesHours(a, b, WIDEST_ZONE_S)) return false;
  throw new ImportQuestion(
    'timeZone',
    `The times in ${local.table.file} name no zone, so they cannot be lined up with those in ${zoned.table.file}. Name their time zone (--time-zone Europe/Berlin).`,
  );
}

/** Files that hold different signals of the same hours form one group. A meter's or a room's file may serve several. */
export function groupLogFiles(logFiles: LogFile[]): LogFile[][] {
  if (logFiles.length === 1) return [logFiles];
  const members = logFiles.map(memberOf);
  const groups: Member[][] = [];
  const fits =
    (member: Member) =>
    (group: Member[]): boolean =>
      group.every((other) => (other.tankSensors === 0 && group[0] !== other) || canJoin(member, other));
  for (const member of members.filter(({ tankSensors }) => tankSensors > 0)) {
    const group = groups.find(fits(member));
    if (group) group.push(member);
    else groups.push([member]);
  }
  for (const member of members.filter(({ tankSensors }) => tankSensors === 0)) {
    const served = groups.filter(fits(member));
    // Elapsed times start afresh in each run, so such a file belongs to one run only: the one given just before it.
    const before = served.findLast((group) => members.indexOf(group[0]) < members.indexOf(member)) ?? served[0];
    if (served.length === 0) groups.push([member]);
    for (const group of member.logFile.clock === 'elapsed' && before ? [before] : served) group.push(member);
  }
  const order = (logFile: LogFile): number => logFiles.indexOf(logFile);
  return groups
    .map((group) => group.map(({ logFile }) => logFile).sort((a, b) => order(a) - order(b)))
    .sort((a, b) => order(a[0]) - order(b[0]));
}
