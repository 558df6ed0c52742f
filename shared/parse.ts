import type { z } from 'zod';
import { messageOf, UserError } from './errors.ts';

const MAX_PROBLEMS_SHOWN = 3;

/** Validates outside data. `source` names it in the error, such as a file's path. */
export function parseWith<Schema extends z.ZodType>(schema: Schema, value: unknown, source: string): z.output<Schema> {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues
    .slice(0, MAX_PROBLEMS_SHOWN)
    .map(({ path, message }) => (path.length > 0 ? `"${path.join('.')}": ${message}` : message));
  throw new UserError('input', `${source}: ${problems.join('; ')}. Correct this and try again.`);
}

/** `JSON.parse` with an error that names the source and, where the engine gives a position, the line. */
export function parseJson(text: string, source: string): unknown {
  const body = text.replace(/^\uFEFF/, '');
  if (body.trim() === '') throw new UserError('input', `${source} is empty. Choose a file that holds JSON.`);
  try {
    return JSON.parse(body);
  } catch (error) {
    const reason = messageOf(error);
    const position = /end of JSON/.test(reason) ? body.length : Number(/position (\d+)/.exec(reason)?.[1]);
    const where = Number.isNaN(position) ? '' : `, line ${body.slice(0, position).split('\n').length}`;
    const cause = reason.replace(/ in JSON at position.*/s, '').replace(/\s+/g, ' ');
    throw new UserError('input', `${source}${where}: not valid JSON (${cause}). Repair it, or save it again.`);
  }
}
