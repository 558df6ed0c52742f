// Runs the exports in Octave, OpenModelica, FMPy and Python, and compares their numbers with TankFit's own.
// Usage: npx tsx scripts/check-exports.ts [MODEL]. `octave-cli`, `omc`, `fmpy` and `python3` must be on the PATH.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readModelFile } from '../main/model-file/read-model-file.ts';
import { messageOf } from '../shared/errors.ts';
import { oneLine } from '../shared/model-file/export/text.ts';
import { MODEL_KEYS } from '../shared/model-file/schema.ts';
import { PAPER_TANK } from '../shared/tank/paper-tank.ts';
import { tankModelOf } from '../shared/tank/two-element-tank.ts';
import { hybridWithEveryTerm } from '../test/support/hybrid-tank.ts';
import { Consumers } from './check-exports/consumers.ts';
import { checkLayered } from './check-exports/layered-model.ts';
import { checkMatlab, checkModelica } from './check-exports/node-models.ts';

const AWKWARD_NAME = 'Müller\'s "tank" \\ */ %{ \n error(1); end Tank3;';

const folder = mkdtempSync(join(tmpdir(), 'tankfit-exports-'));
try {
  const consumers = new Consumers(folder);
  const model = await readModelFile(process.argv[2] ?? 'test/fixtures/formats/model-file-v1.json');
  const file = { ...model, name: AWKWARD_NAME };
  console.log(consumers.run('octave-cli', '--version').split('\n')[0]);
  console.log(`OpenModelica ${consumers.run('omc', '--version').trim()}`);
  for (const key of MODEL_KEYS.filter((key) => file[key])) {
    checkMatlab(consumers, file, key);
    checkModelica(consumers, file, key);
  }
  const about = { file, name: oneLine(file.name), deployable: true, heading: [file.name] };
  const layered = file.layered?.parameters ?? PAPER_TANK;
  checkLayered(consumers, { ...about, model: tankModelOf(layered) }, 'layered');
  checkLayered(consumers, { ...about, model: hybridWithEveryTerm() }, 'layered hybrid with every term');
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
