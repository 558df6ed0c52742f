import { celsiusToFahrenheit } from '../../tank/units.ts';
import { WATER_DENSITY_KG_M3, WATER_SPECIFIC_HEAT_J_KG_K } from '../../tank/water.ts';
import { MODEL_KEYS } from '../schema.ts';
import type { Exporter, Subject } from './subject.ts';
import { jsonText, tidy } from './text.ts';

const fahrenheit = (valueC: number): number => tidy(celsiusToFahrenheit(valueC));

function modelEntries({ model: { key, parameters }, file: { tank } }: Subject): Record<string, number> {
  if (key === 'oneNode') return { u_max: tank.lowerElementW, vol_1node: parameters.V, U_1node: parameters.U };
  return {
    u_max_l: tank.lowerElementW,
    u_max_h: tank.upperElementW,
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
  write,
};
