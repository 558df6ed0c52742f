import { clamp, mean, sum } from '../../numerics/basics.ts';
import { pointAt, temperatureAt } from '../../tank/layers.ts';
import type { HeatPumpParameters, LayeredParameters } from '../../tank/parameters.ts';
import { heatPumpCop } from '../../tank/tank-model.ts';
import { HEAT_PUMP_SOURCE, LOWER_SOURCE, UPPER_SOURCE } from '../../tank/two-element-tank.ts';
import type { EnergyBalance, HeatPumpEstimate, Interval } from '../result.ts';
import type { Doubt } from './doubt.ts';
import { airVaried } from './heat-pump-unknowns.ts';
import { intervalAround, type Uncertainty, Z_95 } from './intervals.ts';
import type { LayeredProblem } from './layered-problem.ts';
import type { SolvedProblem } from './search.ts';
import { overTime } from './time-grid.ts';

/**
 * Standard deviations of the COP's logarithm, beyond the fit's covariance. `model` and `unmeteredDraws` are set from
 * `npm run bench -- heat-pump`; the others are judgements.
 */
const COP_DOUBT = { model: 0.03, fittedInlet: 0.04, unmeteredDraws: 0.08, labelVolume: 0.04, inferredSplit: 0.02 };
/** A real COP is curved, and the model's is straight. This doubt grows with the distance from the mean water. */
const COP_DOUBT_PER_K = 0.004;
/** Heat rises from a condenser, so its top shows far less than its bottom. */
const SPAN_DOUBT = [0.03, 0.1];
const CURVE_POINTS = 9;
const SPAN_SAMPLES = 8;

/** One step of the compressor's running. `netJ` is its electricity less the standby. */
interface Running {
  netJ: number;
  waterC: number;
  airC: number;
}

function replay(
  { problem, point }: SolvedProblem,
  { span, standbyW }: HeatPumpParameters,
): {
  running: Running[];
  energy: EnergyBalance;
  runningS: number;
} {
  const running: Running[] = [];
  const energy = { durationS: 0, compressorJ: 0, airJ: 0, elementsJ: 0, drawnJ: 0, lostJ: 0, storedJ: 0 };
  let runningS = 0;
  for (const model of problem.models) {
    const { grid } = model.piece;
    const { column } = model.run;
    const before = { ...column.energyJ };
    const powerW = grid.powerW[HEAT_PUMP_SOURCE];
    const spanC: number[] = [];
    model.simulate(point, (_, layersC) => {
      const heightOf = (sample: number): number => span[0] + ((sample + 0.5) * (span[1] - span[0])) / SPAN_SAMPLES;
      spanC.push(
        mean(
          Array.from({ length: SPAN_SAMPLES }, (_, sample) =>
            temperatureAt(layersC, pointAt(column.edges, heightOf(sample))),
          ),
        ),
      );
    });
    powerW.forEach((watts, step) => {
      if (watts === 0) return;
      const stepS = grid.edgesS[step + 1] - grid.edgesS[step];
      const netJ = Math.max(0, watts - standbyW) * stepS;
      running.push({ netJ, waterC: (spanC[step] + spanC[step + 1]) / 2, airC: grid.ambientC[step] });
      runningS += stepS;
    });
    const [heatedJ, drawnJ, lostJ] = (['heated', 'drawn', 'lost'] as const).map(
      (key) => column.energyJ[key] - before[key],
    );
    const elementsJ = overTime(grid, grid.powerW[LOWER_SOURCE]) + overTime(grid, grid.powerW[UPPER_SOURCE]);
    energy.durationS += grid.edgesS[grid.edgesS.length - 1];
    energy.compressorJ += overTime(grid, powerW);
    energy.airJ += heatedJ - elementsJ - overTime(grid, powerW);
    energy.elementsJ += elementsJ;
    energy.drawnJ += drawnJ;
    energy.lostJ += lostJ;
    energy.storedJ += heatedJ - drawnJ - lostJ;
  }
  return { running, energy, runningS };
}

