import * as z from 'zod';
import { type CallName, DESKTOP_CALLS } from '../../shared/api/desktop/calls.ts';
import { UserError } from '../../shared/errors.ts';
import { parseWith } from '../../shared/parse.ts';
import type { CallContext } from './handlers/handler.ts';
import { HANDLERS } from './handlers/index.ts';
import { tellWindow } from './window.ts';

const requestSchema = z.object({
  id: z.string().max(64),
  name: z.string().max(64).optional(),
  input: z.unknown().optional(),
});

const isCallName = (name: string): name is CallName => Object.hasOwn(DESKTOP_CALLS, name);

const running = new Map<string, AbortController>();

/** Validates a request from the window, and runs or cancels its call. */
export async function dispatch(request: unknown): Promise<unknown> {
  const { id, name, input } = parseWith(requestSchema, request, 'The request');
  if (name === undefined) return running.get(id)?.abort();
  if (!isCallName(name)) throw new UserError('input', `There is no call named "${name}".`);
  const parsed = parseWith<z.ZodType>(DESKTOP_CALLS[name].input, input, 'The entry');
  const handler: (input: never, context: CallContext) => unknown = HANDLERS[name];
  const cancellation = new AbortController();
  running.set(id, cancellation);
  try {
    return await handler(parsed as never, {
      signal: cancellation.signal,
      onProgress: (progress) => tellWindow({ kind: 'progress', id, progress }),
    });
  } finally {
    running.delete(id);
  }
}
