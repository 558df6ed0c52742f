import { type Notice, notice } from '../../../shared/notices/notice.ts';
import type { Memory } from '../memory.ts';
import type { ControlLog } from './control-log.ts';
import type { HeaterRecord } from './heater-record.ts';
import type { ModelRegistry } from './model-registry.ts';
import type { Unsaved } from './state-file.ts';

interface Storage {
  models: ModelRegistry;
  memory: Memory;
  heaterRecord: HeaterRecord;
  log: ControlLog;
  refits: { unsaved: Unsaved | null };
}

/** What is wrong with the data folder just now. */
export function storageNotices({ models, memory, heaterRecord, log, refits }: Storage): Notice[] {
  const unsaved = [...memory.unsaved, ...[heaterRecord, refits].flatMap((part) => part.unsaved ?? [])];
  const what = unsaved.map((file) => file.what);
  return [
    models.problem !== null && notice('model-not-in-use', { values: { detail: models.problem } }),
    memory.configurationDamage !== null && notice('settings-lost', { values: { detail: memory.configurationDamage } }),
    unsaved.length > 0 && notice('state-not-saved', { values: { what, detail: unsaved[0].detail } }),
    log.diskProblem !== null && notice('log-not-kept', { values: { detail: log.diskProblem } }),
  ].filter((found) => found !== false);
}
