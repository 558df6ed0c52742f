import type { Finding, FindingMark } from '../../log/finding.ts';
import { sensorWithRole } from '../../log/log.ts';
import { formatDuration } from '../../tank/display.ts';
import { HOUR_S } from '../../time.ts';
import { oneNodeSensor, topSensor } from '../node-sensors.ts';
import type { FitMethod, FitSettings } from '../result.ts';
import { type Minutes, markRows, phasesOf, UPPER_ON } from '../screening/minutes.ts';
import type { Screening } from '../screening/screen.ts';
import { finding } from './catalogue.ts';
import { heatingK, LEAST_HEATING_K } from './determinable.ts';
import { inBothUnits, markOf, totalS, whenIn } from './wording.ts';

const STRATIFIED_TOP_K = 4;
const STRATIFIED_BOTTOM_K = 10;

const USUAL_TIME_CONSTANT_S = 100 * HOUR_S;
const LEAST_COOLING_K = 0.6;

const LONGEST_TOP_UP_S = 900;
const SHORTEST_REST_BEFORE_TOP_UP_S = 1800;

function marksWhere(minutes: Minutes[], holds: (elements: number) => boolean): FindingMark[] {
  return minutes.flatMap((part) =>
    phasesOf(part)
      .filter(({ elements }) => holds(elements))
      .map((phase) => markRows(part, phase)),
  );
}

/** Judges each log where it first heats: later on, the test's own heat has layered the tank. */
function stratifiedStart(minutes: Minutes[], method: FitMethod): Finding[] {
  const judged = new Set<number>();
  for (const part of minutes) {
    const first = part.elements.findIndex(Boolean);
    if (first < 0 || judged.has(part.logIndex)) continue;
    judged.add(part.logIndex);
    const [lowerC, middleC, topC] = [sensorWithRole(part, 'lower'), oneNodeSensor(part), topSensor(part)].map(
      (sensor) => sensor?.temperatureC[Math.max(0, first - 1)] ?? Number.NaN,
    );
    const topIsLayered = topC - middleC > STRATIFIED_TOP_K;
    if (!topIsLayered && !(middleC - lowerC > STRATIFIED_BOTTOM_K)) continue;
    const spread = inBothUnits('difference', topC - (topIsLayered ? middleC : lowerC), 0);
    const fact = `The top of the tank was ${spread} warmer than its ${topIsLayered ? 'middle' : 'bottom'} when heating began in ${part.name}.`;
    const marks = [markRows(part, { from: first - 5, to: first + 1 })];
    if (method === 'refined')
      return [finding('stratified-start', `${fact} The volumes are less certain for it.`, marks)];
    const oneNodeHarm = 'One node takes the tank as mixed, so its volume comes out too small and its loss too large.';
    return [
      finding('stratified-start', `${fact} ${oneNodeHarm}`, marks, { severity: 'fail', model: 'oneNode' }),
      finding('stratified-start', `${fact} The three volumes are less certain for it.`, marks, { model: 'threeNode' }),
    ];
  }
  return [];
}

/** Goes by how far a usual tank would have cooled, since the measured fall is the very thing in doubt. */
function restTooShort({ minutes, probes }: Screening): Finding[] {
  let coolingK = 0;
  let hottestExcessK = 0;
  for (const part of minutes) {
    const topC = topSensor(part)?.temperatureC;
    if (!topC || !part.ambientC) continue;
    for (let bin = 0; bin < topC.length - 1; bin++) {
      const excessK = Math.abs(topC[bin] - part.ambientC[bin]) || 0;
      hottestExcessK = Math.max(hottestExcessK, excessK);
      if (part.elements[bin] === 0) coolingK += (excessK * part.binS) / USUAL_TIME_CONSTANT_S;
    }
  }
  const neededK = Math.max(LEAST_COOLING_K, 2 * (probes.stepK + probes.noiseK));
  if (minutes.length === 0 || coolingK >= neededK) return [];
  const rests = marksWhere(minutes, (elements) => elements === 0);
  const message =
    totalS(rests) < 60
      ? 'The data has no rest, so it shows too little change to measure the loss.'
      : `In ${formatDuration(totalS(rests))} without heat there is too little change for these probes to measure the loss.`;
  const moreHours = Math.ceil(((1.5 * neededK - coolingK) * USUAL_TIME_CONSTANT_S) / hottestExcessK / HOUR_S);
  const nextStep = `Rest longer: at least ${moreHours} more ${moreHours === 1 ? 'hour' : 'hours'}, and 12 hours for a good loss.`;
  const marks = rests.length > 0 ? rests : minutes.map(markOf);
  return [finding('rest-too-short', message, marks, moreHours <= 12 ? { nextStep } : {})];
}

/** A short burst long into a rest. Its power is known, so it does the fit no harm. */
function meteredTopUps(minutes: Minutes[]): Finding[] {
  const marks = minutes.flatMap((part) => {
    const lastsS = ({ from, to }: { from: number; to: number }): number => (to - from) * part.binS;
    const rests = phasesOf(part).filter(({ elements }) => elements === 0);
    return rests
      .slice(1)
      .map((rest, index) => ({ from: rests[index].to, to: rest.from, before: rests[index] }))
      .filter((burst) => lastsS(burst) <= LONGEST_TOP_UP_S && lastsS(burst.before) >= SHORTEST_REST_BEFORE_TOP_UP_S)
      .map((burst) => markRows(part, burst));
  });
  const first = minutes.find(({ logIndex }) => logIndex === marks.at(0)?.logIndex);
  if (!first) return [];
  const inFirst = marks.filter(({ logIndex }) => logIndex === first.logIndex);
  const message = `An element ran briefly during the rest, as when a thermostat fires (${whenIn(first, inFirst)}). Its power was logged, so the fit allows for it.`;
  return [finding('thermostat-fired', message, marks, { severity: 'info' })];
}

function upperElementRan(minutes: Minutes[], { method, volumeM3 }: FitSettings): Finding[] {
  if (method !== 'ols' || heatingK(minutes, 'powerUpperW', volumeM3) < LEAST_HEATING_K / 2) return [];
  const message = 'The upper element ran, but the published one-node fit counts the lower element alone.';
  const marks = marksWhere(minutes, (elements) => (elements & UPPER_ON) !== 0);
  return [finding('upper-element-ran', message, marks, { model: 'oneNode' })];
}

/** Where the test departed from what the methods assume. */
export function findTestFaults(screening: Screening, settings: FitSettings): Finding[] {
  const { minutes } = screening;
  const tests = minutes.filter(
    ({ isEveryday, compressorW }) => !(isEveryday || compressorW) || settings.method === 'ols',
  );
  return [
    ...stratifiedStart(tests, settings.method),
    ...upperElementRan(minutes, settings),
    ...(screening.findings.some(({ severity }) => severity === 'fail') ? [] : restTooShort(screening)),
    ...meteredTopUps(tests),
  ];
}
