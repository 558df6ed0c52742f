import { existsSync } from 'node:fs';
import * as z from 'zod';
import { type CallName, DESKTOP_CALLS } from '../../shared/api/desktop/calls.ts';
import { inJob } from '../../shared/api/desktop/define.ts';
import { UserError } from '../../shared/errors.ts';
import { describeProblems } from '../../shared/field-problems.ts';
import { parseWith } from '../../shared/parse.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { readJob } from '../jobs/job-store.ts';
import type { CallContext } from './handlers/handler.ts';
import { HANDLERS } from './handlers/index.ts';
import { settings } from './settings.ts';
import { tellWindow } from './window.ts';

const requestSchema = z.object({
  id: z.string().max(64),
  name: z.string().max(64).optional(),
  input: z.unknown().optional(),
});

const isCallName = (name: string): name is CallName => Object.hasOwn(DESKTOP_CALLS, name);

const running = new Map<string, AbortController>();

/** What the window sends was typed there, so its faults are worded for the person who typed it. */
async function refuse(schema: z.ZodType, input: unknown): Promise<never> {
  const folder = inJob.safeParse(input).data?.folder;
  const job = folder ? await readJob(folder).catch(() => undefined) : undefined;
  throw new UserError('input', describeProblems(schema, input, DISPLAY_UNITS[(job ?? settings()).units]));
}

/** Whichever of its files was missed first, the cause is that the job has gone. */
function lostJobError(input: unknown): UserError | undefined {
  const folder = inJob.safeParse(input).data?.folder;
  if (folder === undefined || existsSync(folder)) return undefined;
  const remedy = 'It may have been moved or deleted, or be on a drive that is not connected.';
  return new UserError('input', `The job's folder is no longer there: ${folder}\n${remedy}`);
}

/** Validates a request from the window, and runs or cancels its call. */
export async function dispatch(request: unknown): Promise<unknown> {
  const { id, name, input } = parseWith(requestSchema, request, 'The request');
  if (name === undefined) return running.get(id)?.abort();
  if (!isCallName(name)) throw new UserError('input', `There is no call named "${name}".`);
  const parsed = DESKTOP_CALLS[name].input.safeParse(input).data ?? (await refuse(DESKTOP_CALLS[name].input, input));
  const handler: (input: never, context: CallContext) => unknown = HANDLERS[name];
  const cancellation = new AbortController();
  running.set(id, cancellation);
  try {
    return await handler(parsed as never, {
      signal: cancellation.signal,
      onProgress: (progress) => tellWindow({ kind: 'progress', id, progress }),
    });
  } catch (error) {
    throw lostJobError(input) ?? error;
  } finally {
    running.delete(id);
  }
}
