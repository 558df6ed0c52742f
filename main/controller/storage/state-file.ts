import { join } from 'node:path';
import type * as z from 'zod';
import { messageOf } from '../../../shared/errors.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { StoredFile } from '../../system/stored-file.ts';

export interface Unsaved {
  /** Such as "the settings". */
  what: string;
  detail: string;
}

/** State that takes effect whatever the disk says. What the disk refuses is reported, and offered to it again. */
export class StateFile<Schema extends z.ZodType<object>> {
  unsaved: Unsaved | null = null;

  private readonly file: StoredFile<Schema>;
  private readonly what: string;
  private readonly inTurn = oneAtATime();

  constructor(
    dataFolder: string,
    { name, schema, what }: { name: string; schema: Schema; what: string },
    public value: z.output<Schema>,
  ) {
    this.file = new StoredFile(join(dataFolder, name), schema);
    this.what = what;
  }

  /** Whether there was a sound file. Without one, the first value stands. */
  async load(onDamage: (message: string) => void): Promise<boolean> {
    const stored = await this.file.read(onDamage);
    this.value = stored ?? this.value;
    return stored !== undefined;
  }

  /** Never rejects. */
  save(value: z.output<Schema> = this.value): Promise<void> {
    this.value = value;
    return this.inTurn(async () => {
      const refusal = await this.file.write(this.value).then(() => null, messageOf);
      this.unsaved = refusal === null ? null : { what: this.what, detail: refusal };
    });
  }

  /** Waits for any write under way, and makes one that failed again. */
  async retry(): Promise<void> {
    await this.inTurn(async () => undefined);
    if (this.unsaved) await this.save();
  }
}