/** The heat is known only as what the water stored, lost and carried off, so a doubt about those is one about the COP. */
function copDoubts(
  { data: { pieces }, settings }: LayeredProblem,
  { compressorJ, airJ, drawnJ, elementsJ }: EnergyBalance,
): number[] {
  const heatJ = compressorJ + airJ;
  // The elements' heat is taken as known, so all of an error in the balance falls to the heat pump.
  const leverage = clamp((heatJ + elementsJ) / heatJ, 1, 10);
  const drawnShare = clamp(drawnJ / (heatJ + elementsJ), 0, 1);
  return [
    COP_DOUBT.model * Math.sqrt(leverage),
    pieces.some(({ isDrawn, grid }) => isDrawn && !grid.inletC) ? COP_DOUBT.fittedInlet * drawnShare * leverage : 0,
    pieces.some(({ suspects }) => suspects.length > 0) ? COP_DOUBT.unmeteredDraws : 0,
    settings.volumeFromLabel ? COP_DOUBT.labelVolume : 0,
    elementsJ > 0 && pieces.some(({ log }) => log.powerSplitInferred) ? COP_DOUBT.inferredSplit : 0,
  ];
}

/** Undefined where the tank has no heat pump, or it never ran in what was fitted. */
export function estimateHeatPump(solved: SolvedProblem, uncertainty: Uncertainty): HeatPumpEstimate | undefined {
  const { problem, point } = solved;
  const { heatPump, UA } = problem.tank.tankAt(point);
  if (!heatPump) return undefined;
  const { running, energy, runningS } = replay(solved, heatPump);
  const netJ = sum(running.map((step) => step.netJ));
  if (!(netJ > 0)) return undefined;
  const [waterC, airC] = (['waterC', 'airC'] as const).map(
    (key) => sum(running.map((step) => step.netJ * step[key])) / netJ,
  );
  const spreadOf = (value: (pump: HeatPumpParameters) => number): number =>
    uncertainty.spreadOf((tank: LayeredParameters) => value(tank.heatPump ?? heatPump));
  const doubts = copDoubts(problem, energy);
  const copInterval = (cop: number, atC: number): Interval => {
    const statistical = spreadOf((pump) => heatPumpCop(pump, atC, airC)) / Math.max(cop, 0.1);
    return intervalAround(
      cop,
      [statistical, COP_DOUBT_PER_K * (atC - waterC), ...doubts].map((spread): Doubt => [spread, spread]),
    );
  };
  const around = (value: (pump: HeatPumpParameters) => number, doubt: number): Interval => {
    const reach = Z_95 * Math.hypot(spreadOf(value), doubt);
    return [value(heatPump) - reach, value(heatPump) + reach];
  };
  const spanInterval = (end: number): Interval => {
    const [low, high] = around(({ span }) => span[end], SPAN_DOUBT[end]);
    return [Math.max(0, low), Math.min(1, high)];
  };
  const coldestC = Math.floor(running.reduce((least, step) => Math.min(least, step.waterC), Infinity));
  const hottestC = Math.ceil(running.reduce((most, step) => Math.max(most, step.waterC), -Infinity));
  const meanCop = 1 + energy.airJ / energy.compressorJ;
  const slopeDoubt = COP_DOUBT_PER_K * heatPump.cop;
  return {
    meanCop,
    UA,
    span: heatPump.span,
    copPerWaterK: heatPump.copPerWaterK,
    ...(airVaried(problem.data) && { copPerAirK: heatPump.copPerAirK }),
    intervals: {
      meanCop: copInterval(meanCop, waterC),
      UA: uncertainty.interval('UA'),
      spanBottom: spanInterval(0),
      spanTop: spanInterval(1),
      copPerWaterK: around(({ copPerWaterK }) => copPerWaterK, slopeDoubt),
      ...(airVaried(problem.data) && { copPerAirK: around(({ copPerAirK }) => copPerAirK, slopeDoubt) }),
    },
    curve: Array.from({ length: CURVE_POINTS }, (_, index) => {
      const atC = coldestC + (index * (hottestC - coldestC)) / (CURVE_POINTS - 1);
      const cop = heatPumpCop(heatPump, atC, airC);
      return { waterC: atC, cop, interval: copInterval(cop, atC) };
    }),
    waterC,
    airC,
    runningW: energy.compressorJ / runningS,
    standbyW: heatPump.standbyW,
    energy,
  };
}
