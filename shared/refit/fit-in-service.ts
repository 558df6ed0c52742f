import { identify } from '../identify/identify.ts';
import type { FitRequest } from '../identify/result.ts';
import type { Log } from '../log/log.ts';
import { createModelFile } from '../model-file/create-model-file.ts';
import { judgeModelFile, requireDeployable } from '../model-file/gate.ts';
import type { ModelFile } from '../model-file/schema.ts';
import { sum } from '../numerics/basics.ts';
import type { Rig } from '../procedure/plans.ts';
import { waterVolumeM3 } from '../tank/tank-spec.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../tank/water.ts';

/** Less heat than would warm the whole tank by this much says little of the zone that took it. */
const TELLING_RISE_K = 3;

export type ServiceFit = { model: ModelFile; refusal: null } | { model: null; refusal: string };

/** Cheap hours may leave the upper element idle for weeks, and its zone then stays as it was last measured. */
function boundsFrom(active: ModelFile | null, logs: Log[], volumeM3: number): FitRequest['bounds'] {
  if (!active?.layered || active.method === 'label') return undefined;
  const upperJ = sum(
    logs.map(({ powerUpperW, timeS }) =>
      sum(timeS.subarray(1).map((endS, row) => powerUpperW[row] * (endS - timeS[row]) || 0)),
    ),
  );
  const { V_u } = active.layered.parameters;
  return upperJ < TELLING_RISE_K * volumeM3 * WATER_HEAT_CAPACITY_J_M3_K ? { V_u: [V_u, V_u] } : undefined;
}

/** The refined fit of a controller's own log, as far as it passes the gate. */
export function fitInService(
  logs: Log[],
  { tank, heater }: Rig,
  nowS: number,
  active: ModelFile | null = null,
): ServiceFit {
  if (logs.length === 0) return { model: null, refusal: 'The log holds no readings of that time.' };
  const request: FitRequest = {
    method: 'refined',
    logs,
    volumeM3: waterVolumeM3(tank),
    volumeFromLabel: tank.volumeIsLabel,
    inletC: tank.inletC,
    bounds: boundsFrom(active, logs, waterVolumeM3(tank)),
  };
  const result = identify(request);
  const file = createModelFile(result, request, { tank, heater, createdAtMs: 1000 * nowS });
  const { deployable, reasons } = judgeModelFile(file);
  if (deployable) return { model: requireDeployable(file), refusal: null };
  return { model: null, refusal: result.findings.find(({ severity }) => severity === 'fail')?.message ?? reasons[0] };
}
