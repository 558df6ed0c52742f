import { WATER_HEAT_CAPACITY_J_M3_K } from '../../tank/water.ts';
import { HOUR_S } from '../../time.ts';
import { type Exporter, lossOf, type Subject, volumeOf } from './subject.ts';
import { jsonText, tidy } from './text.ts';

/** A day at EMHASS's default step of 30 minutes. */
const STEP_COUNT = 48;

const everyStep = (valueC: number): number[] => Array.from({ length: STEP_COUNT }, () => valueC);

function write({ model, heading, file: { tank } }: Subject): string {
  const hoursPerJPerK = HOUR_S / (WATER_HEAT_CAPACITY_J_M3_K * volumeOf(model));
  const usage =
    'Merge this into your optimisation request. Send the measured start_temperature each time, and keep the lists ' +
    'as long as the horizon. outdoor_temperature_forecast holds the ROOM temperature, and other thermal loads in ' +
    'the request read the same list.';
  const thermalConfig = {
    heating_rate: tidy(tank.lowerElementW * hoursPerJPerK),
    cooling_constant: tidy(lossOf(model) * hoursPerJPerK),
    sense: 'heat',
    start_temperature: tidy((tank.comfortC + tank.limitC) / 2),
    min_temperatures: everyStep(tank.comfortC),
    max_temperatures: everyStep(tank.limitC),
  };
  return jsonText({
    _notes: [...heading, usage],
    nominal_power_of_deferrable_loads: [tank.lowerElementW],
    def_load_config: [{ thermal_config: thermalConfig }],
    outdoor_temperature_forecast: everyStep(tank.ambientC),
  });
}

export const emhassExporter: Exporter = {
  title: 'EMHASS',
  extension: 'emhass.json',
  models: ['oneNode'],
  tankValues: ['lowerElementW', 'ambientC', 'comfortC', 'limitC'],
  approximations: () => [
    "EMHASS's thermal_config is the one-node equation without draws, so it plans for standing loss only.",
  ],
  write,
};
