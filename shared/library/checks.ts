import * as z from 'zod';
import { UserError } from '../errors.ts';
import { parseModelFile } from '../model-file/parse-model-file.ts';
import { type ModelFile, modelFileSchema } from '../model-file/schema.ts';
import { newerVersion } from '../parse.ts';
import { TankFitError } from './error.ts';

/** `parent` is the field that holds the value, where that is not the options themselves. */
export function checked<Schema extends z.ZodType>(schema: Schema, value: unknown, parent?: string): z.output<Schema> {
  const parsed = schema.safeParse(value, {
    error: ({ input }) => (input === undefined ? 'this is missing' : undefined),
  });
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const path = [
    ...(parent ? [parent] : []),
    ...issue.path,
    ...(issue.code === 'unrecognized_keys' ? [issue.keys[0]] : []),
  ];
  throw new TankFitError('input', path.join('.') || 'options', issue.message);
}

export function asFaultOf(field: string, error: unknown): unknown {
  if (!(error instanceof UserError)) return error;
  return new TankFitError(error.kind === 'refused' ? 'refused' : 'input', field, error.message, { cause: error });
}

/** Does the work, and lays any expected failure at one field's door. */
export function blaming<Result>(field: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw asFaultOf(field, error);
  }
}

export function checkedModel(value: unknown, field = 'model'): ModelFile {
  const isNewer =
    newerVersion(value, { noun: 'model file', version: modelFileSchema.shape.formatVersion.value }) !== undefined;
  if (!isNewer) checked(modelFileSchema, value, field);
  return blaming(field, () => parseModelFile(value, 'The model'));
}

const column = z.instanceof(Float64Array);

/** The importer's own product, so only its outline is checked here. The fit checks the rest. */
export const logDataSchema = z.object({
  logs: z
    .array(
      z.looseObject({
        timeS: column,
        powerLowerW: column,
        powerUpperW: column,
        sensors: z.array(z.looseObject({ temperatureC: column })),
      }),
    )
    .min(1),
  findings: z.array(z.unknown()),
});
