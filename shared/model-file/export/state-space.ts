import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { MODEL_KEYS } from '../schema.ts';
import type { ExportedModel, Exporter } from './subject.ts';
import { jsonText } from './text.ts';

export interface StateSpace {
  states: string[];
  inputs: string[];
  A: number[][];
  B: number[][];
}

function perCapacity(rows: number[][], volumesM3: number[]): number[][] {
  return rows.map((row, node) => row.map((entry) => entry / (WATER_HEAT_CAPACITY_J_M3_K * volumesM3[node])));
}

/** Continuous, in seconds, without draws: a draw multiplies flow by temperature and fits no fixed matrix. */
export function stateSpaceOf({ key, parameters }: ExportedModel): StateSpace {
  if (key === 'oneNode') {
    const { V, U } = parameters;
    return { states: ['T'], inputs: ['P', 'T_a'], A: perCapacity([[-U]], [V]), B: perCapacity([[1, U]], [V]) };
  }
  const { V_l, V_m, V_u, U_l, U_m, U_u, K_ml, K_um } = parameters;
  const conductances = [
    [-(U_l + K_ml), K_ml, 0],
    [K_ml, -(U_m + K_ml + K_um), K_um],
    [0, K_um, -(U_u + K_um)],
  ];
  const gains = [
    [0, 0, U_l],
    [1, 0, U_m],
    [0, 1, U_u],
  ];
  return {
    states: ['T_l', 'T_m', 'T_u'],
    inputs: ['P_lower', 'P_upper', 'T_a'],
    A: perCapacity(conductances, [V_l, V_m, V_u]),
    B: perCapacity(gains, [V_l, V_m, V_u]),
  };
}

export const stateSpaceExporter: Exporter = {
  title: 'State space',
  extension: 'state-space.json',
  models: MODEL_KEYS,
  write({ model, name, heading, deployable, file }): string {
    const { states, inputs, A, B } = stateSpaceOf(model);
    return jsonText({
      name,
      notes: [...heading, 'Continuous time: dx/dt = A x + B u. It holds while no water is drawn.'],
      simulated: file.simulated,
      deployable,
      units: { time: 's', temperature: 'degC', power: 'W' },
      states,
      inputs,
      outputs: states,
      A,
      B,
      C: states.map((_, row) => states.map((_, column) => Number(row === column))),
      D: states.map(() => inputs.map(() => 0)),
      parameters: model.parameters,
    });
  },
};
