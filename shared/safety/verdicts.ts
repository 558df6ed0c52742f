import type { Health } from '../estimate/health.ts';
import type { Observation } from '../estimate/observation.ts';
import { type SwitchResponse, THERMOSTATS_OPEN_FROM_C } from '../estimate/switch-response.ts';
import { ELEMENTS, type Reading } from '../heater/heater.ts';
import type { Alarm } from '../procedure/vocabulary.ts';
import { HIGHEST_FLOW_L_MIN, ROOM_RANGE_C } from '../tank/surroundings.ts';
import type { GuardConfig } from './config.ts';
import type { SensorState } from './sensors.ts';
import { heatingW, type SwitchState } from './switches.ts';

/** A meter over this many times an element's rating is at fault itself. */
const HIGHEST_METER_SHARE = 4;

const within = (value: number | null | undefined, [least, most]: number[]): number | null =>
  value != null && value >= least && value <= most ? value : null;

/** What the guard believes of one look, for the judge of health and the estimator. */
export function observationOf(
  config: GuardConfig,
  { timeS, stepS }: Pick<Observation, 'timeS' | 'stepS'>,
  sensors: SensorState[],
  switches: SwitchState[],
  reading: Reading | null,
): Observation {
  const { model, wiring, ratedW } = config.installation;
  const meterRangeW = [-ratedW[0] / 10, HIGHEST_METER_SHARE * ratedW[0]];
  const ownMetersW = ELEMENTS.flatMap((element) =>
    config.heater.elements.includes(element) ? [within(reading?.powerW[element], meterRangeW)] : [],
  );
  return {
    timeS,
    stepS,
    probesC: model.probes.map(({ name }) => sensors.find((sensor) => sensor.name === name)?.temperatureC ?? null),
    commandedW: switches.map((state) =>
      state.measuredW === null && heatingW(config, state) === 0 ? 0 : state.commandedW,
    ),
    switchMeterW: switches.map(({ measuredW }) => within(measuredW, meterRangeW)),
    // Behind one relay, a lone meter is the whole heater's whatever it is called.
    sourceMeterW: wiring === 'single-relay' && ownMetersW.includes(null) ? ownMetersW.map(() => null) : ownMetersW,
    flowLMin: within(reading?.flowLMin, [-1, HIGHEST_FLOW_L_MIN]),
    roomC: within(reading?.ambientC, ROOM_RANGE_C),
  };
}

/** Without a meter, warm water that stops rising is put down to the heater's own thermostat. */
export const isThermostatOpen = ({ failure }: SwitchResponse): boolean =>
  failure?.kind === 'no-rise' && !failure.metered && failure.waterC >= THERMOSTATS_OPEN_FROM_C;

export function probeAlarms({ installation }: GuardConfig, { cases }: Health): Alarm[] {
  return cases.flatMap(({ fault }, probe) =>
    fault ? [{ code: `sensor-${fault.kind}` as const, sensor: installation.model.probes[probe].name }] : [],
  );
}

/** The judge's reasons to stop a test's heat. In service the relay rules act on them, one switch at a time. */
export function healthAlarms(config: GuardConfig, health: Health, switches: SwitchState[], timeS: number): Alarm[] {
  const on = switches.filter(({ commandedW }) => commandedW > 0);
  const noRise = health.responses.some(
    (response) => response.failure?.kind === 'no-rise' && response.failure.atS === timeS && !isThermostatOpen(response),
  );
  const element = switches.length > 1 && on.length === 1 ? on[0].element : undefined;
  return [
    ...(noRise ? [{ code: 'no-rise', element } as const] : []),
    ...(on.length > 0 ? probeAlarms(config, health) : []),
  ];
}
