import { parseModelFile } from '../../shared/model-file/parse-model-file.ts';
import type { ModelFile } from '../../shared/model-file/schema.ts';
import { readJsonFile } from '../system/files.ts';

export async function readModelFile(path: string): Promise<ModelFile> {
  return parseModelFile(await readJsonFile(path), path);
}
