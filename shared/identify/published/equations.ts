import { type Log, NODE_ROLES, sensorWithRole } from '../../log/log.ts';
import { WATER_HEAT_CAPACITY_J_M3_K as CAPACITY } from '../../tank/water.ts';
import { oneNodeSensor } from '../node-sensors.ts';
import type { Equations } from './regression.ts';

/** The paper's energy balance of the tank over each step, linear in V and U. */
export function oneNodeEquations(grids: Log[], stepS: number): Equations {
  return (visit) => {
    const row = new Float64Array(3);
    for (const grid of grids) {
      const tankC = oneNodeSensor(grid)?.temperatureC;
      if (!tankC || !grid.ambientC) continue;
      for (let step = 0; step < tankC.length - 1; step++) {
        row[0] = CAPACITY * (tankC[step + 1] - tankC[step]);
        row[1] = stepS * (tankC[step] - grid.ambientC[step]);
        row[2] = stepS * grid.powerLowerW[step];
        visit(row);
      }
    }
  };
}

export const THREE_NODE_UNKNOWNS = ['U_l', 'U_m', 'U_u', 'K_ml', 'K_um', 'V_m', 'V_u'] as const;
const [U_L, U_M, U_U, K_ML, K_UM, V_M, V_U, TARGET] = [0, 1, 2, 3, 4, 5, 6, 7];

/** The paper's three balances a step. The lower volume is what the other two leave of `volumeM3`. */
export function threeNodeEquations(grids: Log[], stepS: number, volumeM3: number): Equations {
  return (visit) => {
    const [upper, middle, lower] = NODE_ROLES.map(() => new Float64Array(TARGET + 1));
    for (const grid of grids) {
      const [lowerC, middleC, upperC] = NODE_ROLES.map((role) => sensorWithRole(grid, role)?.temperatureC);
      if (!lowerC || !middleC || !upperC || !grid.ambientC) continue;
      for (let step = 0; step < lowerC.length - 1; step++) {
        const ambientC = grid.ambientC[step];
        upper[U_U] = stepS * (upperC[step] - ambientC);
        upper[K_UM] = stepS * (upperC[step] - middleC[step]);
        upper[V_U] = CAPACITY * (upperC[step + 1] - upperC[step]);
        upper[TARGET] = stepS * grid.powerUpperW[step];
        visit(upper);

        middle[U_M] = stepS * (middleC[step] - ambientC);
        middle[K_ML] = stepS * (middleC[step] - lowerC[step]);
        middle[K_UM] = -upper[K_UM];
        middle[V_M] = CAPACITY * (middleC[step + 1] - middleC[step]);
        middle[TARGET] = stepS * grid.powerLowerW[step];
        visit(middle);

        const fallJPerM3 = CAPACITY * (lowerC[step] - lowerC[step + 1]);
        lower[U_L] = stepS * (lowerC[step] - ambientC);
        lower[K_ML] = -middle[K_ML];
        lower[V_M] = fallJPerM3;
        lower[V_U] = fallJPerM3;
        lower[TARGET] = volumeM3 * fallJPerM3;
        visit(lower);
      }
    }
  };
}
