import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { NODE_EQUATIONS } from '../equations.ts';
import { parameterValues } from '../parameter-values.ts';
import { MODEL_KEYS, MODEL_UNITS } from '../schema.ts';
import { type Exporter, type Subject, USAGE_NOTE } from './subject.ts';
import { comment, indented, oneLine, real } from './text.ts';

/** Tools read a description that starts with <html> as markup, so the user's text never comes first. */
export const modelicaString = (text: string): string => `"${oneLine(text).replace(/["\\]/g, '\\$&')}"`;

/** A model that is simulated alone, or as an FMU, ignores an input's binding and takes its start value. */
export function modelicaInput(name: string, value: number, meaning: string, unit?: string): string {
  return `input Real ${name}(${unit ? `unit="${unit}", ` : ''}start=${real(value)}) = ${real(value)} "${meaning}";`;
}

function write({ model, name, heading, file }: Subject): string {
  const equations = NODE_EQUATIONS[model.key];
  const className = `Tank${equations.length}`;
  const parameters = parameterValues(file, model.key)
    .filter((row) => row.name in model.parameters)
    .map(
      (row) => `parameter Real ${row.name}(unit="${MODEL_UNITS[row.quantity]}") = ${real(row.value)} "${row.meaning}";`,
    );
  const starts = equations.map(({ state }) => `parameter Real ${state}_start = ${real(file.tank.limitC)} "degC";`);
  const states = equations.map(({ state }) => `output Real ${state}(start=${state}_start, fixed=true) "degC";`);
  const balances = equations.map(({ state, volume, heatFlowW }) => `rc*${volume}*der(${state}) = ${heatFlowW};`);
  const usage = `It needs no library. Drive it by modifying its inputs: ${className} tank(P_lower = 4500).`;
  const inputs = [
    modelicaInput('P_lower', 0, 'Lower element', 'W'),
    modelicaInput('P_upper', 0, 'Upper element', 'W'),
    modelicaInput('T_a', file.tank.ambientC, 'Ambient, degC'),
    modelicaInput('T_i', file.tank.inletC, 'Inlet, degC'),
    modelicaInput('q', 0, 'Draw', 'm3/s'),
  ];
  return `${comment('//', [...heading, USAGE_NOTE, usage])}
model ${className} ${modelicaString(`Water heater: ${name}`)}
  constant Real rc(unit="J/(m3.K)") = ${real(WATER_HEAT_CAPACITY_J_M3_K)};
  ${indented(2, [...parameters, ...starts])}
  ${indented(2, inputs)}
  ${indented(2, states)}
equation
  ${indented(2, balances)}
  annotation(experiment(StopTime=86400));
end ${className};
`;
}

export const modelicaExporter: Exporter = {
  title: 'Modelica',
  extension: 'mo',
  models: MODEL_KEYS,
  tankValues: ['ambientC', 'inletC'],
  write,
};
