import { existsSync } from 'node:fs';
import * as z from 'zod';
import { messageOf } from '../../shared/errors.ts';
import { newerVersion, parseJson, parseWith, refuseNewerFormat } from '../../shared/parse.ts';
import { readTextFile, renameWhenFree, writeJsonFile } from './files.ts';

const FORMAT = { noun: 'file', version: 1 };
const OWNER_ONLY = 0o600;

const versionSchema = z.object({ formatVersion: z.int().min(1) });

/** One versioned JSON file that only its owner may read, replaced atomically. */
export class StoredFile<Schema extends z.ZodType<object>> {
  constructor(
    readonly path: string,
    private readonly schema: Schema,
  ) {}

  /**
   * Undefined where there is no file yet. With `onDamage`, a damaged or unreadable file is set aside and reported, since a house
   * needs hot water more than it needs that file. A file of a newer version is always refused and left alone.
   */
  async read(onDamage?: (message: string) => void): Promise<z.output<Schema> | undefined> {
    if (!existsSync(this.path)) return undefined;
    let value: unknown;
    try {
      value = parseJson(await readTextFile(this.path), this.path);
      parseWith(versionSchema, value, this.path);
      refuseNewerFormat(value, FORMAT, this.path);
      return parseWith(this.schema, value, this.path);
    } catch (error) {
      if (!onDamage || newerVersion(value, FORMAT)) throw error;
      const outcome = await renameWhenFree(this.path, `${this.path}.damaged`).then(
        () => `set aside as ${this.path}.damaged`,
        () => 'passed over',
      );
      onDamage(`A damaged file was ${outcome}. ${messageOf(error)}`);
      return undefined;
    }
  }

  write(value: z.output<Schema>): Promise<void> {
    return writeJsonFile(this.path, { formatVersion: FORMAT.version, ...value }, OWNER_ONLY);
  }
}
