import { withoutCompressor } from '../../log/compressor-runs.ts';
import type { Finding } from '../../log/finding.ts';
import type { Log } from '../../log/log.ts';
import { LARGEST_COMPRESSOR_W } from '../../log/segments.ts';
import { mean, quantile } from '../../numerics/basics.ts';
import { finding } from '../findings/catalogue.ts';
import { inBothUnits, whenIn } from '../findings/wording.ts';
import { fitRefined } from '../refined/fit-refined.ts';
import type { FitRequest } from '../result.ts';
import { screenFor } from '../screening/screen.ts';
import { gainOf, RIG_PROBES, runsAlone } from './gain.ts';

/** An element that heats only some of the tank seems to gain more than it is given, but not this much. */
const HEAT_PUMP_GAIN = 1.5;
/** A few probes can miss most of a heat pump's gain, so a few hundred watts get their trial from here on. */
const DOUBTFUL_GAIN = 0.8;
/** What a trial's whole interval must lie above. */
const SURE_COP = 1.35;
/** A loop's hot water takes a probe from cold to hot, while the one below it moves by no more than a share of that. */
const FRONT_RISE_K = 15;
const STILL_SHARE = 0.15;

export interface HeaterKindVerdict {
  /** Whether the model gets a heat pump. If not, any compressor's runs are left out. */
  heatPump: boolean;
  /** Not empty where the heater is not of a kind that can be fitted as asked. */
  refusals: Finding[];
}

export const statesHeatPump = ({ statedKind }: Log): boolean => statedKind === 'heat-pump' || statedKind === 'hybrid';

/** The probes from the coldest to the warmest, which is from the bottom up. */
function upwards({ sensors }: Log, from: number, to: number): Float64Array[] {
  return sensors
    .map(({ temperatureC }) => temperatureC.subarray(from, to + 1))
    .filter((valuesC) => Number.isFinite(valuesC[0] + valuesC[valuesC.length - 1]))
    .sort((one, other) => mean(one.filter(Number.isFinite)) - mean(other.filter(Number.isFinite)));
}

/**
 * A condenser warms all the water from its own height up together. Only the lowest probe can lie under it and stay
 * cold, and then for good. A loop fills the tank from the top, and the probes turn hot one after the other.
 */
function fillsFromTop(probesC: Float64Array[]): boolean {
  return probesC.slice(1).some((aboveC, below) => {
    const belowC = probesC[below];
    const passed = aboveC.findIndex((valueC) => valueC - aboveC[0] > FRONT_RISE_K);
    const stayed = passed >= 0 && belowC[passed] - belowC[0] < STILL_SHARE * FRONT_RISE_K;
    const followed =
      aboveC[0] - belowC[0] < FRONT_RISE_K &&
      belowC[belowC.length - 1] - belowC[0] > 0.6 * (quantile(aboveC, 1) - aboveC[0]);
    return stayed && ((below > 0 && probesC.length >= RIG_PROBES) || followed);
  });
}

function findExternalLoop(logs: Log[]): Finding[] {
  for (const [logIndex, log] of logs.entries()) {
    const marks = (log.compressorW ? runsAlone(log, log.compressorW) : [])
      .filter(([from, to]) => fillsFromTop(upwards(log, from, to)))
      .map(([from, to]) => ({ logIndex, startS: log.timeS[from], endS: log.timeS[to] }));
    if (marks.length === 0) continue;
    const message = `This seems to be a heat pump with an external loop: while it runs, the tank turns hot from the top down (${whenIn(log, marks)}). The model covers only a condenser on or in the tank.`;
    return [finding('external-loop', message, marks)];
  }
  return [];
}

/**
 * Whether what is read as a compressor gives well over its electricity. A rig's probes show that directly. A few may
 * all sit in one thin zone and feign any gain, so there a trial fit decides.
 */
function pumpsHeat(logs: Log[], request: FitRequest, leastGain: number): boolean {
  const gain = gainOf(logs, request.volumeM3);
  if (logs.every(({ sensors }) => sensors.length >= RIG_PROBES)) return gain > HEAT_PUMP_GAIN;
  if (gain <= leastGain) return false;
  const settings = { ...request, method: 'refined' } as const;
  const { stretches } = screenFor(settings, logs, true);
  if (!stretches.some(({ sensors }) => sensors.length > 0)) return false;
  return (fitRefined(stretches, settings).heatPump?.intervals.meanCop[0] ?? 0) > SURE_COP;
}

/** The log with one meter's power read as a compressor's, wherever it is small enough for one. */
function asCompressor(log: Log): Log {
  const { powerLowerW, powerUpperW, powerSource, powerSplitInferred } = log;
  const isOneMeter = powerSplitInferred || !powerUpperW.some((watts) => watts > 0);
  if (powerSource !== 'measured' || !isOneMeter || log.compressorW || log.sensors.length < 2)
    return withoutCompressor(log);
  const isModest = (row: number): boolean => powerLowerW[row] + powerUpperW[row] < LARGEST_COMPRESSOR_W;
  const [lowerW, upperW] = [powerLowerW, powerUpperW].map((powerW) =>
    powerW.map((watts, row) => (isModest(row) ? 0 : watts)),
  );
  const compressorW = powerLowerW.map((watts, row) => (isModest(row) ? watts + powerUpperW[row] : 0));
  return { ...log, powerLowerW: lowerW, powerUpperW: upperW, compressorW };
}

function findCompressorAsElement(request: FitRequest): Finding[] {
  const logs = request.logs.map(asCompressor);
  if (!pumpsHeat(logs, request, HEAT_PUMP_GAIN)) return [];
  const loop = findExternalLoop(logs);
  const message = `A tank of ${inBothUnits('volume', request.volumeM3, 0)} gains far more heat than the electricity that goes in. No element does that, so this seems to be a heat pump.`;
  return loop.length > 0 ? loop : [finding('compressor-as-element', message, [])];
}

/** What heats this tank: by the user's word, or by the heat that the probes show. */
export function judgeHeaterKind(request: FitRequest): HeaterKindVerdict {
  const { logs, method } = request;
  if (method === 'label') return { heatPump: false, refusals: [] };
  const metered = logs.filter(({ compressorW, statedKind }) => compressorW && statedKind !== 'elements');
  const heatPump = method === 'refined' && (metered.some(statesHeatPump) || pumpsHeat(metered, request, DOUBTFUL_GAIN));
  return { heatPump, refusals: heatPump ? findExternalLoop(logs) : findCompressorAsElement(request) };
}
