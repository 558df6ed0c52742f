import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { connect as connectPlain, type Socket } from 'node:net';
import { connect as connectTls, TLSSocket } from 'node:tls';
import { messageOf, UserError } from '../../../shared/errors.ts';
import { errorCode } from '../../system/files.ts';
import { readTextUpTo } from '../../system/streams.ts';
import { withoutBrackets } from '../address.ts';

const CONNECT_TIMEOUT_MS = 8000;
const LARGEST_ANSWER_BYTES = 32 * 2 ** 20;

const ADVICE_BY_CODE: Record<string, string> = {
  ECONNREFUSED: 'nothing listens there. Check the address, and that the controller is running',
  ENOTFOUND: 'that name is unknown. Check the address',
  EAI_AGAIN: 'that name could not be looked up. Check the address and the network',
  EHOSTUNREACH: 'there is no route to it. Check the network',
  ENETUNREACH: 'there is no route to it. Check the network',
  ECONNRESET: 'the link dropped. Check the network, and whether the address should begin with https',
  ABORT_ERR: 'it did not answer in time. Check the address and the network',
  ERR_SSL_WRONG_VERSION_NUMBER: 'it does not speak TLS there. Check the port, or use http on this computer',
};

export interface Exchange {
  url: URL;
  fingerprint?: string;
  method: string;
  token: string;
  body?: string;
  timeoutMs: number;
}

export interface Answer {
  status: number;
  text: string;
}

/** The request went out and no whole answer came, so the controller may or may not have acted on it. */
export class DroppedLinkError extends UserError {}

function describe(url: URL, error: unknown): string {
  const advice = ADVICE_BY_CODE[errorCode(error) ?? ''] ?? `${messageOf(error).trim()}. Check the address`;
  return `Cannot reach the controller at ${url.origin}: ${advice}.`;
}

async function openSocket(url: URL): Promise<Socket> {
  const secure = url.protocol === 'https:';
  const target = { host: withoutBrackets(url.hostname), port: Number(url.port || (secure ? 443 : 80)) };
  // No authority signs a controller's certificate: the caller checks the pin before it writes a byte.
  const socket = secure ? connectTls({ ...target, rejectUnauthorized: false }) : connectPlain(target);
  try {
    await once(socket, secure ? 'secureConnect' : 'connect', { signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) });
    return socket;
  } catch (error) {
    socket.destroy();
    throw new UserError('unreachable', describe(url, error), { cause: error });
  }
}

const fingerprintOf = (socket: Socket): string | null =>
  socket instanceof TLSSocket ? socket.getPeerCertificate().fingerprint256 : null;

/** The fingerprint that an address presents, for the user to compare at pairing; null without TLS. Sends nothing. */
export async function presentedFingerprint(url: URL): Promise<string | null> {
  const socket = await openSocket(url);
  const fingerprint = fingerprintOf(socket);
  socket.destroy();
  return fingerprint;
}

function checkPin(url: URL, presented: string | null, pinned: string | undefined): void {
  if (presented === null || presented === pinned) return;
  throw new UserError(
    'unreachable',
    pinned
      ? `${url.origin} presents another certificate (${presented}) than the one that was paired, so nothing was sent. If the controller was reinstalled, compare this with the fingerprint that it prints and pair again.`
      : `${url.origin} is not paired, so nothing was sent. If the controller printed this same fingerprint, add: --fingerprint ${presented}`,
  );
}

async function readAnswer(response: IncomingMessage): Promise<Answer> {
  const text = await readTextUpTo(response, LARGEST_ANSWER_BYTES, () => new Error('its answer is too large'));
  return { status: response.statusCode ?? 0, text };
}

/** One request on a connection of its own. Redirects are not followed: the token goes only where the user said. */
export async function exchange({ url, fingerprint, method, token, body, timeoutMs }: Exchange): Promise<Answer> {
  const socket = await openSocket(url);
  try {
    checkPin(url, fingerprintOf(socket), fingerprint);
    return await new Promise<Answer>((resolve, reject) => {
      request({
        createConnection: () => socket,
        method,
        path: url.pathname + url.search,
        headers: { host: url.host, authorization: `Bearer ${token}`, 'content-type': 'application/json' },
        signal: AbortSignal.timeout(timeoutMs),
      })
        .on('response', (response) => readAnswer(response).then(resolve, reject))
        .on('error', reject)
        .end(body);
    });
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new DroppedLinkError('unreachable', describe(url, error), { cause: error });
  } finally {
    socket.destroy();
  }
}
