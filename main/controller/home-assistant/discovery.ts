import type { ControllerStatus } from '../../../shared/api/controller-views.ts';
import { LONGEST_AWAY_S } from '../../../shared/control/override.ts';
import { DAY_S } from '../../../shared/time.ts';
import { MODES } from './commands.ts';
import type { HeaterState } from './state.ts';

export interface DeviceAddress {
  /** Steady for the life of the controller's data folder. */
  id: string;
  /** What this controller's topics start with. */
  topic: string;
}

/** Null renders as "None", which Home Assistant takes for unknown. */
const templateFor = (key: keyof HeaterState): string => `{{ value_json.${key} }}`;

/** One device with all of its entities, as Home Assistant reads it since 2024.11. */
export function discoveryFor({ id, topic }: DeviceAddress, { heater, appVersion, cost }: ControllerStatus): object {
  const state = `${topic}/state`;
  const showing = (platform: string, name: string, key: keyof HeaterState, more: object = {}): object => ({
    ...{ platform, name, state_topic: state, value_template: templateFor(key) },
    ...more,
  });
  const measured = (device_class: string, unit_of_measurement: string, state_class = 'measurement'): object => ({
    device_class,
    unit_of_measurement,
    state_class,
  });
  const assumed = cost.powerAssumed ? ' (estimated)' : '';
  const entities = {
    heater: {
      platform: 'water_heater',
      name: null,
      modes: Object.keys(MODES),
      mode_state_topic: state,
      mode_state_template: templateFor('mode'),
      mode_command_topic: `${topic}/set/mode`,
      current_temperature_topic: state,
      current_temperature_template: templateFor('temperatureC'),
      temperature_unit: 'C',
      precision: 0.1,
    },
    boost: showing('switch', 'Boost', 'boost', { command_topic: `${topic}/set/boost`, icon: 'mdi:rocket-launch' }),
    away: showing('switch', 'Away', 'away', { command_topic: `${topic}/set/away`, icon: 'mdi:bag-suitcase' }),
    away_days: showing('number', 'Days away', 'awayDays', {
      command_topic: `${topic}/set/away_days`,
      ...{ min: 0, max: Math.floor(LONGEST_AWAY_S / DAY_S), step: 1, mode: 'box', unit_of_measurement: 'd' },
    }),
    hot_water: showing('sensor', 'Hot water left', 'hotWaterL', measured('volume_storage', 'L')),
    power: showing('sensor', `Power${assumed}`, 'powerW', measured('power', 'W')),
    energy: showing('sensor', `Energy${assumed}`, 'energyKWh', measured('energy', 'kWh', 'total_increasing')),
    status: showing('sensor', 'Status', 'reason', { icon: 'mdi:water-boiler' }),
    problem: showing('binary_sensor', 'Problem', 'problem', {
      device_class: 'problem',
      json_attributes_topic: state,
      json_attributes_template: "{{ {'notices': value_json.notices} | tojson }}",
    }),
  };
  return {
    device: {
      identifiers: [`tankfit_${id}`],
      name: heater.simulated ? `${heater.name} (simulated)` : heater.name,
      model: 'TankFit controller',
      sw_version: appVersion,
    },
    origin: { name: 'TankFit', sw_version: appVersion },
    availability_topic: `${topic}/availability`,
    components: Object.fromEntries(
      Object.entries(entities).map(([key, entity]) => [key, { ...entity, unique_id: `tankfit_${id}_${key}` }]),
    ),
  };
}
