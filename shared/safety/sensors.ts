import type { HeaterInfo, Reading } from '../heater/heater.ts';
import { NODE_ROLES, type NodeRole } from '../log/log.ts';
import type { Alarm } from '../procedure/vocabulary.ts';
import { isProbeFaultC } from '../tank/probe-faults.ts';
import { STALE_S } from './config.ts';

/** Water can change this fast in a draw, so such a jump is doubted for one reading only. */
const SPIKE_K = 6;

export interface SensorState {
  name: string;
  role: NodeRole | 'tank';
  /** The last believed reading; null once that is stale. */
  temperatureC: number | null;
  rawC: number | null;
  doubtedSinceS: number | null;
}

export function isPlausibleWaterC(readingC: number | null): readingC is number {
  if (readingC === null || !(readingC > -5 && readingC < 105)) return false;
  return !isProbeFaultC(readingC);
}

export function initialSensors({ nodeSensors, tankSensors }: HeaterInfo): SensorState[] {
  const unread = { temperatureC: null, rawC: null, doubtedSinceS: null };
  return [
    ...NODE_ROLES.filter((role) => nodeSensors.includes(role)).map((role) => ({ name: role, role, ...unread })),
    ...tankSensors.map(({ name }) => ({ name, role: 'tank' as const, ...unread })),
  ];
}

const isStale = ({ doubtedSinceS }: SensorState, timeS: number): boolean =>
  doubtedSinceS !== null && timeS - doubtedSinceS >= STALE_S;

export function followSensors(sensors: SensorState[], timeS: number, reading: Reading | null): SensorState[] {
  const firstFurther = sensors.findIndex(({ role }) => role === 'tank');
  return sensors.map((sensor, index) => {
    const { role, temperatureC, doubtedSinceS } = sensor;
    const rawC = (role === 'tank' ? reading?.tankC[index - firstFurther] : reading?.nodesC[role]) ?? null;
    const jumped = doubtedSinceS === null && temperatureC !== null && Math.abs(Number(rawC) - temperatureC) > SPIKE_K;
    if (isPlausibleWaterC(rawC) && !jumped) return { ...sensor, rawC, temperatureC: rawC, doubtedSinceS: null };
    const doubted = { ...sensor, rawC, doubtedSinceS: doubtedSinceS ?? timeS };
    return isStale(doubted, timeS) ? { ...doubted, temperatureC: null } : doubted;
  });
}

/** A further sensor may fall silent without stopping the heat, but not lie. */
export function sensorAlarms(sensors: SensorState[], timeS: number, detail?: string): Alarm[] {
  return sensors
    .filter((sensor) => isStale(sensor, timeS))
    .flatMap(({ name, role, rawC }): Alarm[] => {
      if (rawC !== null && Number.isFinite(rawC)) return [{ code: 'sensor-invalid', sensor: name, temperatureC: rawC }];
      return role === 'tank' ? [] : [{ code: 'sensor-missing', sensor: name, detail }];
    });
}

export function areSensorsReady(sensors: SensorState[]): boolean {
  const known = ({ role, rawC, temperatureC }: SensorState): boolean =>
    temperatureC !== null || (role === 'tank' && rawC === null);
  return sensors.every(known) && hottestSensor(sensors) !== null;
}

export function hottestSensor(sensors: SensorState[]): { sensor: string; temperatureC: number } | null {
  let hottest: { sensor: string; temperatureC: number } | null = null;
  for (const { name, temperatureC } of sensors) {
    if (temperatureC !== null && (!hottest || temperatureC > hottest.temperatureC)) {
      hottest = { sensor: name, temperatureC };
    }
  }
  return hottest;
}

export const nodeC = (sensors: SensorState[], role: NodeRole): number | null =>
  sensors.find((sensor) => sensor.role === role)?.temperatureC ?? null;
