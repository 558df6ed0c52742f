import type { Finding, FindingMark } from '../../log/finding.ts';
import { durationS, type Exclusion, type Log } from '../../log/log.ts';
import { type Cut, type CutCause, cutStretches, type Stretch } from '../../log/stretches.ts';
import { formatDuration } from '../../tank/display.ts';
import { type FindingCode, finding } from '../findings/catalogue.ts';
import { inBothUnits, markOf, totalS, whenIn } from '../findings/wording.ts';
import { cleanLog, coarsest } from './clean-log.ts';
import { findContinuousFlow } from './flow.ts';
import { fakeChangesK, findJolts, type Jolt } from './jolts.ts';
import { byMinutes, type Minutes, markRows } from './minutes.ts';
import { findSwappedElements, findSwappedSensors } from './order.ts';
import type { ProbeQuality } from './probe-quality.ts';

/** What is left of some logs once everything that a fit must not see is cut out. */
export interface Screening {
  stretches: Stretch[];
  /** The same stretches, averaged. */
  minutes: Minutes[];
  probes: ProbeQuality;
  findings: Finding[];
}

/** The reason of an exclusion that keeps a span for scoring. It is no fault of the data. */
export const HELD_OUT = 'held out';

const SHORTEST_STRETCH_S = 240;
const HOTTEST_ROOM_C = 45;
const FLOWING_SHARE = 0.8;

const CUT_WORDS: Record<CutCause | 'unmetered-draw' | 'unmetered-heat' | 'loose-probe', [FindingCode, string]> = {
  excluded: ['excluded-span', 'Data is excluded'],
  draw: ['metered-draw', 'Water was drawn'],
  'no-power': ['data-gap', "The elements' power is unknown"],
  gap: ['data-gap', 'The log has a gap'],
  'unmetered-draw': ['unmetered-draw', 'A sudden fall in temperature shows that water was drawn'],
  'loose-probe': [
    'sensor-fault',
    'One probe fell away while the water below it stayed still, so it seems to have come loose',
  ],
  'unmetered-heat': [
    'thermostat-fired',
    'The tank warmed with no power logged, as when its own thermostat fires or the meter is late',
  ],
};

function cutFinding(log: Log, cause: keyof typeof CUT_WORDS, marks: FindingMark[]): Finding[] {
  if (marks.length === 0) return [];
  const [code, words] = CUT_WORDS[cause];
  const reasons = new Set(log.exclusions.map(({ reason }) => reason).filter((reason) => reason !== HELD_OUT));
  const what = cause === 'excluded' ? `${words}: ${[...reasons].slice(0, 3).join('; ')}` : words;
  const cutS = totalS(marks);
  if (cause === 'draw' && cutS > FLOWING_SHARE * durationS(log)) {
    return [
      finding('continuous-flow', `Water flowed through the tank for ${formatDuration(cutS)} of ${log.name}.`, marks),
    ];
  }
  return [
    finding(code, `${what} (${whenIn(log, marks)}). That leaves out ${formatDuration(cutS)}; the rest is kept.`, marks),
  ];
}

function describeCuts(log: Log, logIndex: number, allCuts: Cut[]): Finding[] {
  const heldOut = log.exclusions.filter(({ reason }) => reason === HELD_OUT);
  const isHeldOut = ({ cause, startS, endS }: Cut): boolean =>
    cause === 'excluded' && heldOut.some((span) => span.startS < endS && span.endS > startS);
  const cuts = allCuts.filter((cut) => !isHeldOut(cut));
  return [...new Set(cuts.map(({ cause }) => cause))].flatMap((cause) => {
    const marks = cuts.filter((cut) => cut.cause === cause).map(({ startS, endS }) => ({ logIndex, startS, endS }));
    return cutFinding(log, cause, marks);
  });
}

const isLongEnough = (stretch: Stretch): boolean => durationS(stretch) >= SHORTEST_STRETCH_S;

/** One finding stands for a fault that shows in many stretches. */
function firstFound(minutes: Minutes[], find: (stretch: Minutes) => Finding[]): Finding[] {
  for (const stretch of minutes) {
    const found = find(stretch);
    if (found.length > 0) return found;
  }
  return [];
}

function findImplausibleRoom(minutes: Minutes): Finding[] {
  const { ambientC, name } = minutes;
  if (!ambientC?.every((roomC) => roomC > HOTTEST_ROOM_C)) return [];
  const message = `In ${name} the room never reads under ${inBothUnits('temperature', HOTTEST_ROOM_C, 0)}. Its column may be in °F, or belong to the tank.`;
  return [finding('implausible-ambient', message, [markOf(minutes)])];
}

function screenLog(given: Log, logIndex: number, volumeM3: number): Screening {
  const { log, probes, findings } = cleanLog(given, logIndex, volumeM3);
  const { stretches, cuts } = cutStretches(log, logIndex);
  findings.push(...describeCuts(log, logIndex, cuts));

  const joltMarks: Record<Jolt['kind'], FindingMark[]> = { draw: [], heat: [], loose: [] };
  const whole = stretches.filter(isLongEnough);
  const wholeMinutes = whole.map(byMinutes);
  const fakesK = fakeChangesK(wholeMinutes, probes);
  const kept = whole.flatMap((stretch, index) => {
    const minutes = wholeMinutes[index];
    const exclusions = (log.powerSource === 'missing' ? [] : findJolts(minutes, fakesK)).map((jolt): Exclusion => {
      const mark = { ...markRows(minutes, jolt), sensorName: jolt.sensorName };
      // The last bin starts before the last row.
      if (jolt.to >= minutes.timeS.length - 1) mark.endS = stretch.timeS[stretch.timeS.length - 1];
      joltMarks[jolt.kind].push(mark);
      return { startS: mark.startS, endS: mark.endS, reason: jolt.kind };
    });
    if (exclusions.length === 0) return [{ stretch, minutes }];
    const parts = cutStretches({ ...stretch, exclusions }, logIndex).stretches.filter(isLongEnough);
    return parts.map((part) => ({ stretch: part, minutes: byMinutes(part) }));
  });
  findings.push(
    ...cutFinding(log, 'unmetered-draw', joltMarks.draw),
    ...cutFinding(log, 'unmetered-heat', joltMarks.heat),
    ...cutFinding(log, 'loose-probe', joltMarks.loose),
  );

  const minutes = kept.map((part) => part.minutes);
  // Each of these faults would feign the ones after it.
  const checks = [
    findImplausibleRoom,
    findSwappedSensors,
    findSwappedElements,
    (part: Minutes) => findContinuousFlow(part, volumeM3),
  ];
  for (const check of checks) {
    if (!findings.some(({ severity }) => severity === 'fail')) findings.push(...firstFound(minutes, check));
  }
  return { stretches: kept.map((part) => part.stretch), minutes, probes: coarsest([...probes.values()]), findings };
}

export function screenLogs(logs: Log[], volumeM3: number): Screening {
  const each = logs.flatMap((log, logIndex) => (log.timeS.length > 1 ? [screenLog(log, logIndex, volumeM3)] : []));
  return {
    stretches: each.flatMap(({ stretches }) => stretches),
    minutes: each.flatMap(({ minutes }) => minutes),
    probes: coarsest(each.map(({ probes }) => probes)),
    findings: each.flatMap(({ findings }) => findings),
  };
}
