import { totalVolumeM3 } from '../../tank/parameters.ts';
import { MODEL_KEYS } from '../schema.ts';
import { type ExportedModel, type Exporter, lossOf, type Subject, volumeOf } from './subject.ts';
import { jsonText, tidy } from './text.ts';

const OCHRE_HOTTEST_C = 60;
const MARGIN_ABOVE_SETPOINT_K = 5;

function nodeSettings({ key, parameters }: ExportedModel): object {
  if (key === 'oneNode') return { water_nodes: 1 };
  const topFirstM3 = [parameters.V_u, parameters.V_m, parameters.V_l];
  return { water_nodes: 3, water_vol_fractions: topFirstM3.map((volumeM3) => volumeM3 / totalVolumeM3(parameters)) };
}

function write({ model, heading, file: { tank } }: Subject): string {
  return jsonText({
    _notes: [...heading, "Keyword arguments for OCHRE's ElectricResistanceWaterHeater."],
    'Tank Volume (L)': tidy(volumeOf(model) * 1000),
    'Tank Height (m)': tank.heightM,
    'UA (W/K)': tidy(lossOf(model)),
    'Capacity (W)': tank.lowerElementW,
    'Efficiency (-)': 1,
    'Setpoint Temperature (C)': tank.limitC,
    'Max Tank Temperature (C)': Math.max(OCHRE_HOTTEST_C, tank.limitC + MARGIN_ABOVE_SETPOINT_K),
    ...nodeSettings(model),
  });
}

export const ochreExporter: Exporter = {
  title: 'OCHRE',
  extension: 'ochre.json',
  models: MODEL_KEYS,
  tankValues: ['lowerElementW', 'heightM', 'limitC'],
  approximations: ({ key }) =>
    key === 'oneNode'
      ? []
      : [
          'OCHRE takes the three volumes and the total loss, but sets the node losses and couplings itself. Its lower ' +
            'element heats the bottom node, not the middle one, so it stores more heat than the real tank.',
        ],
  write,
};
