import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { NODE_EQUATIONS } from '../equations.ts';
import { MODEL_KEYS } from '../schema.ts';
import { stateSpaceOf } from './state-space.ts';
import { EULER_NOTE, type Exporter, type Subject, traceTable, USAGE_NOTE } from './subject.ts';
import { comment, hexCode, indented, real, realList } from './text.ts';

export function pythonString(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/gu, (character) => `\\U${hexCode(character.codePointAt(0) ?? 0, 8)}`);
}

export const pythonMatrix = (rows: number[][]): string =>
  `[\n${rows.map((row) => `    [${realList(row)}],\n`).join('')}]`;
const names = (list: string[]): string => `[${list.map(pythonString).join(', ')}]`;
const truth = (value: boolean): string => (value ? 'True' : 'False');

export function pythonMarks({ name, file, deployable }: Omit<Subject, 'model'>): string {
  return `NAME = ${pythonString(name)}\nSIMULATED = ${truth(file.simulated)}\nDEPLOYABLE = ${truth(deployable)}`;
}

function write(subject: Subject): string {
  const { model, heading, file } = subject;
  const { states, inputs, A, B } = stateSpaceOf(model);
  const trace = traceTable(subject);
  const constants = Object.entries(model.parameters).map(([symbol, value]) => `${symbol} = ${real(value)}`);
  const rates = NODE_EQUATIONS[model.key].map(({ volume, heatFlowW }) => `(${heatFlowW}) / (rc*${volume}),`);
  // Python reads an encoding from a comment on the first two lines, so no user text may stand there.
  return `"""A water heater's thermal model. It needs only the standard library; run it to check it."""

${comment('#', [...heading, USAGE_NOTE])}

${pythonMarks(subject)}

rc = ${real(WATER_HEAT_CAPACITY_J_M3_K)}  # J/(m3 K)
${constants.join('\n')}

# Continuous time, without draws: dx/dt = A x + B u.
STATES = ${names(states)}
INPUTS = ${names(inputs)}
A = ${pythonMatrix(A)}
B = ${pythonMatrix(B)}


def rates(x, P_lower=0.0, P_upper=0.0, T_a=${real(file.tank.ambientC)}, T_i=${real(file.tank.inletC)}, flow_L_min=0.0):
    """Each node's warming in K/s."""
    [${states.join(', ')}] = x
    q = flow_L_min / 60000.0
    return [
        ${indented(8, rates)}
    ]


def step(x, dt, *inputs, **named_inputs):
    """${EULER_NOTE}"""
    return [value + dt * rate for value, rate in zip(x, rates(x, *inputs, **named_inputs))]


def simulate(x, dt, rows):
    """The start and the state after each row of (P_lower, P_upper, T_a, T_i, flow_L_min)."""
    states = [list(x)]
    for row in rows:
        states.append(step(states[-1], dt, *row))
    return states


def state_space():
    """The model as a python-control system."""
    import control

    C = [[float(row == column) for column in STATES] for row in STATES]
    return control.ss(A, B, C, 0, states=STATES, inputs=INPUTS, outputs=STATES)


TRACE_STEP_S = ${real(trace.stepS)}
TRACE_INPUTS = ${pythonMatrix(trace.inputs)}
TRACE_STATES = ${pythonMatrix(trace.statesC)}


def trace_error():
    """The largest difference in K from the trajectory that TankFit computed."""
    states = simulate(TRACE_STATES[0], TRACE_STEP_S, TRACE_INPUTS)
    return max(abs(a - b) for ours, theirs in zip(states, TRACE_STATES) for a, b in zip(ours, theirs))


if __name__ == "__main__":
    print("Largest difference from TankFit's trace: %.3g K" % trace_error())
    raise SystemExit(0 if trace_error() < 1e-6 else 1)
`;
}

export const pythonExporter: Exporter = {
  title: 'Python',
  extension: 'py',
  models: MODEL_KEYS,
  tankValues: ['ambientC', 'inletC'],
  write,
};
