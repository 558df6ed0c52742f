import { METER_LATE_BY_S } from '../../shared/estimate/switch-response.ts';
import type { ElementName, LeaseTimer } from '../../shared/heater/heater.ts';
import { expiryLimitS, judgeLease, type LeaseTrial, type LeaseVerdict } from '../../shared/procedure/lease-trial.ts';
import { ALL_OFF } from '../../shared/safety/guard.ts';
import { isConfirmedOff } from '../../shared/safety/switches.ts';
import { expectedElementW } from '../../shared/tank/tank-spec.ts';
import { type CheckContext, isStuck, tickUntil } from './check-context.ts';

/** The longer one is for a link that is too slow to time the first. */
const TRIAL_LEASES_S = [3, 20];
const LOOKS_A_LEASE = 12;

/** Closes a switch, repeats the command once, and sends no more: only the device's timer can open it. */
async function watchLease(
  { guarded, clock, signal, onReading }: CheckContext,
  element: ElementName,
  leaseS: number,
  isFixed: boolean,
): Promise<LeaseTrial> {
  const startMs = clock.nowMs();
  const nowS = (): number => (clock.nowMs() - startMs) / 1000;
  const trial: LeaseTrial = { leaseS, commands: [], looks: [] };
  const isUndisturbed = (): boolean => !signal.aborted && guarded.alarms.length === 0;

  const command = async (): Promise<void> => {
    const fromS = nowS();
    const isTaken = await guarded.tryLease(element, expectedElementW(guarded.config.tank), leaseS);
    if (isTaken) trial.commands.push({ fromS, toS: nowS() });
  };
  const hasOpened = (): boolean => trial.looks.some(({ on }) => on) && trial.looks.at(-1)?.on === false;
  const look = async (): Promise<void> => {
    const fromS = nowS();
    const reading = await guarded.observe();
    onReading(reading);
    const on = reading?.protections?.[element] ? null : (reading?.switchedOn[element] ?? null);
    if (on !== null) trial.looks.push({ fromS, toS: nowS(), on });
  };
  const lookUntil = async (endS: number): Promise<void> => {
    while (nowS() < endS && isUndisturbed() && !hasOpened()) {
      await clock.sleep(1000 * Math.min(1, leaseS / LOOKS_A_LEASE), signal);
      await look();
    }
  };

  await command();
  await lookUntil(leaseS / 2);
  if (trial.commands.length === 0 || !isUndisturbed() || !trial.looks.at(-1)?.on) return trial;
  await command();
  await lookUntil(nowS() + expiryLimitS(leaseS));
  if (isFixed && isUndisturbed() && !hasOpened()) {
    // Some watchdogs are fed by reads too. Such a one still ends the heat when TankFit dies, so fall silent.
    await command();
    await clock.sleep(1000 * expiryLimitS(leaseS), signal);
    await look();
  }
  return trial;
}

/** Proves on the device itself that a repeated on-command restarts its timer, and that the timer ends the heat. */
export async function tryLease(
  context: CheckContext,
  element: ElementName,
  { fixedS }: LeaseTimer,
): Promise<LeaseVerdict> {
  const { guarded } = context;
  const isOff = (): boolean => guarded.state.switches.every(isConfirmedOff);
  let verdict: LeaseVerdict = { kind: 'unknown' };
  for (const leaseS of fixedS === undefined ? TRIAL_LEASES_S : [fixedS]) {
    guarded.rearm();
    verdict = judgeLease(await watchLease(context, element, leaseS, fixedS !== undefined));
    await tickUntil(context, ALL_OFF, METER_LATE_BY_S, () => isOff() || isStuck(guarded));
    if (!isOff()) return { kind: 'stuck' };
    if (verdict.kind !== 'unknown' || context.signal.aborted) break;
  }
  return verdict;
}
