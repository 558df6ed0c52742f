import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { NODE_EQUATIONS } from '../equations.ts';
import { MODEL_KEYS } from '../schema.ts';
import { EULER_NOTE, type Exporter, lossOf, type Subject, traceTable, USAGE_NOTE } from './subject.ts';
import { comment, indented, real, realList } from './text.ts';

/** UTF-8 bytes in octal: a hexadecimal escape would run on into the next character, and `?` can start a trigraph. */
function cString(text: string): string {
  const octal = (byte: string): string => `\\${Number.parseInt(byte, 16).toString(8).padStart(3, '0')}`;
  const escaped = text
    .replace(/["\\?]/g, '\\$&')
    .replace(/[^ -~]/gu, (character) => encodeURIComponent(character).split('%').slice(1).map(octal).join(''));
  return `"${escaped}"`;
}

const macro = (symbol: string): string => `TANKFIT_${symbol.toUpperCase()}`;
const rows = (table: number[][]): string[] => table.map((row) => `{${realList(row)}},`);

function write(subject: Subject): string {
  const { model, name, heading, deployable, file } = subject;
  const equations = NODE_EQUATIONS[model.key];
  const trace = traceTable(subject);
  const constants = Object.entries({ rc: WATER_HEAT_CAPACITY_J_M3_K, ...model.parameters });
  const locals = [
    ...constants.map(([symbol]) => `const double ${symbol} = ${macro(symbol)};`),
    ...equations.map(({ state }, node) => `const double ${state} = x[${node}];`),
  ];
  const updates = equations.map(({ volume, heatFlowW }, node) => `x[${node}] += dt * (${heatFlowW}) / (rc*${volume});`);
  return `${comment('//', [...heading, USAGE_NOTE, 'C99 or C++. It needs no library and no heap.'])}

#ifndef TANKFIT_MODEL_H
#define TANKFIT_MODEL_H

#define TANKFIT_NAME ${cString(name)}
#define TANKFIT_SIMULATED ${Number(file.simulated)}
#define TANKFIT_DEPLOYABLE ${Number(deployable)}
#define TANKFIT_NODES ${equations.length}
#define TANKFIT_STEP_S ${real(trace.stepS)}
${constants.map(([symbol, value]) => `#define ${macro(symbol)} (${real(value)})`).join('\n')}
#define TANKFIT_UA (${real(lossOf(model))})

typedef struct {
  double power_lower_W, power_upper_W, ambient_C, inlet_C, flow_L_min;
} tankfit_inputs;

// ${EULER_NOTE}
static inline void tankfit_step(double x[TANKFIT_NODES], const tankfit_inputs *in, double dt) {
  ${indented(2, locals)}
  const double P_lower = in->power_lower_W, P_upper = in->power_upper_W;
  const double T_a = in->ambient_C, T_i = in->inlet_C, q = in->flow_L_min / 60000.0;
  ${indented(2, updates)}
}

// The largest difference in K from the trajectory that TankFit computed. Call it once on the target:
// expect under 1e-9, or under 1e-3 where a double has only 32 bits.
static inline double tankfit_trace_error(void) {
  static const tankfit_inputs inputs[] = {
    ${indented(4, rows(trace.inputs))}
  };
  static const double states[][TANKFIT_NODES] = {
    ${indented(4, rows(trace.statesC))}
  };
  double x[TANKFIT_NODES], worst = 0.0;
  for (int node = 0; node < TANKFIT_NODES; node++) x[node] = states[0][node];
  for (int row = 0; row < ${trace.inputs.length}; row++) {
    tankfit_step(x, &inputs[row], TANKFIT_STEP_S);
    for (int node = 0; node < TANKFIT_NODES; node++) {
      const double error = x[node] - states[row + 1][node];
      const double size = error < 0.0 ? -error : error;
      if (!(size <= worst)) worst = size;
    }
  }
  return worst;
}

#endif
`;
}

export const cHeaderExporter: Exporter = { title: 'C header', extension: 'h', models: MODEL_KEYS, write };
