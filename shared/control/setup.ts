import { ELEMENTS, type ElementPowers } from '../heater/heater.ts';
import { installationOf, type Knowledge } from '../heater/installation-of.ts';
import { layeredOf } from '../model-file/layered-of.ts';
import type { ModelFile } from '../model-file/schema.ts';
import type { Rig } from '../procedure/plans.ts';
import type { GuardConfig } from '../safety/config.ts';
import { geometryOf, tankJPerK } from '../tank/installation.ts';
import type { OneNodeParameters, ThreeNodeParameters } from '../tank/parameters.ts';
import type { HourForecast } from './draws/forecast.ts';
import type { Tuning } from './mpc/tuning.ts';
import type { Override } from './override.ts';
import type { PlannerSetup } from './planner/problem.ts';
import type { ControlSettings } from './settings.ts';
import type { Tariff } from './tariff/tariff.ts';

/** A heater and what its model says of it. Keep one for as long as neither changes: the belief is about this very one. */
export interface ControlledTank extends GuardConfig {
  /** The paper's reduced models. Both are null without a model. */
  oneNode: OneNodeParameters | null;
  threeNode: ThreeNodeParameters | null;
}

/** What a live-in test has still to narrow. */
export interface LiveInNeeds {
  zones: boolean;
  loss: boolean;
}

/** What changes only when someone changes it. */
export interface ControlSetup extends ControlledTank {
  tariff: Tariff | null;
  settings: ControlSettings;
  override?: Override | null;
  /** Set while a live-in test runs. */
  liveIn?: LiveInNeeds | null;
  /** `comfort` unless given. */
  tuning?: Tuning;
  /** Replaces the learned forecast. */
  forecast?: (timeS: number) => HourForecast;
  /** Replaces the planner's learned habits. */
  foresee?: PlannerSetup['foresee'];
}

function knowledgeOf(file: ModelFile, heaterId: string): Knowledge {
  const { tank } = file;
  // Another heater's element power says nothing about this one's.
  const powerIsKnown =
    file.heater?.id === heaterId && !tank.assumed.some((key) => key === 'lowerElementW' || key === 'upperElementW');
  return {
    parameters: layeredOf(file),
    measured: file.method !== 'label' && file.layered !== undefined,
    elementW: powerIsKnown ? { lower: tank.lowerElementW, upper: tank.upperElementW } : undefined,
    inletC: tank.assumed.includes('inletC') ? undefined : tank.inletC,
  };
}

export function controlledTank({ tank, heater }: Rig, model: ModelFile | null): ControlledTank {
  return {
    tank,
    heater,
    inService: true,
    installation: installationOf(tank, heater, model ? knowledgeOf(model, heater.id) : undefined),
    oneNode: model?.oneNode?.parameters ?? null,
    threeNode: model?.threeNode?.parameters ?? null,
  };
}

/** An element that the heater lacks has the other's rating, since one switch serves whichever is asked for. */
export function fullPowerW({ installation: { model, ratedW } }: ControlledTank): ElementPowers {
  const [lower, upper] = ELEMENTS.map(
    (name) => ratedW[model.sources.findIndex((source) => source.name === name)] ?? ratedW[0],
  );
  return { lower, upper };
}

/** How long the lowest source takes to warm all the water above it by this much. */
export const heatingTimeS = ({ installation }: ControlledTank, riseK: number): number =>
  (tankJPerK(installation) * (1 - geometryOf(installation)[0].height) * Math.max(0, riseK)) / installation.ratedW[0];

export const hasOneSwitch = ({ installation }: ControlledTank): boolean => installation.switches.length === 1;

/** As the paper defines it, the one node is the water above the lower element. */
export function oneNodeOf({
  oneNode,
  threeNode,
}: Pick<ControlledTank, 'oneNode' | 'threeNode'>): OneNodeParameters | null {
  if (oneNode || !threeNode) return oneNode;
  return { V: threeNode.V_m + threeNode.V_u, U: threeNode.U_m + threeNode.U_u };
}
