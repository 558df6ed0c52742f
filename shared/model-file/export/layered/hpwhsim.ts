import { clamp } from '../../../numerics/basics.ts';
import {
  type HeatPump,
  type HeatSource,
  heatPumpCop,
  modelVolumeM3,
  sourceHeight,
  type TankModel,
} from '../../../tank/tank-model.ts';
import { kelvinToCelsius } from '../../../tank/units.ts';
import { jsonText, tidy } from '../text.ts';
import { type LayeredExporter, type LayeredSubject, layeredTrace, ratedPowerW } from './subject.ts';

const NODE_COUNT = 24;
const DEADBAND_K = 5;
const GRID_AIR_C = [5, 20, 35, 50];
const GRID_WATER_C = [0, 20, 40, 60, 75];
/** HPWHsim mixes a bottom share evenly, and the inlet's jet here fades over about twice its depth. */
const MIXED_PER_INLET_DEPTH = 2;

const kelvin = (valueC: number): number => tidy(valueC - kelvinToCelsius(0));

function metadata(schema: string, description: string, { file }: LayeredSubject): object {
  return {
    author: 'TankFit',
    description,
    schema_author: 'Big Ladder Software, LLC',
    schema_name: schema,
    schema_url: `https://github.com/bigladder/hpwh-data-model/blob/main/schema/${schema}.schema.yaml`,
    schema_version: '0.1.0',
    source: `TankFit ${file.appVersion}`,
    time_of_creation: `${new Date(file.createdAt ?? 0).toISOString().slice(0, 16)}Z`,
  };
}

/** Each weight holds up to its height. */
function evenlyBetween(bottom: number, top: number): object {
  const bands = [
    [bottom, 0],
    [top, 1],
    [1, 0],
  ].filter(([height], index, all) => height > (all[index - 1]?.[0] ?? 0));
  return { normalized_height: bands.map(([height]) => tidy(height)), weight: bands.map(([, weight]) => weight) };
}

/** An element heats the node whose floor is nearest to it. */
function spanOf(model: TankModel, source: HeatSource): [number, number] {
  if (source.kind === 'heat-pump') return source.span;
  const node = clamp(Math.round(sourceHeight(model, source) * NODE_COUNT), 0, NODE_COUNT - 1);
  return [node / NODE_COUNT, (node + 1) / NODE_COUNT];
}

function condenserPerformance(pump: HeatPump, powerW: number): object {
  const cops = GRID_AIR_C.flatMap((airC) => GRID_WATER_C.map((waterC) => heatPumpCop(pump, waterC, airC)));
  return {
    coil_configuration: 'WRAPPED',
    compressor_lockout_temperature_hysteresis: 1,
    maximum_refrigerant_temperature: kelvin(Math.max(...GRID_WATER_C)),
    performance_map: {
      grid_variables: {
        evaporator_environment_dry_bulb_temperature: GRID_AIR_C.map(kelvin),
        heat_source_temperature: GRID_WATER_C.map(kelvin),
      },
      lookup_variables: {
        heating_capacity: cops.map((cop) => tidy(cop * (powerW - pump.standbyW))),
        input_power: cops.map(() => powerW),
      },
    },
  };
}

function configurationOf(subject: LayeredSubject, source: HeatSource, next: HeatSource | undefined): object {
  const [bottom, top] = spanOf(subject.model, source);
  const powerW = ratedPowerW(source, subject.file);
  const isPump = source.kind === 'heat-pump';
  const sensed = evenlyBetween(bottom, Math.min(1, isPump ? top : top + 1 / NODE_COUNT));
  return {
    id: source.name,
    heat_source_type: isPump ? 'CONDENSER' : 'RESISTANCE',
    heat_source: {
      metadata: metadata(isPump ? 'RSCONDENSERWATERHEATSOURCE' : 'RSRESISTANCEWATERHEATSOURCE', source.name, subject),
      performance: isPump ? condenserPerformance(source, powerW) : { input_power: powerW },
    },
    heat_distribution: evenlyBetween(bottom, top),
    turn_on_logic: [
      {
        comparison_type: 'LESS_THAN',
        heating_logic_type: 'TEMPERATURE_BASED',
        heating_logic: { differential_temperature: DEADBAND_K, temperature_weight_distribution: sensed },
      },
    ],
    ...(next && { followed_by_heat_source_id: next.name }),
  };
}

/** The order in which HPWHsim calls on them: the top element, any heat pump, then the rest downwards. */
function byPriority({ sources }: TankModel): HeatSource[] {
  const elements = sources.filter(({ kind }) => kind === 'element').reverse();
  const pumps = sources.filter(({ kind }) => kind === 'heat-pump');
  const first = elements.length > 1 ? 1 : 0;
  return [...elements.slice(0, first), ...pumps, ...elements.slice(first)];
}

function writeLayered(subject: LayeredSubject): string {
  const { model, heading, file } = subject;
  const sources = byPriority(model);
  const trace = layeredTrace(model, file);
  return jsonText({
    metadata: metadata('HPWHSimInput', heading.join(' '), subject),
    system_type: 'INTEGRATED',
    number_of_nodes: NODE_COUNT,
    fixed_volume: true,
    depresses_temperature: false,
    standard_setpoint: kelvin(file.tank.limitC),
    integrated_system: {
      metadata: metadata('RSINTEGRATEDWATERHEATER', subject.name, subject),
      performance: {
        tank: {
          metadata: metadata('RSTANK', subject.name, subject),
          performance: {
            volume: tidy(modelVolumeM3(model)),
            ua: tidy(model.UA),
            fittings_ua: 0,
            bottom_fraction_of_tank_mixing_on_draw: tidy(Math.min(1, MIXED_PER_INLET_DEPTH * model.inletMixingDepth)),
          },
        },
        primary_heat_source_id: sources[0].name,
        heat_source_configurations: sources.map((source, index) =>
          configurationOf(subject, source, sources[index + 1]),
        ),
      },
    },
    _tankfit_trace: {
      row_s: trace.stepS * trace.stepsPerRow,
      start_C: trace.startC.map(tidy),
      input_names: [...model.sources.map(({ name }) => `${name}_W`), 'ambient_C', 'inlet_C', 'flow_L_min'],
      inputs: trace.inputs,
      output_heights: [...model.probes.map(({ heightFraction }) => tidy(heightFraction)), 'outlet', 'mean'],
      outputs_C: trace.outputsC.map((row) => row.map(tidy)),
    },
  });
}

export const hpwhsimExporter: LayeredExporter = {
  title: 'HPWHsim',
  extension: 'hpwhsim.json',
  models: [],
  tankValues: ['lowerElementW', 'upperElementW', 'limitC'],
  approximations: ({ sources }) => [
    `HPWHsim takes the volume, the total loss and each source's height, on ${NODE_COUNT} equal nodes. It has its own ` +
      `conduction and mixing, and no wall or stirring. The thermostats are not fitted: each has a band of ${DEADBAND_K} K.`,
    ...(sources.some(({ kind }) => kind === 'heat-pump')
      ? [
          "The fitted COP is tabulated at the compressor's mean power. HPWHsim spreads a condenser's heat in its own way.",
        ]
      : []),
  ],
  writeLayered,
};
