import {
  COP_AIR_C,
  COP_WATER_C,
  elementLayer,
  type HeatSource,
  layerEdges,
  modelVolumeM3,
  type TankModel,
} from '../../../tank/tank-model.ts';
import { WATER_HEAT_CAPACITY_J_M3_K } from '../../../tank/water.ts';
import { ELEMENT_ON_W, LARGEST_LIFT_LAYERS } from '../../../tank/water-column.ts';
import { pythonMarks, pythonMatrix, pythonString } from '../python.ts';
import { comment, indented, real, realList } from '../text.ts';
import { PYTHON_PHYSICS } from './python-physics.ts';
import { heatTransferTerms, LAYERED_NOTE, type LayeredExporter, type LayeredSubject, layeredTrace } from './subject.ts';

function sourceEntry(model: TankModel, source: HeatSource): string {
  const name = `"name": ${pythonString(source.name)}`;
  if (source.kind === 'element') return `{${name}, "layer": ${elementLayer(model, source)}},`;
  const { span, cop, copPerWaterK, copPerAirK, standbyW } = source;
  const curve = `"cop": ${real(cop)}, "cop_per_water_K": ${real(copPerWaterK)}, "cop_per_air_K": ${real(copPerAirK)}`;
  return `{${name}, "span": (${realList(span)}), ${curve}, "standby_W": ${real(standbyW)}},`;
}

function writeLayered(subject: LayeredSubject): string {
  const { model, heading, file } = subject;
  const trace = layeredTrace(model, file);
  const terms = heatTransferTerms(model).map(([name, value, meaning]) => `${name} = ${real(value)}  # ${meaning}`);
  const sources = model.sources.map((source) => sourceEntry(model, source));
  const probes = model.probes.map(({ name, heightFraction }) => `(${pythonString(name)}, ${real(heightFraction)}),`);
  const usage = `Use: tank = Tank(50.0), then tank.step(60, [${model.sources.map(() => 0).join(', ')}], flow_L_min=6) and tank.probes().`;
  // Python reads an encoding from a comment on the first two lines, so no user text may stand there.
  return `"""A water heater's layered thermal model. It needs only the standard library; run it to check it."""

${comment('#', [...heading, LAYERED_NOTE, usage])}

import math

${pythonMarks(subject)}

rc = ${real(WATER_HEAT_CAPACITY_J_M3_K)}  # J/(m3 K)
VOLUME = ${real(modelVolumeM3(model))}  # m3
ROOM = ${real(file.tank.ambientC)}  # degC
INLET = ${real(file.tank.inletC)}  # degC
${terms.join('\n')}

# An element heats its layer. A heat pump's condenser heats evenly over its span of height.
SOURCES = [
    ${indented(4, sources)}
]
PROBES = [
    ${indented(4, probes)}
]
EDGES = [${realList(layerEdges(model))}]

STIRS_FROM_W = ${real(ELEMENT_ON_W)}
LARGEST_LIFT = ${real(LARGEST_LIFT_LAYERS.plug)}  # of a mean layer; a step that draws more is divided


def cop(source, water, air):
    """A heat pump's heat for its electricity, with the water at its condenser and the air in degC."""
    slope = source["cop_per_water_K"] * (water - ${real(COP_WATER_C)}) + source["cop_per_air_K"] * (air - ${real(COP_AIR_C)})
    return max(0.0, source["cop"] + slope)


${PYTHON_PHYSICS}

# Each row of inputs holds each source's watts, T_a, T_i and flow_L_min. Its outputs are the probes, outlet and mean.
TRACE_STEP_S = ${real(trace.stepS)}
TRACE_STEPS_PER_ROW = ${trace.stepsPerRow}
TRACE_START = [${realList(trace.startC)}]
TRACE_INPUTS = ${pythonMatrix(trace.inputs)}
TRACE_OUTPUTS = ${pythonMatrix(trace.outputsC)}


def trace_error():
    """The largest difference in K from the trajectory that TankFit computed."""
    tank, error = Tank(TRACE_START), 0.0
    for row, expected in zip(TRACE_INPUTS, TRACE_OUTPUTS):
        for _ in range(TRACE_STEPS_PER_ROW):
            tank.step(TRACE_STEP_S, row[:-3], *row[-3:])
        for ours, theirs in zip(tank.probes() + [tank.outlet(), tank.mean()], expected):
            error = max(error, math.inf if math.isnan(ours) else abs(ours - theirs))
    return error


if __name__ == "__main__":
    print("Largest difference from TankFit's trace: %.3g K" % trace_error())
    raise SystemExit(0 if trace_error() < 1e-6 else 1)
`;
}

export const layeredPythonExporter: LayeredExporter = {
  title: 'Python, layered',
  extension: 'py',
  models: [],
  tankValues: ['ambientC', 'inletC'],
  writeLayered,
};
