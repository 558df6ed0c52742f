import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import {
  type ModelChange,
  type ModelHistory,
  type ModelSummary,
  modelChangeSchema,
  modelSummarySchema,
} from '../../../shared/api/controller-views.ts';
import { messageOf, UserError } from '../../../shared/errors.ts';
import { requireDeployable } from '../../../shared/model-file/gate.ts';
import { MODEL_KEYS, type ModelFile } from '../../../shared/model-file/schema.ts';
import { type ModelTarget, requireModelTarget } from '../../../shared/model-file/target-check.ts';
import { makeFolder } from '../../jobs/job-store.ts';
import { readModelFile } from '../../model-file/read-model-file.ts';
import type { Clock } from '../../system/clock.ts';
import { writeJsonFile } from '../../system/files.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { StoredFile } from '../../system/stored-file.ts';
import { ApiError } from '../api-error.ts';
import { modelIdOf } from '../model-id.ts';

export const CHANGES_KEPT = 100;
const LONGEST_NAME = 200;

const indexSchema = z.object({
  revision: z.int(),
  /** The last is active, and each undo takes one off. `heaterId` is the heater for which it was accepted. */
  stack: z.array(z.object({ model: modelSummarySchema, heaterId: z.string() })),
  changes: z.array(modelChangeSchema),
});
type Index = z.output<typeof indexSchema>;
type Entry = Index['stack'][number];

function summarise(file: ModelFile): ModelSummary {
  const { name, createdAt, method, simulated } = file;
  const holds = MODEL_KEYS.filter((key) => file[key]);
  return { id: modelIdOf(file), name: name.slice(0, LONGEST_NAME), createdAt, method, simulated, holds };
}

/**
 * The controller's models. Each is a file named by its content, written first; replacing the index then activates it.
 * So a kill at any point leaves the old model or the new one active, and never a part of one.
 */
export class ModelRegistry {
  active: ModelFile | null = null;
  /** Why the model that should be active is not. */
  problem: string | null = null;

  private index: Index = { revision: 0, stack: [], changes: [] };
  private readonly indexFile: StoredFile<typeof indexSchema>;
  private readonly folder: string;
  private readonly inTurn = oneAtATime();

  constructor(
    dataFolder: string,
    private readonly target: ModelTarget,
    private readonly clock: Clock,
  ) {
    this.indexFile = new StoredFile(join(dataFolder, 'models.json'), indexSchema);
    this.folder = join(dataFolder, 'models');
  }

  async load(): Promise<void> {
    // On a faulty disk it is a push that fails, and not the start.
    await makeFolder(this.folder).catch(() => undefined);
    const stored = await this.indexFile.read((message) => {
      this.problem = message;
    });
    this.index = stored ?? this.index;
    const entry = this.index.stack.at(-1);
    try {
      this.active = entry ? await this.reopen(entry) : null;
    } catch (error) {
      this.problem = messageOf(error);
    }
  }

  history(): ModelHistory {
    const { revision, stack, changes } = this.index;
    const active = (this.active && stack.at(-1)?.model) ?? null;
    return { revision, active, canUndo: stack.length > 0, previous: stack.at(-2)?.model ?? null, changes };
  }

  /** The active model, or an earlier one by its id. */
  async read(id?: string): Promise<ModelFile> {
    if (id && this.keptIds().has(id)) return readModelFile(this.pathOf(id));
    if (!id && this.active) return this.active;
    const cause = id ? `The controller keeps no model ${id}.` : 'The controller has no active model. Push one first.';
    throw new ApiError('no-model', this.problem && !id ? `The stored model is not in use. ${this.problem}` : cause);
  }

  /** Pushing the active model again changes nothing, so a push whose answer was lost can be repeated. */
  push(
    offered: ModelFile,
    otherHeaterConfirmed: boolean,
    origin: Pick<ModelChange, 'byRefit'> = {},
  ): Promise<ModelHistory> {
    return this.inTurn(async () => {
      const file = requireDeployable(offered);
      requireModelTarget(file, this.target, otherHeaterConfirmed);
      const model = summarise(file);
      if (model.id === this.history().active?.id) return this.history();
      await writeJsonFile(this.pathOf(model.id), file);
      const entry = { model, heaterId: this.target.id };
      const beneath = this.index.stack.slice(0, this.index.stack.at(-1)?.model.id === model.id ? -1 : undefined);
      return this.activate('push', [...beneath, entry], origin);
    });
  }

  undo(revision: number): Promise<ModelHistory> {
    return this.inTurn(async () => {
      if (this.index.stack.length === 0) throw new UserError('refused', 'The controller has no push to undo.');
      if (revision !== this.index.revision) {
        throw new UserError('refused', "The controller's model has changed meanwhile. Look at it again, then undo.");
      }
      return this.activate('undo', this.index.stack.slice(0, -1));
    });
  }

  private async activate(
    action: ModelChange['action'],
    stack: Entry[],
    origin: Pick<ModelChange, 'byRefit'> = {},
  ): Promise<ModelHistory> {
    const entry = stack.at(-1);
    const file = entry ? await this.reopen(entry) : null;
    const change = { atS: this.clock.nowMs() / 1000, action, model: entry?.model ?? null, ...origin };
    const index = {
      revision: this.index.revision + 1,
      stack: stack.slice(-CHANGES_KEPT),
      changes: [...this.index.changes, change].slice(-CHANGES_KEPT),
    };
    await this.indexFile.write(index);
    this.index = index;
    this.active = file;
    this.problem = null;
    // What is left over now goes at the next change.
    if (index.revision > CHANGES_KEPT) await this.dropUnlisted().catch(() => undefined);
    return this.history();
  }

  /** Every activation, a restart's too, takes the model from the disk and through the gate and its test trace. */
  private async reopen({ model, heaterId }: Entry): Promise<ModelFile> {
    const path = this.pathOf(model.id);
    const file = await readModelFile(path);
    if (modelIdOf(file) !== model.id) {
      throw new UserError('refused', `${path} has changed since it was pushed. Push the model again.`);
    }
    requireModelTarget(file, this.target, heaterId === this.target.id);
    return requireDeployable(file);
  }

  private keptIds(): Set<string> {
    return new Set([...this.index.stack, ...this.index.changes].flatMap(({ model }) => model?.id ?? []));
  }

  private async dropUnlisted(): Promise<void> {
    const kept = this.keptIds();
    for (const name of await readdir(this.folder)) {
      if (!kept.has(name.replace(/\.json$/, ''))) await rm(join(this.folder, name));
    }
  }

  private pathOf(id: string): string {
    return join(this.folder, `${id}.json`);
  }
}
