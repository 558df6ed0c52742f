import { type ThreeNodeParameters, totalVolumeM3 } from '../../tank/parameters.ts';
import { MODEL_KEYS, type ModelTank } from '../schema.ts';
import type { Exporter, Subject } from './subject.ts';
import { comment, tidy } from './text.ts';

const NODE_COUNT = 12;
const WATER_CONDUCTIVITY_W_M_K = 0.6;
const DEADBAND_K = 5;
const CUT_OUT_C = 82;
const LONGEST_NAME = 60;

/** Fields by their position, from 1. Those left out are blank and take their defaults. */
type Fields = Record<number, [value: string | number, label: string]>;

function idfObject(type: string, fields: Fields): string {
  const count = Math.max(...Object.keys(fields).map(Number));
  const lines = Array.from({ length: count }, (_, index) => {
    const [value, label] = fields[index + 1] ?? ['', ''];
    const cell = `${typeof value === 'number' ? tidy(value) : value}${index + 1 === count ? ';' : ','}`;
    return label ? `  ${cell.padEnd(24)} !- ${label}` : `  ${cell}`;
  });
  return [`${type},`, ...lines].join('\n');
}

/** IDF has no quoting, so a name keeps only characters without a meaning there. */
function idfName(name: string): string {
  const words = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .match(/[A-Za-z0-9][\w.-]*/g);
  return (words?.join(' ') ?? 'Tank').slice(0, LONGEST_NAME).trim();
}

function mixedFields(name: string, { V, U }: Record<'V' | 'U', number>, tank: ModelTank): Fields {
  return {
    1: [name, 'Name'],
    2: [V, 'Tank Volume {m3}'],
    3: [`${name} Setpoint`, 'Setpoint Temperature Schedule Name'],
    4: [DEADBAND_K, 'Deadband Temperature Difference {deltaC}'],
    5: [CUT_OUT_C, 'Maximum Temperature Limit {C}'],
    6: ['Cycle', 'Heater Control Type'],
    7: [tank.lowerElementW, 'Heater Maximum Capacity {W}'],
    11: ['Electricity', 'Heater Fuel Type'],
    12: [1, 'Heater Thermal Efficiency'],
    20: ['Schedule', 'Ambient Temperature Indicator'],
    21: [`${name} Room`, 'Ambient Temperature Schedule Name'],
    24: [U, 'Off Cycle Loss Coefficient to Ambient Temperature {W/K}'],
    25: [1, 'Off Cycle Loss Fraction to Zone'],
    26: [U, 'On Cycle Loss Coefficient to Ambient Temperature {W/K}'],
    27: [1, 'On Cycle Loss Fraction to Zone'],
    30: [`${name} Inlet`, 'Cold Water Supply Temperature Schedule Name'],
  };
}

/** Each zone's loss goes to the equal nodes that it overlaps, top node first, which keeps the total. */
function nodeLosses(model: ThreeNodeParameters): number[] {
  const zones = [
    { fromM3: 0, volumeM3: model.V_u, lossWPerK: model.U_u },
    { fromM3: model.V_u, volumeM3: model.V_m, lossWPerK: model.U_m },
    { fromM3: model.V_u + model.V_m, volumeM3: model.V_l, lossWPerK: model.U_l },
  ];
  const nodeM3 = totalVolumeM3(model) / NODE_COUNT;
  return Array.from({ length: NODE_COUNT }, (_, node) =>
    zones.reduce((total, { fromM3, volumeM3, lossWPerK }) => {
      const overlapM3 = Math.min(fromM3 + volumeM3, (node + 1) * nodeM3) - Math.max(fromM3, node * nodeM3);
      return total + (lossWPerK * Math.max(0, overlapM3)) / volumeM3;
    }, 0),
  );
}

function addedConductivityWMK({ V_l, V_m, V_u, K_ml, K_um }: ThreeNodeParameters, areaM2: number): number {
  const conductivity = (couplingWPerK: number, bothM3: number): number => (couplingWPerK * bothM3) / 2 / areaM2 ** 2;
  const meanWMK = (conductivity(K_ml, V_l + V_m) + conductivity(K_um, V_m + V_u)) / 2;
  return Math.max(0, meanWMK - WATER_CONDUCTIVITY_W_M_K);
}

