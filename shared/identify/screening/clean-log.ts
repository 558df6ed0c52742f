import type { Finding, FindingMark } from '../../log/finding.ts';
import { type Log, rowAtOrAfter, type SensorSeries } from '../../log/log.ts';
import { DRAW_FROM_L_MIN, HEATING_FROM_W } from '../../log/segments.ts';
import { spanOf } from '../../log/stretches.ts';
import { formatDuration } from '../../tank/display.ts';
import { ROOM_RANGE_C, USUAL_INLET_C, USUAL_ROOM_C } from '../../tank/surroundings.ts';
import { finding } from '../findings/catalogue.ts';
import { inBothUnits, totalS, whenIn } from '../findings/wording.ts';
import { findBadReadings } from './bad-readings.ts';
import { fallenProbeFinder } from './fallen.ts';
import { markRows } from './minutes.ts';
import { bridgeDropouts, idleFloorW, withoutFloor } from './power.ts';
import { type ProbeQuality, probeQuality } from './probe-quality.ts';
import { blankRows, type RowRange } from './rows.ts';
import { findStuckRuns } from './stuck.ts';

const WATER_RANGE_C: [number, number] = [-2, 101];
const AFTER_DRAW_S = 120;
const NOTABLE_FLOOR_W = 5;

export interface CleanLog {
  log: Log;
  /** By sensor name. */
  probes: Map<string, ProbeQuality>;
  findings: Finding[];
}

const isReading = (value: number): boolean => !Number.isNaN(value);

/** A room changes slowly, so its last reading stands in for a missing one. */
function withAmbient(log: Log): Log {
  // A room that is 0 °C throughout may be a cold garage or a dead probe: it is used, but not as a measurement.
  if (log.ambientC?.every((valueC) => valueC === 0)) return { ...log, ambientSource: 'assumed' };
  const givenC = log.ambientC && blankRows(log.ambientC, findBadReadings(log.timeS, log.ambientC, ROOM_RANGE_C));
  let lastC = givenC?.find(isReading);
  if (!givenC || lastC === undefined) {
    return { ...log, ambientC: new Float64Array(log.timeS.length).fill(USUAL_ROOM_C), ambientSource: 'missing' };
  }
  if (!givenC.includes(Number.NaN)) return { ...log, ambientC: givenC };
  const ambientC = givenC.slice();
  for (let row = 0; row < ambientC.length; row++) {
    if (isReading(ambientC[row])) lastC = ambientC[row];
    else ambientC[row] = lastC;
  }
  return { ...log, ambientC };
}

function withCleanPower(log: Log, logIndex: number, findings: Finding[]): Log {
  const columns = [log.powerLowerW, log.powerUpperW];
  const floorsW = columns.map(idleFloorW);
  const floorW = floorsW[0] + floorsW[1];
  if (floorW >= NOTABLE_FLOOR_W) {
    const message = `In ${log.name} the meter shows ${Math.round(floorW)} W with the elements off. That is not counted as heat.`;
    findings.push(finding('idle-power', message, [{ logIndex, ...spanOf(log) }]));
  }
  const [powerLowerW, powerUpperW] = columns.map((powerW, element) =>
    withoutFloor(bridgeDropouts(log.timeS, powerW), floorsW[element]),
  );
  return { ...log, powerLowerW, powerUpperW };
}

/** Blanks what `find` names in each sensor, and drops a sensor that has no reading left. */
function withoutFaults(
  log: Log,
  logIndex: number,
  findings: Finding[],
  find: (sensor: SensorSeries) => RowRange[],
  describe: (sensor: SensorSeries, ranges: RowRange[], marks: FindingMark[]) => string,
): Log {
  const sensors = log.sensors.map((sensor) => {
    const ranges = find(sensor);
    if (ranges.length === 0) return sensor;
    const faults = ranges.filter((range) => !isInDraw(log, range) && !isInPlume(log, sensor, range));
    const marks = faults.map((range) => ({ ...markRows({ ...log, logIndex }, range), sensorName: sensor.name }));
    if (faults.length > 0) findings.push(finding('sensor-fault', describe(sensor, faults, marks), marks));
    return { ...sensor, temperatureC: blankRows(sensor.temperatureC, ranges) };
  });
  return { ...log, sensors: sensors.filter(({ temperatureC }) => temperatureC.some(isReading)) };
}

