import type { StopReason } from '../../numerics/least-squares.ts';
import type { LayeredParameters, OneNodeParameters, ThreeNodeParameters } from '../../tank/parameters.ts';
import type { BoundableParameter, FittedRun, HeatPumpEstimate, Interval } from '../result.ts';
import type { LayerProfile } from './simulate-layered.ts';

export interface ReducedModel<Parameters, IntervalName extends string> {
  parameters: Parameters;
  intervals: Record<IntervalName, Interval>;
}

/** Why the data cannot determine a model. `message` is a whole sentence. */
export interface Undetermined {
  code: 'too-few-sensors' | 'element-never-ran';
  message: string;
}

export interface LossEstimate {
  UA: number;
  interval: Interval;
  /** Half the interval's width, as a share of `UA`. */
  halfWidth: number;
  /** What is assumed of a tank of this size before any data. */
  prior: { UA: number; interval: Interval };
  /** True where the prior has a large part in the estimate, as after a short rest. */
  leansOnPrior: boolean;
}

export interface ParameterAtBound {
  /** `V_l` is at its bound when the heated water fills the stated volume. */
  name: BoundableParameter | 'V_l';
  side: 'lower' | 'upper';
  /** True where the bound came from the settings. */
  setByUser: boolean;
}

/** One stretch, row for row and in the order of its `sensors`. NaN where a row or sensor was not fitted. */
export interface FittedTrace {
  predictedC: Float64Array[];
  /** Measured less predicted. */
  residualK: Float64Array[];
  profile: LayerProfile;
}

export interface RefinedFit {
  /** Always complete: what the data leaves open rests on priors. Only the two reduced models say what is known. */
  layered: LayeredParameters;
  oneNode: ReducedModel<OneNodeParameters, keyof OneNodeParameters> | null;
  threeNode: ReducedModel<ThreeNodeParameters, keyof ThreeNodeParameters | 'UA'> | null;
  /** Holds the reason for each model that is null. */
  undetermined: { oneNode?: Undetermined; threeNode?: Undetermined };
  loss: LossEstimate;
  heatPump?: HeatPumpEstimate;
  atBounds: ParameterAtBound[];
  correlations: { names: BoundableParameter[]; matrix: number[][] };
  stopReason: StopReason;
  iterations: number;
  /** The layered model's free-running error over every fitted reading. */
  rmseK: number;
  /** The scatter of one reading, rounding included: what `rmseK` would be for a perfect model. */
  noiseK: number;
  /** In the order of `layered.sensors`. */
  sensors: { name: string; rmseK: number; noiseK: number }[];
  /** One for each stretch given. */
  traces: FittedTrace[];
  /** How to replay `traces`. `stretch` counts the stretches given. */
  runs: (Omit<FittedRun, 'log'> & { stretch: number })[];
  /** The hottest water in any of the runs, whether or not a sensor is there. */
  hottestC: number;
  /** The share of the logged time that was fitted. It is under 1 only for very long or much divided logs. */
  fittedShare: number;
}
