import type { HeaterInfo } from '../heater/heater.ts';
import type { FitRequest, FitResult } from '../identify/result.ts';
import type { Finding } from '../log/finding.ts';
import { durationS, NODE_ROLES } from '../log/log.ts';
import type { TankSpec } from '../tank/tank-spec.ts';
import { WATER_DENSITY_KG_M3, WATER_SPECIFIC_HEAT_J_KG_K } from '../tank/water.ts';
import { APP_VERSION } from '../version.ts';
import { hashLogs } from './data-hash.ts';
import { coveredRange, describeTank } from './describe-tank.ts';
import { EQUATIONS } from './equations.ts';
import { checkParameters } from './gate.ts';
import { parseModelFile } from './parse-model-file.ts';
import { MODEL_FORMAT, MODEL_FORMAT_VERSION, MODEL_KEYS, MODEL_NAMES, MODEL_UNITS, type ModelFile } from './schema.ts';
import { CONTROL_STEP_S, createTrace } from './trace.ts';

export interface ModelOrigin {
  tank?: TankSpec;
  heater?: Pick<HeaterInfo, 'id' | 'name' | 'simulated'>;
  createdAtMs?: number;
  /** What the user calls the tank; else the heater's name, or the first log's. */
  name?: string;
}

export function createModelFile(result: FitResult, request: FitRequest, origin: ModelOrigin = {}): ModelFile {
  const { logs, volumeM3, volumeFromLabel, stepS, bounds, inletC } = request;
  const { heater, createdAtMs } = origin;
  // An older controller would run a heat pump's node models as a plain tank's, so its file holds none.
  const { oneNode, threeNode } = result.layered?.parameters.heatPump ? { oneNode: null, threeNode: null } : result;
  const draft: ModelFile = {
    format: MODEL_FORMAT,
    formatVersion: MODEL_FORMAT_VERSION,
    appVersion: APP_VERSION,
    createdAt: createdAtMs === undefined ? null : new Date(createdAtMs).toISOString(),
    name: origin.name || heater?.name || logs.at(0)?.name || 'Tank',
    simulated: Boolean(heater?.simulated) || logs.some((log) => log.simulated),
    heater: heater ? { id: heater.id, name: heater.name } : null,
    units: MODEL_UNITS,
    water: { densityKgM3: WATER_DENSITY_KG_M3, specificHeatJKgK: WATER_SPECIFIC_HEAT_J_KG_K },
    nodeOrder: [...NODE_ROLES],
    equations: EQUATIONS,
    integrator: { method: 'forward-euler', stepS: CONTROL_STEP_S, mixing: 'none' },
    validRange: coveredRange(logs, result.findings),
    method: result.method,
    settings: {
      volumeM3,
      volumeFromLabel,
      ...(stepS ? { stepS } : {}),
      ...(bounds ? { bounds } : {}),
      ...(inletC === undefined ? {} : { inletC }),
    },
    data: {
      hash: hashLogs(logs),
      logs: logs.map((log) => ({ name: log.name, rows: log.timeS.length, durationS: durationS(log) })),
    },
    tank: describeTank(request, origin.tank, result.layered?.parameters.inletC),
    oneNode,
    threeNode,
    ...(result.layered ? { layered: result.layered } : {}),
    ...(result.draws ? { draws: result.draws } : {}),
    ...(result.heatPump ? { heatPump: result.heatPump } : {}),
    findings: result.findings,
    trace: createTrace({ oneNode, threeNode }, volumeM3),
  };
  // Parsing copies the draft and drops what the format does not hold, so the file reads back exactly as made.
  const file = parseModelFile(draft, 'The fitted model');
  failWhatTheGateRefuses(file);
  return file;
}

/** A file must not claim a better verdict than the gate will give it. */
function failWhatTheGateRefuses(file: ModelFile): void {
  for (const key of MODEL_KEYS) {
    const model = file[key];
    if (!model || model.verdict === 'fail') continue;
    const findings = checkParameters(file, key, CONTROL_STEP_S).map(
      ({ code, message }): Finding => ({
        code,
        severity: 'fail',
        message: `In the ${MODEL_NAMES[key]} model, ${message}.`,
        nextStep: 'Check the volume, the element power and the sensors, then fit again.',
      }),
    );
    model.findings.push(...findings);
    file.findings.push(...findings);
    if (model.findings.some(({ severity }) => severity === 'fail')) model.verdict = 'fail';
  }
}
