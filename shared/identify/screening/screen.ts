import { withCompressor, withoutCompressor } from '../../log/compressor-runs.ts';
import type { Finding, FindingMark } from '../../log/finding.ts';
import { durationS, type Log, rowAtOrAfter } from '../../log/log.ts';
import { type Cut, type CutCause, cutStretches, type Stretch } from '../../log/stretches.ts';
import { quantile, sum } from '../../numerics/basics.ts';
import { formatDuration } from '../../tank/display.ts';
import { type FindingCode, finding } from '../findings/catalogue.ts';
import { inBothUnits, markOf, totalS, whenIn } from '../findings/wording.ts';
import { topSensor } from '../node-sensors.ts';
import type { FitSettings } from '../result.ts';
import { cleanLog, coarsest } from './clean-log.ts';
import { inletColumn, isEverydayUse, meterSeesDraws } from './everyday.ts';
import { findContinuousFlow } from './flow.ts';
import { fakeChangesK, findJolts, type Jolt } from './jolts.ts';
import { byMinutes, type Minutes, markRows } from './minutes.ts';
import { findSwappedElements, findSwappedSensors } from './order.ts';
import type { ProbeQuality } from './probe-quality.ts';
import { type SuspectedDraw, suspectDraws } from './suspects.ts';

/** What the layered fit has to know of a stretch, beyond its rows. */
export interface Followed {
  /** True for a tank in use, false for a test. */
  isEveryday?: boolean;
  /** Where water may have been drawn that no meter measured. */
  suspects?: SuspectedDraw[];
}

export interface ScreeningOptions {
  /**
   * The draws that stay in the stretches: `none` for the regression, `metered` for a prediction, and `all` for the
   * layered fit, which estimates the unmetered ones of everyday use.
   */
  draws?: 'none' | 'metered' | 'all';
  inletC?: number;
  /** Whether the model has a heat pump. For one without, a compressor's runs are cut out. */
  heatPump?: boolean;
}

/** What is left of some logs once everything that a fit must not see is cut out. */
export interface Screening {
  stretches: (Stretch & Followed)[];
  /** The same stretches, averaged. */
  minutes: (Minutes & Followed)[];
  probes: ProbeQuality;
  findings: Finding[];
}

/** The reason of an exclusion that keeps a span for scoring. It is no fault of the data. */
export const HELD_OUT = 'held out';

const DRAWS_KEPT_BY = { refined: 'all', label: 'metered', ols: 'none' } as const;
const SHORTEST_STRETCH_S = 240;
const HOTTEST_ROOM_C = 45;
const FLOWING_SHARE = 0.8;
const LASTING_FLOW_SHARE = 0.5;
const AFTER_DRAW_S = 1800;
const UNMETERED_HEAT_K = 2;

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
  return [
    finding(code, `${what} (${whenIn(log, marks)}). That leaves out ${formatDuration(cutS)}; the rest is kept.`, marks),
  ];
}

