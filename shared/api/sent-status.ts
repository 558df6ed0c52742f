import { type Activity, type ControllerStatus, controllerStatusSchema } from './controller-views.ts';

/** Clients of release 0.1.0 refuse a status whose `activity` they do not know, so it names the nearest that they do. */
const RELEASED_ACTIVITY: Record<Activity, Activity> = {
  planner: 'three-node',
  'three-node': 'three-node',
  'one-node': 'one-node',
  schedule: 'thermostat',
  boost: 'thermostat',
  away: 'thermostat',
  'live-in': 'thermostat',
  thermostat: 'thermostat',
  hygiene: 'hygiene',
  off: 'off',
  standby: 'standby',
  test: 'test',
  halted: 'halted',
};

/** The status as the API sends it: the exact activity is under `doing`. */
export function asSent(status: ControllerStatus): ControllerStatus & { doing: Activity } {
  return { ...status, activity: RELEASED_ACTIVITY[status.activity], doing: status.activity };
}

/** Takes `asSent` back. A controller of release 0.1.0 sends no `doing`. */
export const sentStatusSchema = controllerStatusSchema
  .extend({ doing: controllerStatusSchema.shape.activity.optional() })
  .transform(({ doing, ...status }): ControllerStatus => ({ ...status, activity: doing ?? status.activity }));
