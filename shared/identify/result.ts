import type { Finding, FindingMark } from '../log/finding.ts';
import type { Log, TimeSpan } from '../log/log.ts';
import type { LayeredParameters, OneNodeParameters, ThreeNodeParameters } from '../tank/parameters.ts';

/** `label` fits nothing: it is a typical tank of the stated size. */
export const FIT_METHODS = ['refined', 'ols', 'label'] as const;
export type FitMethod = (typeof FIT_METHODS)[number];
export type Verdict = 'pass' | 'warn' | 'fail';

/** The published regression's step, in seconds. */
export const STEP_RANGE_S = [1, 7200] as const;

/** A 95% interval, low then high. */
export type Interval = [number, number];

/** What a user may fix (both ends equal) or bound in the refined fit. */
export const BOUNDABLE_PARAMETERS = ['V_m', 'V_u', 'UA', 'axialWPerK', 'topCapShare', 'bottomCapShare'] as const;
export type BoundableParameter = (typeof BOUNDABLE_PARAMETERS)[number];

export const BOUNDED_NAMES: Record<BoundableParameter | 'V_l', string> = {
  V_l: 'the lower volume',
  V_m: 'the middle volume',
  V_u: 'the upper volume',
  UA: 'the total loss',
  axialWPerK: 'the conduction up the tank',
  topCapShare: "the top's share of the loss",
  bottomCapShare: "the bottom's share of the loss",
};

export interface FitSettings {
  method: FitMethod;
  /** The water that the tank holds, or the best guess at it. */
  volumeM3: number;
  /** True where `volumeM3` was worked out from the label, which widens the intervals. */
  volumeFromLabel: boolean;
  /** The published regression's step; 300 s unless given. */
  stepS?: number;
  bounds?: Partial<Record<BoundableParameter, Interval>>;
  /** The cold water. Unless given, it is read from the log or fitted. */
  inletC?: number;
}

export interface FitRequest extends FitSettings {
  /** Separate stretches of one tank, never differenced across. */
  logs: Log[];
  /** Held out: scored, never fitted. */
  validationLogs?: Log[];
  /** What the importer noticed about `logs`. These count in the verdicts. */
  importFindings?: Finding[];
}

export interface Estimate<Parameters, IntervalName extends string> {
  parameters: Parameters;
  intervals: Record<IntervalName, Interval>;
}

export type OneNodeEstimate = Estimate<OneNodeParameters, keyof OneNodeParameters>;
export type ThreeNodeEstimate = Estimate<ThreeNodeParameters, keyof ThreeNodeParameters | 'UA'>;

/** A model's own free-running errors: it is started once for each stretch, and is given no later temperature. */
export interface Score {
  /** Null where the model runs away, or there is no data. */
  rmseK: number | null;
  /** The share of the given rows that `rmseK` covers, from 0 to 1. */
  fittedShare?: number;
  validationRmseK?: number | null;
  validationShare?: number;
}

export interface ModelFit<Parameters, IntervalName extends string> extends Estimate<Parameters, IntervalName>, Score {
  verdict: Verdict;
  findings: Finding[];
}

export type OneNodeFit = ModelFit<OneNodeParameters, keyof OneNodeParameters>;
export type ThreeNodeFit = ModelFit<ThreeNodeParameters, keyof ThreeNodeParameters | 'UA'>;

export interface Draw extends TimeSpan {
  litres: number;
}

/** One free run of the layered fit, with what it was given besides the log. */
export interface FittedRun extends TimeSpan {
  /** Counts the fitted logs that have rows, as a model file's `data.logs` does. */
  log: number;
  /** The fitted start of each layer, bottom to top. */
  startC: number[];
  /** The fitted inlet, where the log has none. */
  inletC?: number;
  /** The estimated draws, where no meter measured them. */
  draws?: Draw[];
}

export interface LayeredFit extends Score {
  parameters: LayeredParameters;
  /** The runs that `rmseK` is the error of. */
  runs?: FittedRun[];
  /** What `rmseK` would be for a perfect model. */
  noiseK?: number;
  lossInterval?: Interval;
  correlations?: { names: BoundableParameter[]; matrix: number[][] };
}

/** Over the fitted data. The first three entered the water, and the last three are where they went. */
export interface EnergyBalance {
  durationS: number;
  /** The compressor's electricity while it ran. */
  compressorJ: number;
  /** The condenser's heat less that electricity. */
  airJ: number;
  elementsJ: number;
  /** Above the inlet's temperature. */
  drawnJ: number;
  lostJ: number;
  storedJ: number;
}

export interface HeatPumpEstimate {
  /** The condenser's heat over the running compressor's electricity, in the fitted data. */
  meanCop: number;
  /** The whole tank's loss, W/K. */
  UA: number;
  /** The condenser's bottom and top, as shares of the water below them. */
  span: [number, number];
  copPerWaterK: number;
  /** Absent where the air hardly varied. */
  copPerAirK?: number;
  intervals: Record<'meanCop' | 'UA' | 'spanBottom' | 'spanTop' | 'copPerWaterK', Interval> & { copPerAirK?: Interval };
  /** Over the water temperatures that the condenser saw, in air of `airC`. */
  curve: { waterC: number; cop: number; interval: Interval }[];
  /** The means while the compressor ran, weighted by its electricity. */
  waterC: number;
  airC: number;
  runningW: number;
  standbyW: number;
  energy: EnergyBalance;
}

export interface HeatPumpFit extends HeatPumpEstimate {
  verdict: Verdict;
}

export interface DailyUse {
  /** Litres a day that left the tank. */
  dailyL: number;
  metered: boolean;
}

/** Plain JSON without NaN: what `tankfit fit --json` prints. A model that the data cannot determine is null. */
export interface FitResult {
  method: FitMethod;
  oneNode: OneNodeFit | null;
  threeNode: ThreeNodeFit | null;
  layered?: LayeredFit;
  /** Absent where draws were cut out, not followed. */
  draws?: DailyUse;
  /** Absent without a heat pump. With one, no model of the fit may go to a controller. */
  heatPump?: HeatPumpFit;
  /** The parameters that were given, not fitted; absent where there are none. */
  fixed?: BoundableParameter[];
  /** Every finding: those about the data, and those of each model. */
  findings: Finding[];
  /** The spans of the logs that were fitted. */
  stretches?: FindingMark[];
}
