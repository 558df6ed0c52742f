import { type IncomingHttpHeaders, type IncomingMessage, request as plainRequest } from 'node:http';
import { request as tlsRequest } from 'node:https';
import { errorCode } from '../system/files.ts';
import { readTextUpTo } from '../system/streams.ts';
import { unreachable, within } from './link-errors.ts';

const LARGEST_REPLY_BYTES = 2 ** 20;

export interface HttpRequest {
  url: string;
  method: 'GET' | 'POST';
  headers?: Record<string, string>;
  body?: string;
}

export interface HttpReply {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

/** Resolves with the reply's head. Redirects are not followed, so nothing goes to a host that the user did not name. */
export function openHttp(request: HttpRequest, signal: AbortSignal): Promise<IncomingMessage> {
  const { url, method, headers, body = '' } = request;
  return new Promise((resolve, reject) => {
    let answered = false;
    const send = url.startsWith('https:') ? tlsRequest : plainRequest;
    const outgoing = send(url, { method, headers, signal }, (incoming) => {
      answered = true;
      resolve(incoming);
    });
    outgoing.on('error', (error) => {
      const closedWhileIdle = !answered && outgoing.reusedSocket && errorCode(error) === 'ECONNRESET';
      if (closedWhileIdle) resolve(openHttp(request, signal));
      else reject(error);
    });
    outgoing.end(body);
  });
}

export function readBody(incoming: IncomingMessage): Promise<string> {
  return readTextUpTo(incoming, LARGEST_REPLY_BYTES, () => new Error('it sent more than 1 MB'));
}

export async function exchange(request: HttpRequest, what: string, timeoutMs: number): Promise<HttpReply> {
  const abandon = new AbortController();
  const reply = openHttp(request, abandon.signal).then(async (incoming) => ({
    status: incoming.statusCode ?? 0,
    headers: incoming.headers,
    text: await readBody(incoming),
  }));
  try {
    return await within(timeoutMs, what, reply);
  } catch (error) {
    abandon.abort();
    throw unreachable(what, error);
  }
}
