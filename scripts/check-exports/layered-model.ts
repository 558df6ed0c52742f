import { layeredModelicaExporter } from '../../shared/model-file/export/layered/modelica.ts';
import { layeredPythonExporter } from '../../shared/model-file/export/layered/python.ts';
import type { LayeredSubject } from '../../shared/model-file/export/layered/subject.ts';
import { WaterColumn } from '../../shared/tank/water-column.ts';
import { DAY_S, HOUR_S } from '../../shared/time.ts';
import { type Consumers, compare } from './consumers.ts';

const STEP_S = 10;

function outletAfterRestC({ model, file: { tank } }: LayeredSubject): number {
  const column = new WaterColumn(model);
  const powerW = model.sources.map(() => 0);
  column.layersC.fill(tank.limitC);
  column.wallC.fill(tank.limitC);
  for (let timeS = 0; timeS < DAY_S; timeS += STEP_S) column.step(STEP_S, powerW, tank.ambientC);
  return column.layersC[column.layersC.length - 1];
}

export function checkLayered(consumers: Consumers, subject: LayeredSubject, title: string): void {
  consumers.write('tank.py', layeredPythonExporter.writeLayered(subject));
  const inPythonK = Number(consumers.run('python3', '-c', 'import tank; print(tank.trace_error())'));
  compare(`Python, ${title}, the trace`, [inPythonK], [0]);

  consumers.write('Tank.mo', layeredModelicaExporter.writeLayered(subject));
  compare(`OpenModelica, ${title}, the trace`, consumers.inOpenModelica('LayeredTank.Trace', ['error_K']), [0]);
  const restedC = [outletAfterRestC(subject)];
  const alone = consumers.inOpenModelica('LayeredTank.Tank', ['T_outlet']);
  compare(`OpenModelica, ${title}, a day as exported`, alone, restedC);
  const asFmu = consumers.inFmpy('LayeredTank.Tank', ['T_outlet'], DAY_S, HOUR_S);
  compare(`FMPy, ${title}, a day as exported`, asFmu, restedC);
}
