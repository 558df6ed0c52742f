import type { HeaterInfo } from '../heater/heater.ts';
import type { FitRequest, FitResult } from '../identify/result.ts';
import type { Finding } from '../log/finding.ts';
import { durationS, NODE_ROLES } from '../log/log.ts';
import type { TankSpec } from '../tank/tank-spec.ts';
import { WATER_DENSITY_KG_M3, WATER_SPECIFIC_HEAT_J_KG_K } from '../tank/water.ts';
import { APP_VERSION } from '../version.ts';
import { hashLogs } from './data-hash.ts';
import { coveredRange, describeTank } from './describe-tank.ts';
import { checkParameters } from './gate.ts';
import { parseModelFile } from './parse-model-file.ts';
import { MODEL_FORMAT, MODEL_FORMAT_VERSION, MODEL_KEYS, MODEL_NAMES, MODEL_UNITS, type ModelFile } from './schema.ts';
import { CONTROL_STEP_S, createTrace } from './trace.ts';

export const EQUATIONS: ModelFile['equations'] = {
  symbols: 'rc = density * specific heat; q = flow in m3/s; T_a = ambient; T_i = inlet; P = element power',
  oneNode: ['rc*V*dT/dt = U*(T_a - T) + rc*q*(T_i - T) + P_lower + P_upper'],
  threeNode: [
    'rc*V_l*dT_l/dt = U_l*(T_a - T_l) + K_ml*(T_m - T_l) + rc*q*(T_i - T_l)',
    'rc*V_m*dT_m/dt = U_m*(T_a - T_m) + K_ml*(T_l - T_m) + K_um*(T_u - T_m) + rc*q*(T_l - T_m) + P_lower',
    'rc*V_u*dT_u/dt = U_u*(T_a - T_u) + K_um*(T_m - T_u) + rc*q*(T_m - T_u) + P_upper',
  ],
};

export interface ModelOrigin {
  tank?: TankSpec;
  heater?: Pick<HeaterInfo, 'id' | 'name' | 'simulated'>;
  createdAtMs?: number;
  /** What the user calls the tank; else the heater's name, or the first log's. */
  name?: string;
}

export function createModelFile(result: FitResult, request: FitRequest, origin: ModelOrigin = {}): ModelFile {
  const { logs, volumeM3, volumeFromLabel, stepS, bounds } = request;
  const { heater, createdAtMs } = origin;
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
    validRange: coveredRange(logs),
    method: result.method,
    settings: { volumeM3, volumeFromLabel, ...(stepS ? { stepS } : {}), ...(bounds ? { bounds } : {}) },
    data: {
      hash: hashLogs(logs),
      logs: logs.map((log) => ({ name: log.name, rows: log.timeS.length, durationS: durationS(log) })),
    },
    tank: describeTank(request, origin.tank),
    oneNode: result.oneNode,
    threeNode: result.threeNode,
    ...(result.layered ? { layered: result.layered } : {}),
    findings: result.findings,
    trace: createTrace(result, volumeM3),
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