function stratifiedFields(name: string, model: ThreeNodeParameters, tank: ModelTank): Fields {
  const areaM2 = totalVolumeM3(model) / tank.heightM;
  const losses = nodeLosses(model).map((lossWPerK, node) => [
    54 + node,
    [lossWPerK, `Node ${node + 1} Additional Loss Coefficient {W/K}`],
  ]);
  return {
    1: [name, 'Name'],
    3: [totalVolumeM3(model), 'Tank Volume {m3}'],
    4: [tank.heightM, 'Tank Height {m}'],
    5: ['VerticalCylinder', 'Tank Shape'],
    7: [CUT_OUT_C, 'Maximum Temperature Limit {C}'],
    8: [tank.simultaneous ? 'Simultaneous' : 'MasterSlave', 'Heater Priority Control'],
    9: [`${name} Setpoint`, 'Heater 1 Setpoint Temperature Schedule Name'],
    10: [DEADBAND_K, 'Heater 1 Deadband Temperature Difference {deltaC}'],
    11: [tank.upperElementW, 'Heater 1 Capacity {W}'],
    12: [(model.V_l + model.V_m) / areaM2, 'Heater 1 Height {m}'],
    13: [`${name} Setpoint`, 'Heater 2 Setpoint Temperature Schedule Name'],
    14: [DEADBAND_K, 'Heater 2 Deadband Temperature Difference {deltaC}'],
    15: [tank.lowerElementW, 'Heater 2 Capacity {W}'],
    16: [model.V_l / areaM2, 'Heater 2 Height {m}'],
    17: ['Electricity', 'Heater Fuel Type'],
    18: [1, 'Heater Thermal Efficiency'],
    27: ['Schedule', 'Ambient Temperature Indicator'],
    28: [`${name} Room`, 'Ambient Temperature Schedule Name'],
    31: [0, 'Uniform Skin Loss Coefficient per Unit Area to Ambient Temperature {W/m2-K}'],
    37: [`${name} Inlet`, 'Cold Water Supply Temperature Schedule Name'],
    52: [NODE_COUNT, 'Number of Nodes'],
    53: [addedConductivityWMK(model, areaM2), 'Additional Destratification Conductivity {W/m-K}'],
    ...Object.fromEntries(losses),
  };
}

function write({ model, name, heading, file: { tank } }: Subject): string {
  const id = idfName(name);
  const temperatures = { Setpoint: tank.limitC, Room: tank.ambientC, Inlet: tank.inletC };
  const schedules = Object.entries(temperatures).map(([role, valueC]) =>
    idfObject('Schedule:Constant', { 1: [`${id} ${role}`, 'Name'], 3: [valueC, 'Hourly Value {C}'] }),
  );
  const heater =
    model.key === 'oneNode'
      ? idfObject('WaterHeater:Mixed', mixedFields(id, model.parameters, tank))
      : idfObject('WaterHeater:Stratified', stratifiedFields(id, model.parameters, tank));
  const usage = 'Paste these objects into an IDF file, and add your draws. The deadband and cut-out are usual values.';
  // Simple readers split on the separators before they drop comments.
  const notes = comment('!', [...heading, usage]).replaceAll(';', ',');
  return `${[notes, ...schedules, heater].join('\n\n')}\n`;
}

export const energyPlusExporter: Exporter = {
  title: 'EnergyPlus',
  extension: 'idf',
  models: MODEL_KEYS,
  tankValues: ['lowerElementW', 'upperElementW', 'heightM', 'ambientC', 'inletC', 'limitC'],
  approximations: ({ key }) =>
    key === 'oneNode'
      ? []
      : [
          'EnergyPlus has 12 equal nodes, one conductivity and buoyant mixing. The volume and the total loss are ' +
            'kept; the zone boundaries and the two couplings are not.',
        ],
  write,
};
