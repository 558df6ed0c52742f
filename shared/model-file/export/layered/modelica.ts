import {
  COP_AIR_C,
  COP_WATER_C,
  elementLayer,
  layerEdges,
  modelVolumeM3,
  type TankModel,
} from '../../../tank/tank-model.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../../tank/water.ts';
import { ELEMENT_ON_W, LARGEST_LIFT_LAYERS } from '../../../tank/water-column.ts';
import { modelicaInput, modelicaString } from '../modelica.ts';
import { comment, indented, real, realList } from '../text.ts';
import { MODELICA_PHYSICS } from './modelica-physics.ts';
import { heatTransferTerms, LAYERED_NOTE, type LayeredExporter, type LayeredSubject, layeredTrace } from './subject.ts';

const USAGE =
  'It needs no library. LayeredTank.Tank steps every dt seconds, on the inputs at the end of the step. Simulate ' +
  'LayeredTank.Trace to check it: error_K is its largest difference from TankFit.';

const matrix = (rows: number[][]): string => `{\n${rows.map((row) => `      {${realList(row)}}`).join(',\n')}}`;

/** A tank without a heat pump has these too, unused, so that the functions are the same for every tank. */
function heatPumpTerms({ sources }: TankModel): [name: string, value: number, meaning: string][] {
  const pump = sources.find((source) => source.kind === 'heat-pump');
  const about = (meaning: string): string => `Heat pump${pump ? '' : ' (none here)'}: ${meaning}`;
  return [
    ['spanBottom', pump?.span[0] ?? 0, about('height where its condenser starts')],
    ['spanTop', pump?.span[1] ?? 1, about('height where its condenser ends')],
    ['cop', pump?.cop ?? 0, about('COP at copWaterC and copAirC')],
    ['copPerWaterK', pump?.copPerWaterK ?? 0, about('change of COP with the water at the condenser, 1/K')],
    ['copPerAirK', pump?.copPerAirK ?? 0, about('change of COP with the air, 1/K')],
    ['standbyW', pump?.standbyW ?? 0, about('electricity that is no heat, W')],
  ];
}

function writeLayered({ model, name, heading, file }: LayeredSubject): string {
  const edges = layerEdges(model);
  const trace = layeredTrace(model, file);
  const rowS = trace.stepS * trace.stepsPerRow;
  const terms = [
    ['V', modelVolumeM3(model), 'Water, m3'] as const,
    ...heatTransferTerms(model),
    ...heatPumpTerms(model),
  ];
  const layers = model.sources.map((source) => (source.kind === 'element' ? elementLayer(model, source) + 1 : 0));
  const powers = model.sources.map((source) => `P_${source.name.replace(/\W/g, '_')}`);
  const heights = model.probes.map(({ heightFraction }) => heightFraction);
  const inputs = [
    ...powers.map((power) => modelicaInput(power, 0, 'Electricity', 'W')),
    modelicaInput('T_a', file.tank.ambientC, 'Ambient, degC'),
    modelicaInput('T_i', file.tank.inletC, 'Inlet, degC'),
    modelicaInput('q', 0, 'Draw', 'm3/s'),
  ];
  const held = [...powers, 'T_a', 'T_i'].map((input, column) => `${input} = inputs[pre(row), ${column + 1}]`);
  return `${comment('//', [...heading, LAYERED_NOTE, USAGE])}
package LayeredTank ${modelicaString(`Water heater: ${name}`)}
  record Parameters
    ${indented(
      4,
      terms.map(([term, value, meaning]) => `Real ${term} = ${real(value)} "${meaning}";`),
    )}
  end Parameters;

  constant Real rc(unit="J/(m3.K)") = ${real(WATER_HEAT_CAPACITY_J_M3_K)};
  constant Integer n = ${edges.length - 1} "Layers";
  constant Real edges[n + 1] = {${realList(edges)}};
  constant Real thickness[n] = edges[2:n + 1] - edges[1:n];
  constant Integer nSources = ${layers.length};
  constant Integer sourceLayer[nSources] = {${layers.join(', ')}} "The layer that an element heats; 0 for a heat pump";
  constant Integer nProbes = ${heights.length};
  constant Real probeHeight[nProbes] = ${heights.length > 0 ? `{${realList(heights)}}` : 'zeros(0)'} ${modelicaString(`Of ${model.probes.map((probe) => probe.name).join(', ')}`)};
  constant Real copWaterC = ${real(COP_WATER_C)}, copAirC = ${real(COP_AIR_C)}, stirsFromW = ${real(ELEMENT_ON_W)};
  constant Real largestLift = ${real(LARGEST_LIFT_LAYERS.plug)} "Of a mean layer; a step that draws more is divided";

  model Tank
    parameter Parameters p;
    parameter Real dt(unit="s") = ${real(trace.stepS)} "Best 60 or less";
    parameter Real T_start[n] = fill(${real(file.tank.limitC)}, n) "degC";
    ${indented(4, inputs)}
    discrete Real T[n](start=T_start, each fixed=true) "Each layer, degC";
    discrete Real T_wall[n](start=T_start, each fixed=true) "degC";
    output Real T_probe[nProbes] = {temperatureAt(T, probeHeight[i]) for i in 1:nProbes} "degC";
    output Real T_outlet = T[n] "degC";
    output Real T_mean = thickness*T "degC";
  equation
    when sample(dt, dt) then
      (T, T_wall) = step(p, pre(T), pre(T_wall), dt, {${powers.join(', ')}}, T_a, T_i, max(0, q));
    end when;
    annotation(experiment(StopTime=86400));
  end Tank;

  model Trace "The trajectory that TankFit computed"
    constant Real rowS = ${real(rowS)};
    constant Real inputs[:, :] = ${matrix(trace.inputs)};
    constant Real outputs[:, :] = ${matrix(trace.outputsC)} "After each row: the probes, the outlet and the mean";
    discrete Integer row(start=1, fixed=true);
    discrete output Real error_K(start=0, fixed=true);
    Tank tank(T_start = {${realList(trace.startC)}},
      ${held.join(', ')}, q = inputs[pre(row), ${held.length + 1}]/60000);
  equation
    when sample(rowS + ${real(trace.stepS / 2)}, rowS) then
      error_K = max(pre(error_K), max(abs(cat(1, tank.T_probe, {tank.T_outlet, tank.T_mean}) - outputs[pre(row), :])));
      row = min(pre(row) + 1, size(inputs, 1));
    end when;
    annotation(experiment(StopTime=${rowS * trace.inputs.length + trace.stepS - 1}));
  end Trace;

${MODELICA_PHYSICS}end LayeredTank;
`;
}

export const layeredModelicaExporter: LayeredExporter = {
  title: 'Modelica, layered',
  extension: 'mo',
  models: [],
  tankValues: ['ambientC', 'inletC'],
  writeLayered,
};