export function coarsest(probes: ProbeQuality[]): ProbeQuality {
  return probes.reduce(
    (worst, { stepK, noiseK }) => ({ stepK: Math.max(worst.stepK, stepK), noiseK: Math.max(worst.noiseK, noiseK) }),
    { stepK: 0, noiseK: 0 },
  );
}

/** A probe that never moved shows nothing of its grade, and is taken to be like the others at their quietest. */
function judgedBy(name: string, probes: Map<string, ProbeQuality>): ProbeQuality {
  const own = probes.get(name);
  if (own && own.stepK > 0) return own;
  const others = [...probes].flatMap(([other, quality]) => (other === name ? [] : [quality]));
  const worst = coarsest(others);
  return { stepK: worst.stepK, noiseK: Math.min(worst.noiseK, ...others.map(({ noiseK }) => noiseK)) };
}

/** In and just after a draw, a tongue of cold water may lick a probe and pass. That is no fault of the probe. */
function isInDraw({ timeS, flowLMin }: Log, { from, to }: RowRange): boolean {
  const isBrief = timeS[to - 1] - timeS[from] <= AFTER_DRAW_S;
  const before = flowLMin?.subarray(rowAtOrAfter(timeS, timeS[from] - AFTER_DRAW_S), to) ?? [];
  return isBrief && before.some((flow) => flow > DRAW_FROM_L_MIN);
}

/** Cold water that is drawn past a running element takes turns with its plume at the probe above. */
function isInPlume(
  { timeS, sensors, powerLowerW, powerUpperW }: Log,
  own: SensorSeries,
  { from, to }: RowRange,
): boolean {
  const othersC = sensors.filter((sensor) => sensor !== own).map(({ temperatureC }) => temperatureC[from]);
  const readC = own.temperatureC[from];
  const isDip = readC < own.temperatureC[from - 1] && readC > Math.min(USUAL_INLET_C, ...othersC);
  const ownPowerW = { middle: powerLowerW, upper: powerUpperW, lower: undefined, tank: undefined }[own.role];
  const heats = ownPowerW?.subarray(from, to + 1).some((powerW) => powerW >= HEATING_FROM_W) ?? false;
  return isDip && heats && timeS[to - 1] - timeS[from] <= 2 * AFTER_DRAW_S;
}

/** The log with a room temperature, and without bad readings or a meter's idle floor. The given log is not changed. */
export function cleanLog(given: Log, logIndex: number, volumeM3: number): CleanLog {
  const findings: Finding[] = [];
  const despiked = withoutFaults(
    withCleanPower(withAmbient(given), logIndex, findings),
    logIndex,
    findings,
    ({ temperatureC }) => findBadReadings(given.timeS, temperatureC, WATER_RANGE_C),
    ({ name, temperatureC }, ranges, marks) =>
      `${name} gave readings that cannot be the water's, such as ${inBothUnits('temperature', temperatureC[ranges[0].from], 1)} (${whenIn(given, marks)}). They are left out.`,
  );
  const probes = new Map(despiked.sensors.map(({ name, temperatureC }) => [name, probeQuality(temperatureC)]));
  const unstuck = withoutFaults(
    despiked,
    logIndex,
    findings,
    (sensor) => findStuckRuns(despiked, sensor, judgedBy(sensor.name, probes), volumeM3),
    ({ name }, _, marks) =>
      `${name} was stuck at one value for ${formatDuration(totalS(marks))} (${whenIn(given, marks)}). Those readings are left out.`,
  );
  const log = withoutFaults(
    unstuck,
    logIndex,
    findings,
    fallenProbeFinder(unstuck, volumeM3),
    ({ name }, _, marks) =>
      `${name} seems to have come off the tank: it follows the room, not the water (${whenIn(given, marks)}). Those readings are left out.`,
  );
  return { log, probes, findings };
}
