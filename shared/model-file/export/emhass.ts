import { roundToDecimals, sum } from '../../numerics/basics.ts';
import { WATER_DENSITY_KG_M3, WATER_HEAT_CAPACITY_J_M3_K, WATER_SPECIFIC_HEAT_J_KG_K } from '../../tank/water.ts';
import { HOUR_S } from '../../time.ts';
import { type Exporter, lossOf, type Subject, volumeOf } from './subject.ts';
import { jsonText, tidy } from './text.ts';

const DEFAULT_STEP_MIN = 30;
const OTHER_STEPS_MIN = [5, 10, 15, 60];
/** EMHASS cuts a longer list to its horizon, but pads a shorter one with a living room's 18 and 26 °C. */
const LIST_LENGTH = 288;

/** A stand-in for the household, by the hour from midnight: a morning and an evening peak. */
const USE_BY_HOUR = [0, 0, 0, 0, 0, 1, 8, 13, 9, 5, 4, 3, 4, 4, 3, 3, 3, 5, 7, 9, 8, 6, 4, 1];
/** A day's draws, as a share of the heat in a full tank. */
const DAILY_TANK_SHARE = 0.8;

/** Hard bounds make a cold or hot start infeasible, so they lie outside anything that a tank in service does. */
const HARD_LOWEST_C = 0;
const HARD_HIGHEST_C = 85;

const everyStep = (valueC: number): number[] => Array.from({ length: LIST_LENGTH }, () => valueC);
const capacityJPerK = ({ model }: Subject): number => WATER_HEAT_CAPACITY_J_M3_K * volumeOf(model);
const meanC = ({ file: { tank } }: Subject): number => (tank.comfortC + tank.limitC) / 2;

const dailyKWh = (subject: Subject): number =>
  (DAILY_TANK_SHARE * capacityJPerK(subject) * Math.max(0, meanC(subject) - subject.file.tank.inletC)) / HOUR_S / 1000;

function drawsKWh(subject: Subject, stepMin: number): number[] {
  const perWeightKWh = (dailyKWh(subject) / sum(USE_BY_HOUR)) * (stepMin / 60);
  return USE_BY_HOUR.flatMap((weight) => Array(60 / stepMin).fill(roundToDecimals(weight * perWeightKWh, 4)));
}

function advice(subject: Subject): string[] {
  const riseK = (subject.file.tank.lowerElementW * DEFAULT_STEP_MIN * 60) / capacityJPerK(subject);
  return [
    'Each list at the top level holds one entry for each deferrable load, and replaces yours when it is sent. If you ' +
      'have other loads, append these entries to your own lists, and put {} in def_load_config for each ordinary load.',
    `draw_off_demand is an assumed day of ${tidy(dailyKWh(subject)).toFixed(1)} kWh, in steps of ${DEFAULT_STEP_MIN} minutes ` +
      'from midnight; _draw_off_demand_by_step_minutes has other steps. EMHASS starts the list at the start of its ' +
      'horizon, so rotate it to the time of day, and send the measured start_temperature each time.',
    'Keep treat_deferrable_load_as_semi_cont true: only then does overshoot_temperature keep the plan under the limit. ' +
      `A step of ${DEFAULT_STEP_MIN} minutes warms this tank by ${tidy(riseK).toFixed(0)} K, so a shorter one holds it closer.`,
  ];
}

function write(subject: Subject): string {
  const { model, heading, file } = subject;
  const { tank } = file;
  const battery = {
    volume: tidy(volumeOf(model)),
    density: WATER_DENSITY_KG_M3,
    heat_capacity: tidy(WATER_SPECIFIC_HEAT_J_KG_K / 1000),
    efficiency: 1,
    // EMHASS refuses a loss that is not positive.
    thermal_loss: tidy((lossOf(model) * Math.max(1, meanC(subject) - tank.ambientC)) / 1000),
    sense: 'heat',
    start_temperature: tidy(meanC(subject)),
    overshoot_temperature: tank.limitC,
    desired_temperatures: everyStep(tank.comfortC),
    min_temperatures: everyStep(HARD_LOWEST_C),
    max_temperatures: everyStep(HARD_HIGHEST_C),
    draw_off_demand: drawsKWh(subject, DEFAULT_STEP_MIN),
  };
  return jsonText({
    _notes: heading,
    nominal_power_of_deferrable_loads: [tank.lowerElementW],
    treat_deferrable_load_as_semi_cont: [true],
    set_deferrable_load_single_constant: [false],
    def_load_config: [{ thermal_battery: battery }],
    _draw_off_demand_by_step_minutes: Object.fromEntries(
      OTHER_STEPS_MIN.map((step) => [step, drawsKWh(subject, step)]),
    ),
  });
}

export const emhassExporter: Exporter = {
  title: 'EMHASS',
  extension: 'emhass.json',
  models: ['oneNode'],
  tankValues: ['lowerElementW', 'ambientC', 'inletC', 'comfortC', 'limitC'],
  approximations: () => [
    "EMHASS's thermal_battery has a constant loss, taken here in the middle of the band, and takes draws as heat.",
  ],
  advice,
  write,
};
