import { NODE_ROLES } from '../log/log.ts';
import { clamp } from '../numerics/basics.ts';
import type { Installation } from '../tank/installation.ts';
import { type LayeredParameters, type LayeredSensor, totalVolumeM3 } from '../tank/parameters.ts';
import { USUAL_INLET_C, USUAL_ROOM_C } from '../tank/surroundings.ts';
import { expectedElementW, type TankSpec, waterVolumeM3 } from '../tank/tank-spec.ts';
import { tankModelOf } from '../tank/two-element-tank.ts';
import { labelParameters } from '../tank/typical-tank.ts';
import { ELEMENTS, type ElementName, type ElementPowers, type HeaterInfo } from './heater.ts';

export type HeaterInstallation = Installation<ElementName>;

/** What a model adds to the installer's statement. */
export interface Knowledge {
  parameters: LayeredParameters;
  /** False for a model from the label. */
  measured: boolean;
  elementW?: ElementPowers;
  inletC?: number;
}

type Fitting = Pick<HeaterInfo, 'elements' | 'nodeSensors' | 'tankSensors'>;

/** Keeps a probe that a fit put at the very edge of its zone on the side that its role states. */
const INSIDE_ZONE = 0.005;

/** A further sensor counts only where a fit has placed it among the others. */
function fittedSensors(parameters: LayeredParameters, { nodeSensors, tankSensors }: Fitting): LayeredSensor[] {
  const totalM3 = totalVolumeM3(parameters);
  const edges = [0, parameters.V_l / totalM3, 1 - parameters.V_u / totalM3, 1];
  const usual = labelParameters(totalM3, parameters).sensors;
  const ofRoles = NODE_ROLES.flatMap((role, zone) => {
    const sensor = [...parameters.sensors, ...usual].find((each) => each.role === role);
    if (!sensor || !nodeSensors.includes(role)) return [];
    const heightFraction = clamp(sensor.heightFraction, edges[zone] + INSIDE_ZONE, edges[zone + 1] - INSIDE_ZONE);
    return [{ ...sensor, name: role, heightFraction }];
  });
  const further = parameters.sensors.filter(
    ({ role, name }) => role === 'tank' && tankSensors.some((sensor) => sensor.name === name),
  );
  return [...ofRoles, ...further].sort((one, other) => one.heightFraction - other.heightFraction);
}

/** Where a heater's named channels become the lists that the core works on. */
export function installationOf(tank: TankSpec, heater: Fitting, knowledge?: Knowledge): HeaterInstallation {
  const parameters = knowledge?.parameters ?? labelParameters(waterVolumeM3(tank));
  const whole = tankModelOf({ ...parameters, sensors: fittedSensors(parameters, heater) });
  const elements = ELEMENTS.filter((element) => heater.elements.includes(element));
  const probes = whole.probes.map(({ plume, ...probe }) => {
    const source = plume ? elements.indexOf(ELEMENTS[plume.source]) : -1;
    return { ...probe, plume: plume && source >= 0 ? { ...plume, source } : undefined };
  });
  const eachAlone = elements.map((name, source) => ({ name, sources: [source] }));
  return {
    model: { ...whole, probes, sources: elements.map((element) => whole.sources[ELEMENTS.indexOf(element)]) },
    measured: knowledge?.measured ?? false,
    ratedW: elements.map((element) => knowledge?.elementW?.[element] ?? expectedElementW(tank)),
    switches: tank.wiring === 'single-relay' ? [{ name: elements[0], sources: [...elements.keys()] }] : eachAlone,
    wiring: tank.wiring,
    mixingValve: tank.mixingValve ?? false,
    limitC: tank.limitC,
    roomC: tank.ambientC ?? USUAL_ROOM_C,
    inletC: tank.inletC ?? knowledge?.inletC ?? USUAL_INLET_C,
  };
}
