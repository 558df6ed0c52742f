import * as z from 'zod';
import { APP_VERSION } from '../../shared/version.ts';
import { readJsonFile, writeJsonFile } from '../system/files.ts';
import { oneAtATime } from '../system/one-at-a-time.ts';
import { settingsPath } from './paths.ts';
import { beforeQuit } from './quitting.ts';

const FILE_NAME = 'drafts.json';
const FORMAT_VERSION = 1;
const WRITE_AFTER_MS = 500;

/** A draft has the shape of one release's form, so another release's are not taken up. */
const fileSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  appVersion: z.literal(APP_VERSION),
  drafts: z.record(z.string(), z.string()),
});

let loading: Promise<Map<string, string>> | undefined;
let timer: NodeJS.Timeout | undefined;
const inTurn = oneAtATime();

function allDrafts(): Promise<Map<string, string>> {
  loading ??= readJsonFile(settingsPath(FILE_NAME))
    .catch(() => null)
    .then((stored) => new Map(Object.entries(fileSchema.safeParse(stored).data?.drafts ?? {})));
  return loading;
}

export const readDrafts = async (): Promise<Record<string, string>> => Object.fromEntries(await allDrafts());

/** Never rejects: on a full disk, drafts last until the app quits. */
function writePending(): Promise<void> {
  const isPending = timer !== undefined;
  clearTimeout(timer);
  timer = undefined;
  return inTurn(async () => {
    if (!isPending) return;
    const file = { formatVersion: FORMAT_VERSION, appVersion: APP_VERSION, drafts: await readDrafts() };
    await writeJsonFile(settingsPath(FILE_NAME), file, 0o600);
  }).catch((error) => console.error(error));
}

export async function keepDraft(key: string, json: string | null): Promise<void> {
  const drafts = await allDrafts();
  if (json === null) drafts.delete(key);
  else drafts.set(key, json);
  timer ??= setTimeout(writePending, WRITE_AFTER_MS);
}

beforeQuit({ finish: writePending });
