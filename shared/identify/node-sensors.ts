import { type Log, type SensorSeries, sensorWithRole } from '../log/log.ts';

/** The sensor that stands for the one node: the middle one as in the paper, or else the next best. */
export function oneNodeSensor(log: Log): SensorSeries | undefined {
  const further = log.sensors.filter(({ role }) => role === 'tank');
  return (
    sensorWithRole(log, 'middle') ??
    further.at(further.length >> 1) ??
    sensorWithRole(log, 'upper') ??
    sensorWithRole(log, 'lower')
  );
}

/** The sensor nearest to the outlet. */
export function topSensor(log: Log): SensorSeries | undefined {
  return sensorWithRole(log, 'upper') ?? log.sensors.findLast(({ role }) => role === 'tank') ?? oneNodeSensor(log);
}
