import type { Finding, FindingMark } from '../../log/finding.ts';
import type { Log } from '../../log/log.ts';
import { LEAST_MISFIT_K } from '../../model-file/model-checks.ts';
import { MODEL_NAMES, type ModelKey } from '../../model-file/model-keys.ts';
import { freeRunErrorK, type Simulated } from '../free-run.ts';
import { finding } from './catalogue.ts';
import { inBothUnits } from './wording.ts';

/** A sound node model's error is about half of that of no model at all. */
const FAILS_FROM_RATIO = 1.5;
/** Water above the top probe is a few kelvin warmer at most, unless that probe is under an element. */
const UNSEEN_EXCESS_K = 15;
const BOILING_C = 100;

const HEAT_LEAVES = {
  cause: 'Heat leaves the tank unmetered, most likely through a recirculation loop, a leak or draws.',
  nextStep:
    "Stop any recirculation pump, close the outlet valve and test again. Check that the power is this tank's alone.",
};
const HEAT_ARRIVES = {
  cause: 'The tank gets heat that is not logged, as from a heat pump, a solar coil or an unmetered element.',
  nextStep: "Switch any other source of heat off and test again. Check the power's column and its unit.",
};

function unchanged({ sensors }: Log): Simulated {
  return new Map(
    sensors.map(({ name, temperatureC }) => [
      name,
      new Float64Array(temperatureC.length).fill(temperatureC.find(Number.isFinite) ?? Number.NaN),
    ]),
  );
}

function runsHot(grids: Log[], simulate: (grid: Log) => Simulated): boolean {
  let excessK = 0;
  for (const grid of grids) {
    const simulated = simulate(grid);
    for (const { name, temperatureC } of grid.sensors) {
      for (const [row, valueC] of simulated.get(name)?.entries() ?? []) excessK += valueC - temperatureC[row] || 0;
    }
  }
  return excessK > 0;
}

/**
 * A node model is simple by design, and misses a probe by several kelvin on a sound test. It does not explain its
 * data where it is further off than the guess that every probe keeps its first reading.
 */
export function judgeNodeRun(
  model: ModelKey,
  grids: Log[],
  simulate: (grid: Log) => Simulated,
  marks: FindingMark[],
): Finding[] {
  const [errorK, unchangedK] = [freeRunErrorK(grids, simulate), freeRunErrorK(grids, unchanged)];
  if (errorK === null || unchangedK === null || errorK <= Math.max(LEAST_MISFIT_K, unchangedK)) return [];
  const { cause, nextStep } = runsHot(grids, simulate) ? HEAT_LEAVES : HEAT_ARRIVES;
  const message = `The ${MODEL_NAMES[model]} model misses its own data by ${inBothUnits('difference', errorK, 1)}, where no model at all would miss by ${inBothUnits('difference', unchangedK, 1)}. ${cause}`;
  const severity = errorK > FAILS_FROM_RATIO * unchangedK ? 'fail' : 'warn';
  return [finding('poor-fit', message, marks, { model, severity, nextStep })];
}

/** Where heat leaves unmetered, a layered fit can still match the probes by storing that heat where none of them is. */
export function judgeUnseenHeat(hottestLayerC: number, grids: Log[], marks: FindingMark[]): Finding[] {
  const sensors = grids.flatMap((grid) => grid.sensors);
  let hottestReadC = Number.NEGATIVE_INFINITY;
  for (const { temperatureC } of sensors) {
    for (const readC of temperatureC) if (readC > hottestReadC) hottestReadC = readC;
  }
  const seesTop = sensors.some(({ role }) => role === 'upper');
  if (hottestLayerC <= Math.max(hottestReadC + UNSEEN_EXCESS_K, seesTop ? 0 : BOILING_C)) return [];
  const message = `The model misses where the heat went: it matches the probes only with water at ${inBothUnits('temperature', hottestLayerC, 0)}, and none read over ${inBothUnits('temperature', hottestReadC, 0)}. ${HEAT_LEAVES.cause}`;
  return [finding('poor-fit', message, marks, { severity: 'fail', nextStep: HEAT_LEAVES.nextStep })];
}
