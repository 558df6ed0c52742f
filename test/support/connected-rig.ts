import { onTestFinished } from 'vitest';
import { wallClock } from '../../main/system/clock.ts';
import { ControllerRig } from './controller.ts';

/** A running controller with its API, whose outbox keeps the time of `clock`. */
export async function connectedRig(options = {}, clock = wallClock()) {
  const rig = new ControllerRig({ ...options, practice: { startC: 50, ...options.practice } });
  const start = () => rig.start({ patience: { clock } });
  await start();
  onTestFinished(() => rig.stop());
  const client = await rig.serve();
  return {
    ...{ rig, client },
    change: (body) => client.call('changeOutbox', { body }),
    view: () => rig.controller.connections.outbox.view(),
    restart: () => rig.cutPower(60).then(start),
  };
}
