import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type JobEvent, jobEventSchema } from '../../shared/job/job.ts';
import { readTextFile } from '../system/files.ts';
import { appendLine } from '../system/line-file.ts';

export const EVENTS_FILE = 'events.jsonl';

export function appendEvent(folder: string, event: JobEvent): void {
  appendLine(join(folder, EVENTS_FILE), JSON.stringify(event));
}

/** The history is for people to read, so a damaged line is passed over and never keeps a job from opening. */
export async function readEvents(folder: string): Promise<JobEvent[]> {
  const path = join(folder, EVENTS_FILE);
  if (!existsSync(path)) return [];
  return (await readTextFile(path)).split('\n').flatMap((line) => {
    try {
      return [jobEventSchema.parse(JSON.parse(line))];
    } catch {
      return [];
    }
  });
}
