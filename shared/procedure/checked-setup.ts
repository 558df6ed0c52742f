import { type Notice, notice } from '../notices/notice.ts';
import { expectedElementW, type TankSpec } from '../tank/tank-spec.ts';
import type { Rig } from './plans.ts';
import type { CheckedSetup, WiringCheck } from './vocabulary.ts';

const TANK_FACTS: Record<string, string> = { wiring: 'the kind of wiring', elementW: "the elements' power" };

/** A profile's roles are `upper`, `upperElement`, `upperPower` and so on. */
function subjectOf(key: string): string {
  if (Object.hasOwn(TANK_FACTS, key)) return TANK_FACTS[key];
  if (key.endsWith('Element')) return 'the switches';
  return /power$|^flow$|^contactors$/i.test(key) ? 'the meters' : 'the probes';
}

export const tankSetup = (tank: TankSpec): CheckedSetup => ({
  wiring: tank.wiring,
  elementW: String(Math.round(expectedElementW(tank))),
});

/** All that a wiring check vouches for. */
export const setupOf = ({ tank, heater }: Rig): CheckedSetup => ({ ...heater.assignments, ...tankSetup(tank) });

/** Null while the check is about the heater as it is set up now. */
export function checkOutdated({ setup: checked }: WiringCheck, now: CheckedSetup): Notice | null {
  if (!checked) return notice('wiring-check-outdated', { values: { changes: [] } });
  const changed = Object.keys({ ...checked, ...now }).filter((key) => checked[key] !== now[key]);
  if (changed.length === 0) return null;
  return notice('wiring-check-outdated', { values: { changes: [...new Set(changed.map(subjectOf))] } });
}
