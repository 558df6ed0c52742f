import type { Finding } from '../../log/finding.ts';
import { NODE_ROLES, sensorWithRole } from '../../log/log.ts';
import { quantile, sum } from '../../numerics/basics.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { seesBothZones } from '../probe-outlook.ts';
import type { FitMethod, FitSettings } from '../result.ts';
import { LOWER_ON, type Minutes, phasesOf } from '../screening/minutes.ts';
import { finding } from './catalogue.ts';
import { markOf } from './wording.ts';

/** An element has run once it has given enough heat to warm the whole tank by this much. A wiring check has not. */
export const LEAST_HEATING_K = 0.4;
/** Enough to warm even a large tank by a few kelvin. */
const SURE_HEAT_J = 5e6;

export function heatingK(minutes: Minutes[], column: 'powerLowerW' | 'powerUpperW', volumeM3: number): number {
  return sum(minutes.map((part) => sum(part[column]) * part.binS)) / (volumeM3 * WATER_HEAT_CAPACITY_J_M3_K);
}

/** Where the element is only inferred, heat that no sensor under the upper zone confirms is not the lower one's. */
function lowerIsConfirmed(part: Minutes): boolean {
  const middleC = sensorWithRole(part, 'middle')?.temperatureC;
  if (!part.powerSplitInferred || !middleC) return true;
  // Pulsed heat shows only in the sum of its phases.
  const risesK = phasesOf(part)
    .filter(({ elements }) => elements & LOWER_ON)
    .map(({ from, to }) => middleC[Math.min(to, middleC.length - 1)] - middleC[from] || 0);
  return sum(risesK) > LEAST_HEATING_K * Math.sqrt(risesK.length) || risesK.some((riseK) => riseK > LEAST_HEATING_K);
}

function missingElement(minutes: Minutes[], volumeM3: number): Finding[] {
  const marks = minutes.map(markOf);
  if (minutes.every(({ powerSource }) => powerSource === 'missing')) {
    return [finding('power-missing', 'The log does not say when the elements ran, so no volume can be found.', marks)];
  }
  const upperRan = heatingK(minutes, 'powerUpperW', volumeM3) >= LEAST_HEATING_K;
  if (heatingK(minutes.filter(lowerIsConfirmed), 'powerLowerW', volumeM3) < LEAST_HEATING_K) {
    const subject = upperRan ? 'The lower element never ran' : 'Neither element ran';
    const message = `${subject} in the usable data. Both models need the volume that the lower element heats, so neither can be determined.`;
    return [finding('element-never-ran', message, marks, { severity: 'fail' })];
  }
  if (upperRan) return [];
  const message = 'The upper element never ran, so the heated water cannot be split into the zones of three nodes.';
  const nextStep =
    'Nothing for a single-element cylinder. Otherwise let the upper element heat its zone by 8 K (15 °F).';
  return [finding('element-never-ran', message, marks, { model: 'threeNode', nextStep })];
}

/** A lone probe has no role to go by, so it must show that the heat reached it. */
function hasSensorInHeat({ sensors, elements, powerLowerW, powerUpperW, binS }: Minutes): boolean {
  if (!sensors.some(({ role }) => role !== 'lower')) return false;
  if (sensors.length > 1 || (sum(powerLowerW) + sum(powerUpperW)) * binS < SURE_HEAT_J) return true;
  const heatedC = sensors[0].temperatureC.subarray(elements.findIndex(Boolean), elements.findLastIndex(Boolean) + 1);
  return quantile(heatedC, 1) - quantile(heatedC, 0) > 1;
}

/** The refined fit finds each sensor's height, so any three will do, or two in the heated water. */
function missingSensors(minutes: Minutes[], method: FitMethod): Finding[] {
  const marks = minutes.map(markOf);
  const withHeat = minutes.filter(({ elements }) => elements.some(Boolean));
  const parts = withHeat.length > 0 ? withHeat : minutes;
  if (!parts.some(hasSensorInHeat)) {
    const message = 'No working sensor is in the heated water, so neither model can be determined.';
    return [finding('too-few-sensors', message, marks, { severity: 'fail' })];
  }
  const missingIn = (part: Minutes): string[] => NODE_ROLES.filter((role) => !sensorWithRole(part, role));
  if (
    parts.some((part) =>
      method === 'ols' ? missingIn(part).length === 0 : seesBothZones(part.sensors.map(({ role }) => role)),
    )
  )
    return [];
  const message = `There is no working ${missingIn(parts[0])
    .filter((role) => method === 'ols' || role !== 'lower')
    .join(' or ')} sensor, so the three-node model cannot be determined.`;
  return [finding('too-few-sensors', message, marks, { model: 'threeNode' })];
}

/** A heat pump's fit is of the layered tank, and needs neither element nor a probe in each zone. */
function asRemarkOnNodes(found: Finding): Finding {
  if (found.code !== 'element-never-ran' && !found.model) return found;
  return { ...found, severity: 'info', nextStep: 'Nothing. A heat pump is fitted without the node models.' };
}

export interface Determinable {
  oneNode: boolean;
  threeNode: boolean;
  /** Whether there is anything for the layered fit to work on, if only the loss. */
  layered: boolean;
  /** Why not. */
  findings: Finding[];
}

/** Which models the data can determine at all. */
export function findDeterminable(minutes: Minutes[], { method, volumeM3 }: FitSettings): Determinable {
  if (minutes.length === 0) {
    const message = 'No unbroken stretch of a few minutes is left to fit, so neither model can be determined.';
    return {
      oneNode: false,
      threeNode: false,
      layered: false,
      findings: [finding('undetermined', message, [], { severity: 'fail' })],
    };
  }
  const findings = [...missingElement(minutes, volumeM3), ...missingSensors(minutes, method)];
  const hasHeatPump = minutes.some(({ compressorW }) => compressorW);
  return {
    oneNode: findings.every(({ model }) => model === 'threeNode'),
    threeNode: findings.length === 0,
    layered: findings.every(({ code, severity }) => severity !== 'fail' || code === 'element-never-ran'),
    findings: hasHeatPump ? findings.map(asRemarkOnNodes) : findings,
  };
}
