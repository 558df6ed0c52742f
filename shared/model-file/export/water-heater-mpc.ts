import { celsiusToFahrenheit } from '../../tank/units.ts';
import { WATER_DENSITY_KG_M3, WATER_SPECIFIC_HEAT_J_KG_K } from '../../tank/water.ts';
import { MODEL_KEYS, type ModelKey, type ModelTank } from '../schema.ts';
import type { Exporter, Subject } from './subject.ts';
import { jsonText, tidy } from './text.ts';

const fahrenheit = (valueC: number): number => tidy(celsiusToFahrenheit(valueC));

/** Its simulator picks the keys that it reads by one of these in the file's name. */
const NAME_MARKS: Record<ModelKey, string> = { oneNode: '1node', threeNode: '3node' };

/** `u_max_h` bounds the sum of both elements as well as the upper one. */
const jointLimitW = ({ simultaneous, lowerElementW, upperElementW }: ModelTank): number =>
  simultaneous ? lowerElementW + upperElementW : Math.max(lowerElementW, upperElementW);

function advice({ model: { key }, file: { tank } }: Subject): string[] {
  const notes = [
    `Keep "${NAME_MARKS[key]}" in the file's name: water_heater_mpc picks its keys by it.`,
    'water_heater_mpc takes a draw as the heat that it removes, in W, where TankFit takes its flow.',
  ];
  if (key === 'oneNode' || jointLimitW(tank) === tank.upperElementW) return notes;
  const limit = `u_max_h caps both elements together, so it is ${jointLimitW(tank)} W`;
  return [...notes, `${limit}. A plan may then ask more of the upper element than its ${tank.upperElementW} W.`];
}

function modelEntries({ model: { key, parameters }, file: { tank } }: Subject): Record<string, number> {
  if (key === 'oneNode') return { u_max: tank.lowerElementW, vol_1node: parameters.V, U_1node: parameters.U };
  return {
    u_max_l: tank.lowerElementW,
    u_max_h: jointLimitW(tank),
    vol_l_3node: parameters.V_l,
    vol_m_3node: parameters.V_m,
    vol_h_3node: parameters.V_u,
    U_l_3node: parameters.U_l,
    U_m_3node: parameters.U_m,
    U_h_3node: parameters.U_u,
    D_lm: parameters.K_ml,
    D_mh: parameters.K_um,
  };
}

/** Numbers and strings only: it is read as a Python literal, which has no `true` or `null`. */
function write(subject: Subject): string {
  const { tank } = subject.file;
  return jsonText({
    _notes: subject.heading.join(' '),
    x_ref_low_f: fahrenheit(tank.comfortC),
    x_ref_high_f: fahrenheit(tank.limitC),
    T_in_f: fahrenheit(tank.inletC),
    T_amb_f: fahrenheit(tank.ambientC),
    u_min: 0,
    ...modelEntries(subject),
    rho: WATER_DENSITY_KG_M3,
    cp: WATER_SPECIFIC_HEAT_J_KG_K,
    integrator: 'euler',
  });
}

export const waterHeaterMpcExporter: Exporter = {
  title: 'water_heater_mpc',
  extension: 'txt',
  models: MODEL_KEYS,
  tankValues: ['lowerElementW', 'upperElementW', 'ambientC', 'inletC', 'comfortC', 'limitC'],
  advice,
  fileStem: (stem, key) => `${stem.replace(/([13])node/g, '$1_node')}_${NAME_MARKS[key]}`,
  write,
};
