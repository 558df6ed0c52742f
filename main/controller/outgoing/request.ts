import { UserError } from '../../../shared/errors.ts';
import { APP_VERSION } from '../../../shared/version.ts';
import { type HttpReply, type HttpRequest, openHttp, readBody } from '../../heaters/http.ts';
import { unreachable, within } from '../../heaters/link-errors.ts';

/** In real time, for a whole reply. */
export const ANSWER_WITHIN_MS = 20_000;

/** An answer other than success. Its body is not quoted, since a server may echo the secret that it was sent. */
export class HttpRefusal extends UserError {
  readonly status: number;
  /** How long the server asks to be left alone. */
  readonly retryAfterS: number;

  constructor(what: string, { status, headers }: HttpReply) {
    super('unreachable', `HTTP ${status} from ${what}: ${adviceFor(status)}.`);
    this.status = status;
    const asked = headers['retry-after'] ?? '';
    this.retryAfterS = (/^\d+$/.test(asked) ? Number(asked) : (Date.parse(asked) - Date.now()) / 1000) || 0;
  }

  get refusesCredentials(): boolean {
    return this.status === 401 || this.status === 403;
  }
}

function adviceFor(status: number): string {
  if (status < 400) return 'it points to another address, which is not followed. Give that one';
  if (status === 401 || status === 403) return 'access was refused. Check the token';
  if (status === 429) return 'it asks for fewer requests';
  return status < 500 ? 'it does not know what was asked for. Check the settings' : 'it has a fault of its own';
}

export interface Exchange {
  /** Names the other end in errors, and holds no secret. */
  what: string;
  signal: AbortSignal;
  timeoutMs: number;
}

/** One request, whatever its status. It follows no redirect, and reads 1 MB at most. */
export async function request(asked: HttpRequest, { what, signal, timeoutMs }: Exchange): Promise<HttpReply> {
  signal.throwIfAborted();
  const ending = new AbortController();
  const end = (): void => ending.abort();
  signal.addEventListener('abort', end);
  try {
    const headers = { 'User-Agent': `TankFit/${APP_VERSION}`, ...asked.headers };
    const reply = openHttp({ ...asked, headers }, ending.signal).then(async (incoming) => ({
      status: incoming.statusCode ?? 0,
      headers: incoming.headers,
      text: await readBody(incoming),
    }));
    return await within(timeoutMs, what, reply);
  } catch (error) {
    end();
    throw unreachable(what, error);
  } finally {
    signal.removeEventListener('abort', end);
  }
}

export function requireSuccess(reply: HttpReply, what: string): string {
  if (reply.status >= 200 && reply.status < 300) return reply.text;
  throw new HttpRefusal(what, reply);
}

export const bearer = (token: string | undefined): Record<string, string> =>
  token ? { Authorization: `Bearer ${token}` } : {};
