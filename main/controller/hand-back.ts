import { messageOf, UserError } from '../../shared/errors.ts';
import { handBackFault, handBackFaultText, isRelayStuck } from '../../shared/procedure/hand-back.ts';
import type { TankSpec } from '../../shared/tank/tank-spec.ts';
import type { Takeover } from '../station/takeover.ts';
import type { ControlLog } from './storage/control-log.ts';

/** A controller's last act on its heater. It is logged, and rejects where the heater does not answer or a relay is stuck. */
export async function handBackAtStop(takeover: Takeover, tank: TankSpec, log: ControlLog): Promise<void> {
  const outcome = await takeover.handBack(tank).catch((error: unknown) => {
    const message = `The heater could not be handed back, so it may be off. Start the controller again once it answers, or switch it on by hand. ${messageOf(error)}`;
    log.note('hand-back-failed', message);
    throw new UserError('unreachable', message, { cause: error });
  });
  if (!outcome) return;
  const fault = handBackFault(outcome);
  const caveat = fault ? handBackFaultText(fault) : '';
  if (isRelayStuck(outcome)) {
    log.note('hand-back-failed', caveat);
    throw new UserError('refused', caveat);
  }
  log.note('handed-back', `The heater was handed back. ${caveat}`.trim());
}
