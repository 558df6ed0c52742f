import type { Recording } from '../job/job.ts';
import { recordedLogs } from '../job/recorded-logs.ts';
import type { SampleTable } from '../job/samples.ts';
import type { Log } from '../log/log.ts';
import type { Rig } from '../procedure/plans.ts';

/** What a controller's log cannot say about itself. It books a single relay's power to the lower element. */
export const controllerRecording = ({ tank, heater }: Rig, originS: number): Recording => ({
  originEpochMs: 1000 * originS,
  powerSource: heater.metering === 'none' ? 'assumed' : 'measured',
  powerSplitInferred: tank.wiring === 'single-relay' && heater.elements.length > 1,
  unpowered: [],
  tankSensors: [],
});

/** `table` is timed in Unix seconds. */
export function controllerLogs(table: SampleTable, rig: Rig): Log[] {
  const context = { tank: rig.tank, simulated: rig.heater.simulated, test: null };
  return recordedLogs(table, { ...context, recording: controllerRecording(rig, 0) }, "The controller's log");
}
