import { createHash } from 'node:crypto';
import { type ModelFile, modelFileSchema } from '../../shared/model-file/schema.ts';

/** A hash of the whole content. The schema puts the keys in one order, so both ends of a push get the same id. */
export function modelIdOf(file: ModelFile): string {
  return createHash('sha256')
    .update(JSON.stringify(modelFileSchema.parse(file)))
    .digest('hex')
    .slice(0, 16);
}
