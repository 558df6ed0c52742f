import { UserError } from '../errors.ts';
import type { ElementPowers } from '../heater/heater.ts';
import { requireDeployable } from '../model-file/gate.ts';
import type { ModelFile } from '../model-file/schema.ts';
import { clamp } from '../numerics/basics.ts';
import { PAPER_TANK, paperTankOfVolume } from '../tank/paper-tank.ts';
import {
  type LayeredParameters,
  type OneNodeParameters,
  type ThreeNodeParameters,
  totalLossWPerK,
  totalVolumeM3,
  type ZoneVolumes,
} from '../tank/parameters.ts';
import { USUAL_INLET_C } from '../tank/surroundings.ts';
import { DEFAULT_LIMIT_C, HIGHEST_LIMIT_C, type Wiring } from '../tank/tank-spec.ts';
import { fahrenheitToCelsius } from '../tank/units.ts';

/** The simulated heater, and the models by which it is controlled. */
export interface StudyTank {
  plant: LayeredParameters;
  /** `volumes`: the model had no layered fit, so the plant is a typical one with its volumes and loss. */
  plantFrom: 'paper' | 'layered' | 'volumes' | 'label';
  oneNode: OneNodeParameters | null;
  threeNode: ThreeNodeParameters | null;
  elementW: ElementPowers;
  wiring: Wiring;
  simultaneous: boolean;
  modulating: boolean;
  ambientC: number;
  inletC: number;
  limitC: number;
  mixingValve: boolean;
}

/** The laboratory heater of Buechler, Goldin and Rajagopal, with the parameters that they identified. */
export const PAPER_STUDY_TANK: StudyTank = {
  plant: PAPER_TANK,
  plantFrom: 'paper',
  oneNode: { V: 0.156, U: 1.27 },
  threeNode: { V_l: 0.0415, V_m: 0.0932, V_u: 0.0546, U_l: 1.15, U_m: 0.092, U_u: 0.662, K_ml: 3.59, K_um: 0.703 },
  elementW: { lower: 1130, upper: 1130 },
  wiring: 'independent',
  simultaneous: true,
  modulating: true,
  ambientC: fahrenheitToCelsius(70),
  inletC: fahrenheitToCelsius(68),
  limitC: DEFAULT_LIMIT_C,
  mixingValve: false,
};

/** The same tank as it is sold, with 4.5 kW elements that take turns on relays, and fed from the street. */
export const STOCK_STUDY_TANK: StudyTank = {
  ...PAPER_STUDY_TANK,
  elementW: { lower: 4500, upper: 4500 },
  simultaneous: false,
  modulating: false,
  inletC: USUAL_INLET_C,
};

/** Where the paper's sensors 1, 7 and 8 sit, relative to the elements. */
const SENSOR_ABOVE_ELEMENT = 0.033;
const LOWER_SENSOR_IN_ZONE = 0.38;

function typicalPlant(zones: ZoneVolumes, UA: number): LayeredParameters {
  const { V_l, V_m, V_u } = zones;
  const totalM3 = totalVolumeM3(zones);
  const heights = {
    lower: (LOWER_SENSOR_IN_ZONE * V_l) / totalM3,
    middle: V_l / totalM3 + SENSOR_ABOVE_ELEMENT,
    upper: (V_l + V_m) / totalM3 + SENSOR_ABOVE_ELEMENT,
  };
  const typical = paperTankOfVolume(totalM3);
  const sensors = typical.sensors.map((sensor) =>
    sensor.role === 'tank' ? sensor : { ...sensor, heightFraction: heights[sensor.role] },
  );
  return { ...typical, V_l, V_m, V_u, UA, sensors };
}

function plantFromVolumes({ oneNode, threeNode, tank }: ModelFile): LayeredParameters {
  if (threeNode) return typicalPlant(threeNode.parameters, totalLossWPerK(threeNode.parameters));
  if (!oneNode) throw new UserError('refused', 'This file holds no usable model. Fit the tank again.');
  const heatedM3 = clamp(oneNode.parameters.V, 0.3 * tank.volumeM3, 0.97 * tank.volumeM3);
  const V_u = (heatedM3 * PAPER_TANK.V_u) / (PAPER_TANK.V_m + PAPER_TANK.V_u);
  const zones = { V_l: tank.volumeM3 - heatedM3, V_m: heatedM3 - V_u, V_u };
  return typicalPlant(zones, (oneNode.parameters.U * tank.volumeM3) / heatedM3);
}

/** A fit from fewer than three probes leaves the others where they usually are. */
function withNodeSensors(plant: LayeredParameters): LayeredParameters {
  const missing = typicalPlant(plant, plant.UA).sensors.filter(
    ({ role }) => role !== 'tank' && !plant.sensors.some((sensor) => sensor.role === role),
  );
  return { ...plant, sensors: [...plant.sensors, ...missing] };
}

/** Studies only what a controller would accept. */
export function studyTankOf(modelFile: ModelFile): StudyTank {
  const file = requireDeployable(modelFile);
  const { lowerElementW, upperElementW, wiring, simultaneous, ambientC, inletC, limitC } = file.tank;
  return {
    plant: file.layered ? withNodeSensors(file.layered.parameters) : plantFromVolumes(file),
    plantFrom: file.layered ? 'layered' : 'volumes',
    oneNode: file.oneNode?.parameters ?? null,
    threeNode: file.threeNode?.parameters ?? null,
    elementW: { lower: lowerElementW, upper: upperElementW },
    wiring,
    simultaneous,
    modulating: false,
    ambientC,
    inletC,
    limitC,
    mixingValve: limitC > HIGHEST_LIMIT_C,
  };
}

/** The same tank with a mixing valve, and the higher limit that this allows. */
export const withMixingValve = (tank: StudyTank, limitC: number): StudyTank => ({ ...tank, mixingValve: true, limitC });
