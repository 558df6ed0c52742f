import type { Finding } from '../../log/finding.ts';
import { type SensorSeries, sensorWithRole } from '../../log/log.ts';
import { finding } from '../findings/catalogue.ts';
import { inBothUnits } from '../findings/wording.ts';
import { COMPRESSOR_ON, LOWER_ON, type Minutes, markRows, type Phase, phasesOf, UPPER_ON } from './minutes.ts';
import { runsWhere } from './rows.ts';

/** More than two probes' offsets, and for longer than a plume takes to rise. */
const INVERSION_K = 3;
/** A probe in the plume of a running element or condenser reads warmer than the water above it. */
const INVERSION_IN_PLUME_K = 15;
const INVERSION_S = 900;
const CLEAR_RISE_K = 3;

interface Response {
  phase: Phase;
  middleK: number;
  upperK: number;
}

/** How the two heated zones rose while one element ran alone. */
function responsesTo(minutes: Minutes, elements: number): Response[] {
  const [middle, upper] = [sensorWithRole(minutes, 'middle'), sensorWithRole(minutes, 'upper')];
  if (!middle || !upper) return [];
  const riseK = ({ temperatureC }: SensorSeries, { from, to }: Phase): number =>
    temperatureC[to - 1] - temperatureC[from];
  return phasesOf(minutes)
    .filter((phase) => phase.elements === elements)
    .map((phase) => ({ phase, middleK: riseK(middle, phase), upperK: riseK(upper, phase) }));
}

const warmsTopAlone = ({ middleK, upperK }: Response): boolean => upperK > CLEAR_RISE_K && middleK < 0.2 * upperK;

/** Pairs of sensors, the lower one first. */
function orderedPairs(minutes: Minutes): [SensorSeries, SensorSeries][] {
  const [lower, middle, upper] = (['lower', 'middle', 'upper'] as const).map((role) => sensorWithRole(minutes, role));
  const further = minutes.sensors.filter(({ role }) => role === 'tank');
  const upperIsProven = responsesTo(minutes, UPPER_ON).some(warmsTopAlone);
  const pairs = [
    [lower, upper],
    [lower, middle],
    upperIsProven ? [] : [middle, upper],
    ...further.slice(1).map((sensor, index) => [further[index], sensor]),
  ];
  return pairs.flatMap(([below, above]): [SensorSeries, SensorSeries][] => (below && above ? [[below, above]] : []));
}

/** Warm water rises, so a sensor that stays warmer than one above it is not where it is said to be. */
export function findSwappedSensors(minutes: Minutes): Finding[] {
  for (const [below, above] of orderedPairs(minutes)) {
    const excessK = (bin: number): number => below.temperatureC[bin] - above.temperatureC[bin];
    const plumes = { lower: 0, middle: LOWER_ON, upper: UPPER_ON, tank: LOWER_ON + UPPER_ON }[below.role];
    const isInverted = (bin: number): boolean =>
      excessK(bin) > (minutes.elements[bin] & (plumes + COMPRESSOR_ON) ? INVERSION_IN_PLUME_K : INVERSION_K);
    const run = runsWhere(minutes.timeS.length, isInverted).find(
      ({ from, to }) => (to - from) * minutes.binS >= INVERSION_S,
    );
    if (!run) continue;
    const excess = inBothUnits('difference', excessK((run.from + run.to) >> 1), 0);
    const message = `${below.name} reads ${excess} warmer than ${above.name}, which should be above it. Warm water rises, so the two seem to be swapped.`;
    return [finding('sensors-swapped', message, [{ ...markRows(minutes, run), sensorName: below.name }])];
  }
  return [];
}

export function findSwappedElements(minutes: Minutes): Finding[] {
  const wrongZone = responsesTo(minutes, LOWER_ON).find(warmsTopAlone);
  const confirmed = responsesTo(minutes, UPPER_ON).some(
    ({ middleK, upperK }) => middleK > CLEAR_RISE_K && middleK > 0.7 * upperK,
  );
  if (!wrongZone || !confirmed) return [];
  const message =
    'The lower element warms only the top of the tank, and the upper element warms the middle. The two seem to be swapped.';
  return [finding('elements-swapped', message, [markRows(minutes, wrongZone.phase)])];
}
