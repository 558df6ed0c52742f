import { durationS, type Log, rowAtOrAfter, type TimeSpan, totalPowerW } from '../../log/log.ts';
import { DRAW_FROM_L_MIN, HEATING_FROM_W } from '../../log/segments.ts';
import { quantile } from '../../numerics/basics.ts';
import { HOUR_S } from '../../time.ts';
import { runsWhere } from './rows.ts';

const SHORTEST_USE_S = 6 * HOUR_S;
/** Draws closer together than this count as one. */
const SAME_DRAW_S = 900;
const LEAST_DRAWS = 3;
/** A thermostat that only makes up for the loss is done sooner than this. */
const SHORTEST_REHEAT_S = 900;
const LEAST_REHEATS = 3;
const INLET_READINGS_C = [0.1, 60];
/** Between draws an inlet probe drifts towards the room and the tank, so its coldest readings are the mains. */
const MAINS_RANK = 0.03;

function spansWhere({ timeS }: Log, holds: (row: number) => boolean): TimeSpan[] {
  return runsWhere(timeS.length - 1, holds).map(({ from, to }) => ({ startS: timeS[from], endS: timeS[to] }));
}

/** `spans` are in order. Those with less than `gapS` between them are joined. */
function joined(spans: TimeSpan[], gapS: number): TimeSpan[] {
  const result: TimeSpan[] = [];
  for (const { startS, endS } of spans) {
    const last = result.at(-1);
    if (last && startS - last.endS < gapS) last.endS = Math.max(last.endS, endS);
    else result.push({ startS, endS });
  }
  return result;
}

export const meteredDraws = (log: Log): TimeSpan[] =>
  spansWhere(log, (row) => log.flowLMin !== undefined && log.flowLMin[row] > DRAW_FROM_L_MIN);

/** A test is a heating cycle and a rest, perhaps with a tap opened by mistake. Use is draw after draw, and reheating. */
export function isEverydayUse(log: Log, falls: TimeSpan[]): boolean {
  if (durationS(log) < SHORTEST_USE_S) return false;
  const draws = [...meteredDraws(log), ...falls].sort((one, other) => one.startS - other.startS);
  const heating = spansWhere(log, (row) => totalPowerW(log, row) >= HEATING_FROM_W);
  const reheats = joined(heating, HOUR_S).filter(({ startS, endS }) => endS - startS > SHORTEST_REHEAT_S);
  return joined(draws, SAME_DRAW_S).length >= LEAST_DRAWS || reheats.length >= LEAST_REHEATS;
}

/** A meter that is dead, or on another pipe, misses most of the falls that the probes show. */
export function meterSeesDraws(log: Log, falls: TimeSpan[]): boolean {
  const metered = meteredDraws(log);
  const endsS = metered.map(({ endS }) => endS);
  const missed = falls.filter(({ startS, endS }) => {
    const next = metered.at(rowAtOrAfter(endsS, startS - SAME_DRAW_S));
    return !next || next.startS > endS;
  });
  return metered.length > 0 && missed.length <= joined(metered, SAME_DRAW_S).length / 4;
}

/** The cold water's temperature while it flows: as given, or else from the probe where there is one. */
export function inletColumn(log: Log, givenC: number | undefined): Float64Array | undefined {
  const { timeS, flowLMin } = log;
  if (givenC !== undefined) return new Float64Array(timeS.length).fill(givenC);
  const readC = log.inletC?.map((valueC) =>
    valueC >= INLET_READINGS_C[0] && valueC <= INLET_READINGS_C[1] ? valueC : Number.NaN,
  );
  if (!readC?.some(Number.isFinite)) return undefined;
  const flowingC = readC.map((valueC, row) => (flowLMin && flowLMin[row] > DRAW_FROM_L_MIN ? valueC : Number.NaN));
  let lastC = flowingC.find(Number.isFinite);
  if (lastC !== undefined) {
    for (let row = 0; row < flowingC.length; row++) {
      if (Number.isNaN(flowingC[row])) flowingC[row] = lastC;
      else lastC = flowingC[row];
    }
    return flowingC;
  }
  const rowsPerWeek = Math.ceil((timeS.length * 168 * HOUR_S) / durationS(log));
  for (let from = 0; from < readC.length; from += rowsPerWeek) {
    const weekC = readC.subarray(from, from + rowsPerWeek);
    const mainsC = quantile(weekC, MAINS_RANK);
    weekC.fill(Number.isNaN(mainsC) ? readC[from - 1] : mainsC);
  }
  return readC;
}
