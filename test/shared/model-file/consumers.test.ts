import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportModel } from '../../../shared/model-file/export/export-model.ts';
import { layeredPythonExporter } from '../../../shared/model-file/export/layered/python.ts';
import { HEAT_TRANSFER_MEANINGS } from '../../../shared/model-file/export/layered/subject.ts';
import { oneLine } from '../../../shared/model-file/export/text.ts';
import { stepOneNode, stepThreeNode } from '../../../shared/tank/node-models.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { hybridWithEveryTerm } from '../../support/hybrid-tank.ts';
import { AWKWARD_NAMES, goodModelFile } from '../../support/model-file.ts';
import { scratchFolder } from '../../support/paths.ts';

const INPUTS = { powerLowerW: 3000, powerUpperW: 500, ambientC: 17, inletC: 9, flowLMin: 1.5 };
const HELD = Object.values(INPUTS).join(', ');
const STEPS = 100;

function ourEndC(file, model) {
  let nodesC = model === 'oneNode' ? [40] : [40, 40, 40];
  for (let step = 0; step < STEPS; step++) {
    const { parameters } = file[model];
    nodesC =
      model === 'oneNode'
        ? [stepOneNode(parameters, nodesC[0], INPUTS, 60)]
        : stepThreeNode(parameters, nodesC, INPUTS, 60);
  }
  return nodesC.map((valueC) => expect.closeTo(valueC, 9));
}

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (program, ...args) => execFileSync(program, args, { cwd: folder, encoding: 'utf8' });
}

const C_PROGRAM = `#include <stdio.h>
#include "tank.h"
int main(void) {
  const tankfit_inputs in = {${HELD}};
  double x[TANKFIT_NODES];
  for (int node = 0; node < TANKFIT_NODES; node++) x[node] = 40;
  for (int step = 0; step < ${STEPS}; step++) tankfit_step(x, &in, 60);
  printf("%s\\n%g", TANKFIT_NAME, tankfit_trace_error());
  for (int node = 0; node < TANKFIT_NODES; node++) printf("\\n%.15g", x[node]);
  return 0;
}
`;

const PYTHON_PROGRAM = `import ast, json, tank
end = tank.simulate([40] * len(tank.STATES), 60, [(${HELD})] * ${STEPS})[-1]
print(json.dumps([tank.NAME, tank.trace_error(), end, ast.literal_eval(open("mpc.txt").read())["cp"]]))`;

describe.each(AWKWARD_NAMES.map((name, index) => [index % 2 ? 'oneNode' : 'threeNode', name]))(
  '%s named %j',
  (model, name) => {
    const file = goodModelFile({ name });
    const text = (format) => exportModel(file, { format, model }).text;

    test('gcc compiles the header without a warning, and it follows our trajectory', () => {
      const run = folderWith({ 'tank.h': text('c-header'), 'main.c': C_PROGRAM });
      run('gcc', '-std=c99', '-pedantic', '-Wall', '-Wextra', '-Wshadow', '-Werror', 'main.c', '-o', 'tank');
      const [printedName, traceErrorK, ...endC] = run('./tank').split('\n');
      expect(printedName).toBe(oneLine(name));
      expect(Number(traceErrorK)).toBeLessThan(1e-9);
      expect(endC.map(Number)).toEqual(ourEndC(file, model));
    });

    test('Python runs the module, follows our trajectory and reads the water_heater_mpc file', () => {
      const run = folderWith({ 'tank.py': text('python'), 'mpc.txt': text('water-heater-mpc') });
      const printed = JSON.parse(run('python3', '-c', PYTHON_PROGRAM));
      expect(printed).toEqual([oneLine(name), expect.closeTo(0, 9), ourEndC(file, model), 4181.3]);
    });
  },
);

test("the Python file's own check notices a changed parameter", () => {
  const { text } = exportModel(goodModelFile(), { format: 'python' });
  const run = folderWith({ 'good.py': text, 'changed.py': text.replace('U_m = 0.092', 'U_m = 0.1') });
  expect(run('python3', 'good.py')).toContain('Largest difference');
  expect(() => run('python3', 'changed.py')).toThrow();
});

test.each(AWKWARD_NAMES)('Python runs the layered model named %j, and follows its trace', (name) => {
  const layered = { ...PAPER_TANK, sensors: PAPER_TANK.sensors.map((sensor) => ({ ...sensor, name })) };
  const run = folderWith({
    'tank.py': exportModel(goodModelFile({ name, layered }), { format: 'python-layered' }).text,
  });
  const printed = JSON.parse(
    run('python3', '-c', 'import json, tank; print(json.dumps([tank.NAME, tank.trace_error()]))'),
  );
  expect(printed).toEqual([oneLine(name), expect.closeTo(0, 9)]);
});

test('Python follows a hybrid with every term, and its trace notices a change to any', () => {
  const subject = { file: goodModelFile(), model: hybridWithEveryTerm(), name: 'Hybrid', heading: [] };
  const terms = Object.keys(HEAT_TRANSFER_MEANINGS);
  const program = `import json, tank
errors = [tank.trace_error()]
changes = [(vars(tank), term) for term in ${JSON.stringify(terms)}]
for holder, key in changes + [(tank.SOURCES[0], key) for key in ["cop", "cop_per_water_K", "cop_per_air_K", "standby_W"]]:
    value = holder[key]
    holder[key] *= 1.1
    errors.append(tank.trace_error())
    holder[key] = value
print(json.dumps(errors))`;
  const run = folderWith({ 'tank.py': layeredPythonExporter.writeLayered(subject) });
  const [errorK, ...changedK] = JSON.parse(run('python3', '-c', program));
  expect(errorK).toBeLessThan(1e-9);
  expect(Math.min(...changedK)).toBeGreaterThan(1e-5);
});