function describeCuts(log: Log, logIndex: number, allCuts: Cut[], throughDraws: boolean): Finding[] {
  const heldOut = log.exclusions.filter(({ reason }) => reason === HELD_OUT);
  const isHeldOut = ({ cause, startS, endS }: Cut): boolean =>
    cause === 'excluded' && heldOut.some((span) => span.startS < endS && span.endS > startS);
  const cuts = allCuts.filter((cut) => !isHeldOut(cut));
  return [...new Set(cuts.map(({ cause }) => cause))].flatMap((cause) => {
    const marks = cuts.filter((cut) => cut.cause === cause).map(({ startS, endS }) => ({ logIndex, startS, endS }));
    if (cause === 'draw' && totalS(marks) > FLOWING_SHARE * durationS(log)) {
      const message = `Water flowed through the tank for ${formatDuration(totalS(marks))} of ${log.name}.`;
      return [finding('continuous-flow', message, marks)];
    }
    return cause === 'draw' && throughDraws ? [] : cutFinding(log, cause, marks);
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

type Part = { stretch: Stretch & Followed; minutes: Minutes & Followed };
type JoltMarks = Record<Jolt['kind'], FindingMark[]>;

function partsOf(log: Log, logIndex: number, without: FindingMark[], throughDraws: boolean): Part[] {
  const exclusions = [...log.exclusions, ...without.map(({ startS, endS }) => ({ startS, endS, reason: 'disturbed' }))];
  return cutStretches({ ...log, exclusions }, logIndex, throughDraws)
    .stretches.filter(isLongEnough)
    .map((stretch) => ({ stretch, minutes: byMinutes(stretch) }));
}

function markJolts(parts: Part[], probes: Map<string, ProbeQuality>): JoltMarks {
  const marks: JoltMarks = { draw: [], heat: [], loose: [] };
  const fakesK = fakeChangesK(
    parts.map(({ minutes }) => minutes),
    probes,
  );
  for (const { stretch, minutes } of parts) {
    for (const jolt of stretch.powerSource === 'missing' ? [] : findJolts(minutes, fakesK)) {
      const mark = { ...markRows(minutes, jolt), sensorName: jolt.sensorName };
      // The last bin starts before the last row.
      if (jolt.to >= minutes.timeS.length - 1) mark.endS = stretch.timeS[stretch.timeS.length - 1];
      marks[jolt.kind].push(mark);
    }
  }
  return marks;
}

/** After a draw the wall gives its heat back to the cold water. Only a rise of the hottest water takes a heater. */
function warmsTheTop(log: Log, { startS, endS }: FindingMark): boolean {
  const topC = topSensor(log)?.temperatureC ?? [];
  const [from, to] = [startS, endS].map((atS) => rowAtOrAfter(log.timeS, atS));
  const hottestBeforeC = topC.slice(rowAtOrAfter(log.timeS, startS - AFTER_DRAW_S), from + 1);
  return topC[to] - quantile(hottestBeforeC, 1) > UNMETERED_HEAT_K;
}

/** Each of these faults would feign the ones after it. `quiet` holds no draws. */
function findMiswiring(quiet: Minutes[], volumeM3: number, isEveryday: boolean): Finding[] {
  // In use, draws that no probe saw look like flow here and there, so it has to show for most of the time.
  const findFlow = (): Finding[] => {
    const flowing = isEveryday ? quiet.filter((part) => findContinuousFlow(part, volumeM3).length > 0) : quiet;
    const isLasting = sum(flowing.map(durationS)) > LASTING_FLOW_SHARE * sum(quiet.map(durationS));
    return isLasting ? firstFound(flowing, (part) => findContinuousFlow(part, volumeM3)) : [];
  };
  for (const check of [findImplausibleRoom, findSwappedSensors, findSwappedElements]) {
    const found = firstFound(quiet, check);
    if (found.length > 0) return found;
  }
  return findFlow();
}

function screenLog(given: Log, logIndex: number, volumeM3: number, options: ScreeningOptions): Screening {
  const { draws = 'none' } = options;
  const { log: cleaned, probes, findings } = cleanLog(given, logIndex, volumeM3);
  const throughDraws = draws !== 'none';
  const log = throughDraws
    ? {
        ...cleaned,
        flowLMin: cleaned.flowLMin?.map((flow) => Math.max(0, flow || 0)),
        inletC: inletColumn(cleaned, options.inletC),
      }
    : cleaned;
  const { cuts } = cutStretches(log, logIndex);
  const betweenMetered = partsOf(log, logIndex, [], false);
  const jolts = markJolts(betweenMetered, probes);
  const everyJolt = Object.values(jolts).flat();
  const quiet = everyJolt.length > 0 ? partsOf(log, logIndex, everyJolt, false) : betweenMetered;
  const isEveryday = isEverydayUse(log, jolts.draw);
  const isMetered = meterSeesDraws(log, jolts.draw);
  const isFollowed = isEveryday && (draws === 'all' || (throughDraws && isMetered));
  const left: JoltMarks = isFollowed
    ? { draw: [], loose: [], heat: jolts.heat.filter((mark) => warmsTheTop(log, mark)) }
    : jolts;
  findings.push(
    ...describeCuts(log, logIndex, cuts, throughDraws),
    ...cutFinding(log, 'unmetered-draw', left.draw),
    ...cutFinding(log, 'unmetered-heat', left.heat),
    ...cutFinding(log, 'loose-probe', left.loose),
  );
  if (!findings.some(({ severity }) => severity === 'fail')) {
    findings.push(
      ...findMiswiring(
        quiet.map(({ minutes }) => minutes),
        volumeM3,
        isEveryday,
      ),
    );
  }

  const isQuiet = !throughDraws || (!isFollowed && !log.flowLMin);
  const parts = isQuiet ? quiet : partsOf(log, logIndex, Object.values(left).flat(), true);
  const isUnmetered = ({ startS }: SuspectedDraw): boolean =>
    !isMetered || Number.isNaN(given.flowLMin?.[rowAtOrAfter(given.timeS, startS)]);
  const suspectsIn = ({ stretch, minutes }: Part): SuspectedDraw[] =>
    isFollowed && draws === 'all' ? suspectDraws(stretch, minutes, probes).filter(isUnmetered) : [];
  return {
    stretches: parts.map((part) => ({ ...part.stretch, isEveryday, suspects: suspectsIn(part) })),
    minutes: parts.map(({ minutes }) => ({ ...minutes, isEveryday })),
    probes: coarsest([...probes.values()]),
    findings,
  };
}

export function screenLogs(logs: Log[], volumeM3: number, options: ScreeningOptions = {}): Screening {
  const each = logs.flatMap((log, logIndex) =>
    log.timeS.length > 1
      ? [screenLog((options.heatPump ? withCompressor : withoutCompressor)(log), logIndex, volumeM3, options)]
      : [],
  );
  return {
    stretches: each.flatMap(({ stretches }) => stretches),
    minutes: each.flatMap(({ minutes }) => minutes),
    probes: coarsest(each.map(({ probes }) => probes)),
    findings: each.flatMap(({ findings }) => findings),
  };
}

/** The logs as a method sees them. */
export function screenFor(
  { method, volumeM3, inletC }: Pick<FitSettings, 'method' | 'volumeM3' | 'inletC'>,
  logs: Log[],
  heatPump = false,
): Screening {
  return screenLogs(logs, volumeM3, { draws: DRAWS_KEPT_BY[method], inletC, heatPump });
}
