import { withoutCompressor } from '../../log/compressor-runs.ts';
import type { Exclusion, Log } from '../../log/log.ts';
import { HOUR_S } from '../../time.ts';
import { ErrorTally } from '../free-run.ts';
import { byMinutes, markRows, phasesOf } from '../screening/minutes.ts';
import {
  type FittedModels,
  fitTraces,
  residualsK,
  type StretchTraces,
  TRACED_MODELS,
  type TracedModel,
  wasFittedTo,
} from '../traces.ts';
import { type HeatMap, heatMap } from './heat-map.ts';
import { type HeatPumpView, heatPumpView } from './heat-pump-view.ts';
import {
  hoursAt,
  joinLine,
  type Line,
  type LogPlace,
  labelOf,
  placeLogs,
  type SensorLabel,
  sensorLabels,
} from './timeline.ts';

export interface PhaseSpan {
  kind: 'idle' | 'heating' | 'rest';
  label: string;
  fromH: number;
  toH: number;
}

export interface ModelLines extends SensorLabel {
  simulatedC: Line;
  residualK: Line;
}

/** What the window draws of a job and one of its fits: small enough to send, however long the logs. */
export interface FitView {
  places: LogPlace[];
  /** What the logs themselves leave out, such as a compressor's runs. */
  leftOut: (Exclusion & { logName: string })[];
  /** The raw readings, faults and all. */
  sensors: (SensorLabel & { measuredC: Line })[];
  powerLowerW: Line;
  powerUpperW: Line;
  /** Absent where no compressor ran. */
  compressorW?: Line;
  phases: PhaseSpan[];
  /** Empty for a model that the fit does not have. */
  models: Record<TracedModel, ModelLines[]>;
  /** The error of the layered run that is drawn; null without one. */
  layeredErrorK: number | null;
  /** Where the models' lines come from: the fit's own runs, a start from the first readings, or nowhere. */
  run: 'fitted' | 'restarted' | 'data-gone';
  heatMap: HeatMap;
  heatPump?: HeatPumpView;
}

/** By the sum of the sources that are on. */
const PHASE_LABELS = ['Rest', 'Lower', 'Upper', 'Both', 'Compressor', '+ Lower', '+ Upper', '+ Both'];
const LONGEST_IDLE_S = HOUR_S;
/** Past this the shading is a blur, and the power lines tell the same. */
const MOST_PHASES = 150;

function phaseSpans(log: Log, place: LogPlace, logIndex: number): PhaseSpan[] {
  if (log.timeS.length < 2) return [];
  const minutes = byMinutes({ ...log, logIndex, sensors: [], ambientC: undefined });
  const phases = phasesOf(minutes);
  return phases.map((phase, index) => {
    const { startS, endS } = markRows(minutes, phase);
    const isIdle = index === 0 && phases.length > 1 && endS - startS <= LONGEST_IDLE_S;
    const kind = phase.elements > 0 ? 'heating' : isIdle ? 'idle' : 'rest';
    const label = kind === 'idle' ? 'Idle' : PHASE_LABELS[phase.elements];
    return { kind, label, fromH: hoursAt(place, startS), toH: hoursAt(place, endS) };
  });
}

function modelLines(model: TracedModel, stretches: StretchTraces[], places: LogPlace[]): ModelLines[] {
  return sensorLabels(stretches).flatMap(({ role, label }) => {
    const parts = stretches.flatMap(({ sensors, timeS, logIndex }) => {
      const sensor = sensors.find((candidate) => labelOf(candidate) === label);
      const values = sensor?.simulatedC[model];
      return sensor && values ? [{ place: places[logIndex], timeS, values, measuredC: sensor.temperatureC }] : [];
    });
    if (parts.length === 0) return [];
    const residuals = parts.map((part) => ({ ...part, values: residualsK(part.measuredC, part.values) }));
    return [{ role, label, simulatedC: joinLine(parts), residualK: joinLine(residuals) }];
  });
}

function layeredErrorK(stretches: StretchTraces[]): number | null {
  const tally = new ErrorTally();
  for (const { temperatureC, simulatedC } of stretches.flatMap(({ sensors }) => sensors)) {
    for (const missK of simulatedC.layered ? residualsK(temperatureC, simulatedC.layered) : []) tally.add(missK);
  }
  return tally.rms;
}

type ViewedFit = { models: FittedModels; logs: Log[] | null };

function runOf(fit: ViewedFit | undefined): FitView['run'] {
  if (fit?.logs === null) return 'data-gone';
  if (!fit?.models.layered) return 'fitted';
  return fit.models.layered.runs && wasFittedTo(fit.models, fit.logs) ? 'fitted' : 'restarted';
}

/** `fit.logs` are `logs` as the fit saw them, with its spans left out; null where they are gone. Without a fit, the raw data alone. */
export function fitView(logs: Log[], fit?: ViewedFit): FitView {
  const places = placeLogs(logs);
  const lineOf = (column: (log: Log) => Float64Array | undefined): Line =>
    joinLine(
      logs.flatMap((log, index) => {
        const values = column(log);
        return values ? [{ place: places[index], timeS: log.timeS, values }] : [];
      }),
    );
  const stretches = fit?.logs ? fitTraces(fit.models, fit.logs) : [];
  const [layered, threeNode, oneNode] = TRACED_MODELS.map((model) => modelLines(model, stretches, places));
  const phases = logs.flatMap((log, index) => phaseSpans(log, places[index], index));
  const tank = fit?.logs ? fit.models.layered?.parameters : undefined;
  const asFitted = fit && !fit.models.layered?.parameters.heatPump ? logs.map(withoutCompressor) : logs;
  return {
    places,
    leftOut: asFitted.flatMap(({ name, exclusions }) => exclusions.map((span) => ({ ...span, logName: name }))),
    sensors: sensorLabels(logs).map((sensor) => ({
      ...sensor,
      measuredC: lineOf(
        ({ sensors }) => sensors.find((candidate) => labelOf(candidate) === sensor.label)?.temperatureC,
      ),
    })),
    powerLowerW: lineOf(({ powerLowerW }) => powerLowerW),
    powerUpperW: lineOf(({ powerUpperW }) => powerUpperW),
    compressorW: logs.some(({ compressorW }) => compressorW) ? lineOf(({ compressorW }) => compressorW) : undefined,
    phases: phases.length <= MOST_PHASES ? phases : [],
    models: { layered, threeNode, oneNode },
    layeredErrorK: layeredErrorK(stretches),
    run: runOf(fit),
    heatMap: heatMap(logs, places, stretches, tank),
    heatPump: fit && tank?.heatPump && heatPumpView(stretches, places, tank, fit.models.settings.volumeM3),
  };
}
