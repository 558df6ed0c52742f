// What the library takes and gives. These stand apart from the schemas that check them, so that the published
// declarations need no other package.
import type { FitMethod, FitResult, LayeredFit, Verdict } from '../identify/result.ts';
import type { Finding } from '../log/finding.ts';
import type { Log } from '../log/log.ts';

/** A heater profile's `tank` block. */
export interface Tank {
  volumeL: number;
  /** `volumeL` is the label's figure, and the tank holds about a tenth less. */
  volumeIsLabel?: boolean;
  elementW: number;
  ratedVoltageV?: number;
  supplyVoltageV?: number;
  wiring?: 'independent' | 'interlocked' | 'single-relay';
  simultaneous?: boolean;
  ambientC?: number;
  inletC?: number;
  heightM?: number;
  mixingValve?: boolean;
  limitC?: number;
}

/** A model file's JSON, of which these are the keys that a program most often reads. */
export interface Model {
  format: 'tankfit-model';
  formatVersion: number;
  name: string;
  method: FitMethod;
  simulated: boolean;
  oneNode: FitResult['oneNode'];
  threeNode: FitResult['threeNode'];
  layered?: Pick<LayeredFit, 'parameters' | 'rmseK'>;
}

/** As in `PUT /v1/configuration`. Prices are per kWh. */
export type Tariff = { version?: 1; name?: string; currency?: string } & (
  | {
      kind: 'time-of-use';
      basePricePerKWh: number;
      periods?: {
        pricePerKWh: number;
        start: string;
        end: string;
        weekdays?: number[];
        season?: { from: string; to: string };
      }[];
    }
  | { kind: 'series'; slots: { startS: number; durationS: number; pricePerKWh: number }[]; charges?: object }
);

/** As in `PUT /v1/configuration`. */
export interface Settings {
  mode?: 'auto' | 'three-node' | 'one-node' | 'schedule' | 'thermostat' | 'off';
  band?: { lowC: number; highC: number };
  capC?: number;
  tapC?: number | null;
  reserve?: 'small' | 'usual' | 'large';
  timeZone?: string;
  mixingValve?: boolean;
  dailyUseL?: number;
  hygiene?: {
    enabled?: boolean;
    weekday?: number | null;
    startsAt?: string | null;
    targetC?: number;
    holdMinutes?: number;
    consent?: { by: string; atS: number } | null;
  };
}

export interface Powers {
  lower: number;
  upper: number;
}

/** What the importer cannot guess. Each has a flag of the same meaning on the command line. */
export interface ReadOptions {
  map?: { role: string; column: string; unit?: string }[];
  where?: { column: string; value: string }[];
  ambientC?: number[];
  elementPowerW?: number;
  dateOrder?: string;
  timeZone?: string;
  decimalMark?: string;
  sheet?: string;
  intervalS?: number;
  simulated?: boolean;
}

export interface LogData {
  /** Unbroken stretches of one tank. */
  logs: Log[];
  findings: Finding[];
}

export interface FitOptions {
  data: LogData;
  /** Scored, and never fitted. */
  heldOut?: LogData;
  /** The water that the tank holds, or with `volumeIsLabel` the figure on its label. */
  volumeL: number;
  volumeIsLabel?: boolean;
  method?: FitMethod;
  inletC?: number;
  name?: string;
}

export interface Fit {
  /** What `tankfit fit --json` prints. */
  result: FitResult;
  model: Model;
  /** Whether a controller would take the model. */
  deployable: boolean;
}

export interface CompareOptions {
  models: Model[];
  /** Data that the models were not fitted on is the only fair test. */
  data: LogData;
}

/** One node model's free-running errors. Simple baselines are among the rows. */
export interface ComparisonRow {
  id: string;
  label: string;
  verdict?: Verdict | null;
  outletK: number | null;
  storedKWh: number | null;
}

export interface SimulateOptions {
  model: Model;
  /** One temperature, or any number from the bottom to the top at even heights. */
  startC: number | number[];
  steps: { durationS: number; powerW?: Partial<Powers>; flowLMin?: number; ambientC?: number; inletC?: number }[];
}

export interface Simulation {
  /** The centre of each layer, as the share of the water below it. */
  layerHeights: number[];
  /** At the end of each step. `probesC` is the water at each of the model's probes, by name. */
  steps: { timeS: number; layersC: number[]; probesC: Record<string, number>; outletC: number; hotWaterL: number }[];
}

export interface ExportOptions {
  model: Model;
  /** As `tankfit export --format`. */
  format: string;
  nodes?: 1 | 3;
  diagnostic?: boolean;
}

export interface Export {
  fileName: string;
  text: string;
  caveats: string[];
}

export interface StudyOptions {
  model: Model;
  tariff: Tariff;
  settings?: Pick<Settings, 'band' | 'tapC' | 'reserve' | 'timeZone'>;
  people?: number;
  seed?: number;
  /** With the seven that are not scored. */
  days?: number;
  flowMeter?: boolean;
  /** The first scored day, such as 2026-01-12. */
  date?: string;
}

/** Daily means over the scored days. */
export interface StudyRun {
  controller: string;
  cost: number;
  energyKWh: number;
  savingPercent: number | null;
  coldPercent: number;
  switchings: number;
}

export interface Study {
  simulated: true;
  currency: string;
  runs: StudyRun[];
  baselines: StudyRun[];
  timeSwitchSuffices: boolean;
  notes: string[];
}

export interface ControllerOptions {
  /** Without one, a typical tank of the stated size stands in. */
  model?: Model | null;
  /** What is left out comes from the model, or takes its default. */
  tank?: Partial<Tank>;
  tariff?: Tariff | null;
  settings?: Settings;
  /** Both unless given. */
  elements?: (keyof Powers)[];
}

/** A value that is absent, null or not a finite number counts as not measured. */
export interface ControllerInput {
  /** Unix seconds, 5 to 60 after the last step's. */
  timeS: number;
  temperaturesC: { lower?: number | null; middle?: number | null; upper?: number | null };
  /** Means since the last step. `total` is one meter for the whole heater. */
  powerW?: { lower?: number | null; upper?: number | null; total?: number | null };
  flowLMin?: number | null;
  ambientC?: number | null;
  inletC?: number | null;
}

export interface ControllerNotice {
  code: string;
  severity: 'info' | 'warning' | 'alarm';
  /** The probe or element at fault, by its key in a heater profile's `channels`. */
  channel?: string;
  title: string;
  message: string;
  nextStep: string;
}

export interface ControllerOutput {
  /** After the guard, until the next step. Behind one relay, `lower` is that relay. */
  powerW: Powers;
  /** Litres at 40 °C that could be drawn now, and one standard deviation of that. Both are 0 until a probe is read. */
  hotWaterL: number;
  hotWaterDoubtL: number;
  /** Which law is in control, or `halted`. */
  activity: string;
  notices: ControllerNotice[];
}

export interface Controller {
  step(input: ControllerInput): ControllerOutput;
}
