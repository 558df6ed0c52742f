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

export interface ModelFit<Parameters, IntervalName extends string> extends Estimate<Parameters, IntervalName> {
  /** The free-running error of this very model; null where it runs away. */
  rmseK: number | null;
  validationRmseK?: number | null;
  verdict: Verdict;
  findings: Finding[];
}

export type OneNodeFit = ModelFit<OneNodeParameters, keyof OneNodeParameters>;
export type ThreeNodeFit = ModelFit<ThreeNodeParameters, keyof ThreeNodeParameters | 'UA'>;

/** One free run of the layered fit, with what it was given besides the log. */
export interface FittedRun extends TimeSpan {
  /** Counts the fitted logs that have rows, as a model file's `data.logs` does. */
  log: number;
  /** The fitted start of each layer, bottom to top. */
  startC: number[];
}

export interface LayeredFit {
  parameters: LayeredParameters;
  /** Null for a model from the label that has no data to be scored on. */
  rmseK: number | null;
  validationRmseK?: number | null;
  /** The runs that `rmseK` is the error of. */
  runs?: FittedRun[];
  /** What `rmseK` would be for a perfect model. */
  noiseK?: number;
  lossInterval?: Interval;
  correlations?: { names: BoundableParameter[]; matrix: number[][] };
}

/** Plain JSON without NaN: what `tankfit fit --json` prints. A model that the data cannot determine is null. */
export interface FitResult {
  method: FitMethod;
  oneNode: OneNodeFit | null;
  threeNode: ThreeNodeFit | null;
  layered?: LayeredFit;
  /** The parameters that were given, not fitted; absent where there are none. */
  fixed?: BoundableParameter[];
  /** Every finding: those about the data, and those of each model. */
  findings: Finding[];
  /** The spans of the logs that were fitted. */
  stretches?: FindingMark[];
}
