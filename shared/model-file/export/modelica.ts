import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { NODE_EQUATIONS } from '../equations.ts';
import { parameterValues } from '../parameter-values.ts';
import { MODEL_KEYS, MODEL_UNITS } from '../schema.ts';
import { type Exporter, type Subject, USAGE_NOTE } from './subject.ts';
import { comment, indented, real } from './text.ts';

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
  // Tools read a description that starts with <html> as markup, so the user's text never comes first.
  return `${comment('//', [...heading, USAGE_NOTE, usage])}
model ${className} "Water heater: ${name.replace(/["\\]/g, '\\$&')}"
  constant Real rc(unit="J/(m3.K)") = ${real(WATER_HEAT_CAPACITY_J_M3_K)};
  ${indented(2, [...parameters, ...starts])}
  input Real P_lower(unit="W") = 0 "Lower element";
  input Real P_upper(unit="W") = 0 "Upper element";
  input Real T_a = ${real(file.tank.ambientC)} "Ambient, degC";
  input Real T_i = ${real(file.tank.inletC)} "Inlet, degC";
  input Real q(unit="m3/s") = 0 "Draw";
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
