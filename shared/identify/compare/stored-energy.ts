import { type Log, NODE_ROLES, sensorWithRole } from '../../log/log.ts';
import { type LayeredParameters, totalVolumeM3, type ZoneVolumes } from '../../tank/parameters.ts';
import { layerEdges } from '../../tank/tank-model.ts';
import { tankModelOf } from '../../tank/two-element-tank.ts';
import { JOULES_PER_KWH } from '../../tank/units.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { oneNodeSensor } from '../node-sensors.ts';
import { simulateLayered } from '../refined/simulate-layered.ts';
import { atRows } from '../refined/time-grid.ts';

const KWH_PER_M3_K = WATER_HEAT_CAPACITY_J_M3_K / JOULES_PER_KWH;

export function storedKWh(volumesM3: number[], temperaturesC: Float64Array[]): Float64Array {
  return temperaturesC[0].map((_, row) =>
    volumesM3.reduce((total, volumeM3, part) => total + KWH_PER_M3_K * volumeM3 * temperaturesC[part][row], 0),
  );
}

/**
 * The heat that the sensors show, each standing for its zone. A sensor just above an element cools far faster than
 * its zone, so where there is a layered fit, that gives the profile between the sensors and they correct it.
 */
export function measuredStoredKWh(grid: Log, tank: LayeredParameters | ZoneVolumes): Float64Array {
  const zonesM3 = [tank.V_l, tank.V_m, tank.V_u];
  const sensors = NODE_ROLES.flatMap((role) => sensorWithRole(grid, role) ?? oneNodeSensor(grid) ?? []);
  if (sensors.length === 0) return grid.timeS.map(() => Number.NaN);
  const shownKWh = storedKWh(
    zonesM3,
    sensors.map(({ temperatureC }) => temperatureC),
  );
  if (!('sensors' in tank)) return shownKWh;

  const { predictedC, profile } = simulateLayered(tank, grid);
  if (profile.timeS.length < 2) return shownKWh;
  const edges = layerEdges(tankModelOf(tank));
  const profileKWh = Float64Array.from(profile.temperatureC, (layersC) =>
    layersC.reduce(
      (total, layerC, layer) => total + KWH_PER_M3_K * totalVolumeM3(tank) * (edges[layer + 1] - edges[layer]) * layerC,
      0,
    ),
  );
  const layeredKWh = atRows(
    Float64Array.from(profile.timeS, (atS) => atS - grid.timeS[0]),
    profileKWh,
    grid.timeS,
  );
  const expectedKWh = storedKWh(
    zonesM3,
    sensors.map((sensor) => predictedC[grid.sensors.indexOf(sensor)]),
  );
  return layeredKWh.map((kWh, row) => kWh + shownKWh[row] - expectedKWh[row]);
}
