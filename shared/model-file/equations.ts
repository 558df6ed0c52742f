import type { ModelFile, ModelKey } from './schema.ts';

/** One node's energy balance, spelled so that it is valid in every exported language. */
export interface NodeEquation {
  state: string;
  volume: string;
  heatFlowW: string;
}

export const NODE_EQUATIONS: Record<ModelKey, NodeEquation[]> = {
  oneNode: [{ state: 'T', volume: 'V', heatFlowW: 'U*(T_a - T) + rc*q*(T_i - T) + P_lower + P_upper' }],
  threeNode: [
    { state: 'T_l', volume: 'V_l', heatFlowW: 'U_l*(T_a - T_l) + K_ml*(T_m - T_l) + rc*q*(T_i - T_l)' },
    {
      state: 'T_m',
      volume: 'V_m',
      heatFlowW: 'U_m*(T_a - T_m) + K_ml*(T_l - T_m) + K_um*(T_u - T_m) + rc*q*(T_l - T_m) + P_lower',
    },
    { state: 'T_u', volume: 'V_u', heatFlowW: 'U_u*(T_a - T_u) + K_um*(T_m - T_u) + rc*q*(T_m - T_u) + P_upper' },
  ],
};

const spell = ({ state, volume, heatFlowW }: NodeEquation): string => `rc*${volume}*d${state}/dt = ${heatFlowW}`;

export const EQUATIONS: ModelFile['equations'] = {
  symbols: 'rc = density * specific heat; q = flow in m3/s; T_a = ambient; T_i = inlet; P = element power',
  oneNode: NODE_EQUATIONS.oneNode.map(spell),
  threeNode: NODE_EQUATIONS.threeNode.map(spell),
};
