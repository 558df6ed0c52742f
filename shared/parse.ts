import type * as z from 'zod';
import { messageOf, UserError } from './errors.ts';

const MAX_PROBLEMS_SHOWN = 3;
/** No format of ours comes near it. Far deeper text takes seconds to parse, and overflows the stack of any schema. */
const DEEPEST_JSON = 64;

/** Validates outside data. `source` names it in the error, such as a file's path. */
export function parseWith<Schema extends z.ZodType>(schema: Schema, value: unknown, source: string): z.output<Schema> {
  const parsed = schema.safeParse(value, {
    error: ({ input }) => (input === undefined ? 'this is missing' : undefined),
  });
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues
    .slice(0, MAX_PROBLEMS_SHOWN)
    .map(({ path, message }) => (path.length > 0 ? `"${path.join('.')}": ${message}` : message));
  throw new UserError('input', `${source}: ${problems.join('; ')}. Correct this and try again.`);
}

function nestsTooDeeply(text: string): boolean {
  let [depth, inString] = [0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > DEEPEST_JSON) return true;
  }
  return false;
}

export function jsonOrUndefined(text: string): unknown {
  try {
    return nestsTooDeeply(text) ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

function jsonFault(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** The engine gives no position for a stray token, so that is found as the shortest start of the text that has it. */
function faultPosition(text: string, fault: string): number {
  const stated = /at position (\d+)/.exec(fault);
  if (stated) return Number(stated[1]);
  let [sound, faulty] = [0, text.length];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >>> 1;
    if (jsonFault(text.slice(0, middle))?.startsWith('Unexpected token')) faulty = middle;
    else sound = middle;
  }
  return sound;
}

/** `JSON.parse` with an error that names the source and the line. */
export function parseJson(text: string, source: string): unknown {
  const body = text.replace(/^\uFEFF/, '');
  if (body.trim() === '') throw new UserError('input', `${source} is empty. Choose a file that holds JSON.`);
  if (nestsTooDeeply(body)) {
    throw new UserError(
      'input',
      `${source} nests more than ${DEEPEST_JSON} levels deep. Check that it is the right JSON.`,
    );
  }
  try {
    return JSON.parse(body);
  } catch (error) {
    const fault = messageOf(error);
    const line = body.slice(0, faultPosition(body, fault)).split('\n').length;
    const cause = fault.replace(/( (in|after) JSON at position|, (\.\.\.)?").*/s, '').replace(/\s+/g, ' ');
    throw new UserError('input', `${source}, line ${line}: not valid JSON (${cause}). Repair it, or save it again.`);
  }
}

interface StoredFormat {
  /** Such as "heater profile". */
  noun: string;
  version: number;
  /** The key that holds the version, where it is not `formatVersion`. */
  versionKey?: string;
}

/** Comes before the schema, which would take a newer file for a damaged one. */
export function refuseNewerFormat(value: unknown, format: StoredFormat, source: string): void {
  const found = newerVersion(value, format);
  if (found === undefined) return;
  throw new UserError(
    'input',
    `${source} has format version ${found}: it is a ${format.noun} from a newer TankFit, and this one reads version ${format.version}. Update TankFit.`,
  );
}

/** The version that `value` states, where that is past the one that this TankFit reads. */
export function newerVersion(
  value: unknown,
  { version, versionKey = 'formatVersion' }: StoredFormat,
): number | undefined {
  const stated: unknown = typeof value === 'object' && value !== null ? Reflect.get(value, versionKey) : undefined;
  return typeof stated === 'number' && stated > version ? stated : undefined;
}
