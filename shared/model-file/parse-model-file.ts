import { UserError } from '../errors.ts';
import { parseWith, refuseNewerFormat } from '../parse.ts';
import { MODEL_FORMAT, MODEL_FORMAT_VERSION, type ModelFile, modelFileSchema } from './schema.ts';

/** Checks the shape of parsed JSON; `judgeModelFile` then checks its sense. `source` names it in errors. */
export function parseModelFile(value: unknown, source: string): ModelFile {
  if (typeof value !== 'object' || value === null || !('format' in value) || value.format !== MODEL_FORMAT) {
    throw new UserError(
      'input',
      `${source} is not a TankFit model file: it lacks "format": "${MODEL_FORMAT}". ` +
        'Write one with "tankfit fit --out" or from the Export screen.',
    );
  }
  refuseNewerFormat(value, { noun: 'model file', version: MODEL_FORMAT_VERSION }, source);
  return parseWith(modelFileSchema, value, source);
}
