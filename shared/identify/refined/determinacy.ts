import { LOWER_SOURCE, UPPER_SOURCE } from '../../tank/two-element-tank.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { seesBothZones } from '../probe-outlook.ts';
import type { FitData } from './pieces.ts';
import type { RefinedFit, Undetermined } from './refined-fit.ts';
import { overTime } from './time-grid.ts';

/** An element that gave less heat than would warm the whole tank by this much has shown nothing of its zone. */
const LEAST_WARMING_K = 0.3;

/** Columns that repeat one another, as when one probe is mapped to every role, count once. */
export function distinctSensorCount({ sensors, pieces }: FitData): number {
  const fingerprints = sensors.map((_, index) =>
    pieces.map(({ channels }) => channels.find(({ sensor }) => sensor === index)?.meanC.join()).join(';'),
  );
  return new Set(fingerprints).size;
}

export function sourceRan({ pieces }: FitData, source: number, volumeM3: number): boolean {
  const heatJ = pieces.reduce((total, { grid }) => total + overTime(grid, grid.powerW[source]), 0);
  return heatJ > LEAST_WARMING_K * volumeM3 * WATER_HEAT_CAPACITY_J_M3_K;
}

export function whatIsUndetermined(data: FitData, volumeM3: number): RefinedFit['undetermined'] {
  const [lowerRan, upperRan] = [LOWER_SOURCE, UPPER_SOURCE].map((source) => sourceRan(data, source, volumeM3));
  const neverRan = (message: string): Undetermined => ({ code: 'element-never-ran', message });
  if (!lowerRan) {
    const reason = neverRan(
      upperRan
        ? 'The lower element never ran, so the volume of water that it heats cannot be determined.'
        : 'Neither element ran, so no volume can be determined; a rest alone shows only the loss.',
    );
    return { oneNode: reason, threeNode: reason };
  }
  const count = distinctSensorCount(data);
  if (
    !seesBothZones(
      data.sensors.map(({ role }) => role),
      count,
    )
  ) {
    const message = `Three nodes need a sensor above each element, and the data has ${count === 1 ? 'only one sensor' : 'one of them'}.`;
    return { threeNode: { code: 'too-few-sensors', message } };
  }
  if (upperRan) return {};
  return { threeNode: neverRan('The upper element never ran, so the middle and upper volumes cannot be told apart.') };
}
