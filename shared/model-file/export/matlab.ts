import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { NODE_EQUATIONS } from '../equations.ts';
import { MODEL_KEYS } from '../schema.ts';
import { stateSpaceOf } from './state-space.ts';
import { EULER_NOTE, type Exporter, type Subject, traceTable, USAGE_NOTE } from './subject.ts';
import { comment, indented, real, realList } from './text.ts';

const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
const matrix = (rows: number[][]): string => `[ ...\n${rows.map((row) => `  ${realList(row)}`).join('; ...\n')}]`;

function write(subject: Subject): string {
  const { model, name, heading, deployable, file } = subject;
  const { states, inputs, A, B } = stateSpaceOf(model);
  const trace = traceTable(subject);
  const constants = Object.entries(model.parameters).map(([symbol, value]) => `${symbol} = ${real(value)};`);
  const rates = NODE_EQUATIONS[model.key].map(({ volume, heatFlowW }) => `(${heatFlowW}) / (rc*${volume}); ...`);
  const stateArguments = states.map((_, index) => `x(${index + 1})`).join(', ');
  return `${comment('%', [...heading, USAGE_NOTE, 'A script for MATLAB and Octave. It needs no toolbox.'])}

tank_name = ${quoted(name)};
tank_simulated = ${file.simulated};
tank_deployable = ${deployable};

rc = ${real(WATER_HEAT_CAPACITY_J_M3_K)}; % J/(m3 K)
${constants.join('\n')}

% Continuous time, without draws. With the control toolbox: sys = ss(A, B, C, D).
state_names = {${states.map(quoted).join(', ')}};
input_names = {${inputs.map(quoted).join(', ')}};
A = ${matrix(A)};
B = ${matrix(B)};
C = eye(${states.length});
D = zeros(${states.length}, ${inputs.length});

% Each node's warming in K/s, for a column x and u = [P_lower, P_upper, T_a, T_i, flow_L_min].
tank_balance = @(${states.join(', ')}, P_lower, P_upper, T_a, T_i, q) [ ...
  ${indented(2, rates)}
];
tank_rates = @(x, u) tank_balance(${stateArguments}, u(1), u(2), u(3), u(4), u(5) / 60000);

% ${EULER_NOTE}
tank_step = @(x, u, dt) x(:) + dt * tank_rates(x, u);

% The trajectory that TankFit computed, and this script's largest difference from it.
trace_step_s = ${real(trace.stepS)};
trace_inputs = ${matrix(trace.inputs)};
trace_states = ${matrix(trace.statesC)};
trace_x = trace_states(1, :).';
trace_error_K = 0;
for trace_row = 1:size(trace_inputs, 1)
  trace_x = tank_step(trace_x, trace_inputs(trace_row, :), trace_step_s);
  trace_error_K = max([trace_error_K; abs(trace_x - trace_states(trace_row + 1, :).')]);
end
clear trace_x trace_row
`;
}

export const matlabExporter: Exporter = { title: 'MATLAB and Octave', extension: 'm', models: MODEL_KEYS, write };
