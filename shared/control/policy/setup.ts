import type { ElementName, ElementPowers, Reading } from '../../heater/heater.ts';
import { paperTankOfVolume } from '../../tank/paper-tank.ts';
import type { OneNodeParameters, ThreeNodeParameters } from '../../tank/parameters.ts';
import { USUAL_INLET_C, USUAL_ROOM_C } from '../../tank/surroundings.ts';
import { expectedElementW, type TankSpec, waterVolumeM3 } from '../../tank/tank-spec.ts';
import type { HourForecast } from '../draws/forecast.ts';
import type { Tuning } from '../mpc/tuning.ts';
import type { ControlSettings } from '../settings.ts';
import type { Tariff } from '../tariff/tariff.ts';

/** One look at the tank, at a Unix time in seconds. */
export type Observation = Pick<Reading, 'nodesC' | 'powerW' | 'flowLMin' | 'ambientC' | 'inletC'> & { timeS: number };

/** What changes only when someone changes it. */
export interface PolicySetup {
  oneNode: OneNodeParameters | null;
  threeNode: ThreeNodeParameters | null;
  tank: TankSpec;
  /** Each element's real power, where it is known better than from `tank`. */
  elementW?: ElementPowers;
  /** The elements that the heater has; both unless given. */
  elements?: ElementName[];
  modulating: boolean;
  tariff: Tariff | null;
  settings: ControlSettings;
  /** `comfort` unless given. */
  tuning?: Tuning;
  /** Replaces the learned forecast. */
  forecast?: (timeS: number) => HourForecast;
}

export const roomC = ({ ambientC }: Observation, { tank }: PolicySetup): number =>
  ambientC ?? tank.ambientC ?? USUAL_ROOM_C;

/** A probe on the inlet pipe warms up between draws, so a stated temperature comes first. */
export const inletC = (seen: Observation, setup: PolicySetup): number =>
  setup.tank.inletC ?? Math.min(seen.inletC ?? USUAL_INLET_C, roomC(seen, setup));

export function fullPowerW({ elementW, tank }: PolicySetup): ElementPowers {
  return elementW ?? { lower: expectedElementW(tank), upper: expectedElementW(tank) };
}

/** One relay, or one element: either way, all heat is asked for as `lower`. */
export const hasOneSwitch = ({ tank, elements }: PolicySetup): boolean =>
  tank.wiring === 'single-relay' || elements?.includes('upper') === false;

/** The sensor just above an element. */
export const sensorAboveC = ({ nodesC }: Observation, element: ElementName): number | null =>
  element === 'upper' ? nodesC.upper : nodesC.middle;

/** As the paper defines it, the one node is the water above the lower element. */
export function oneNodeOf({
  oneNode,
  threeNode,
}: Pick<PolicySetup, 'oneNode' | 'threeNode'>): OneNodeParameters | null {
  if (oneNode || !threeNode) return oneNode;
  return { V: threeNode.V_m + threeNode.V_u, U: threeNode.U_m + threeNode.U_u };
}

export type Zones = Pick<ThreeNodeParameters, 'V_l' | 'V_m' | 'V_u' | 'U_l' | 'U_m' | 'U_u'>;

/** The model's zones, or those of a typical tank of this size. */
export function zonesOf({ threeNode, tank }: PolicySetup): Zones {
  if (threeNode) return threeNode;
  const { V_l, V_m, V_u, UA } = paperTankOfVolume(waterVolumeM3(tank));
  return { V_l, V_m, V_u, U_l: UA / 3, U_m: UA / 3, U_u: UA / 3 };
}

/** An element's measured power. One meter for both can speak for an element only while the other is off. */
export function measuredW({ powerW }: Observation, element: ElementName, askedW: ElementPowers): number | null {
  return powerW[element] ?? (askedW[element === 'upper' ? 'lower' : 'upper'] === 0 ? powerW.total : null);
}
