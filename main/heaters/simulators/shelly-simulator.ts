import { randomBytes } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { jsonOrUndefined } from '../../../shared/parse.ts';
import { digestFields, digestResponse } from '../digest.ts';
import { readBody } from '../http.ts';
import { type JsonObject, objectFrom } from '../json-values.ts';
import { LOOPBACK, listenOnLoopback } from './listen.ts';
import type { ServedTank, Simulator } from './served-tank.ts';
import { FIRST_PROBE_ID, type Methods, RpcError, shellyMethods } from './shelly-methods.ts';

const MOST_NONCES = 32;
const OPEN_METHOD = 'Shelly.GetDeviceInfo';

/** Firmware 2.0's rules: a nonce is first used with a count of 1, and the count then rises. */
class DigestGate {
  private readonly lastCounts = new Map<string, number>();

  constructor(private readonly password: string) {}

  admits({ headers, method = '', url: uri = '' }: IncomingMessage, realm: string): boolean {
    const { nonce = '', nc = '', cnonce = '', response } = digestFields(headers.authorization);
    const [lastCount, count] = [this.lastCounts.get(nonce), Number.parseInt(nc, 16)];
    if (lastCount === undefined || !(lastCount === 0 ? count === 1 : count > lastCount)) return false;
    const parts = { algorithm: 'SHA-256', realm, nonce, nc, cnonce, method, uri };
    if (response !== digestResponse(parts, { username: 'admin', password: this.password })) return false;
    this.lastCounts.set(nonce, count);
    return true;
  }

  challenge(realm: string): string {
    const nonce = randomBytes(16).toString('base64');
    this.lastCounts.set(nonce, 0);
    if (this.lastCounts.size > MOST_NONCES) this.lastCounts.delete([...this.lastCounts.keys()][0]);
    return `Digest qop="auth", realm="${realm}", nonce="${nonce}", algorithm=SHA-256`;
  }
}

/** A whole frame posted to `/rpc`, or `/rpc/Method` with its parameters in the query or the body. */
function callOf({ url = '' }: IncomingMessage, body: string): { method: string; params: unknown; frame?: JsonObject } {
  const [path, query] = url.split('?');
  if (path === '/shelly') return { method: OPEN_METHOD, params: {} };
  if (path === '/rpc') {
    const frame = objectFrom(jsonOrUndefined(body));
    return { method: String(frame.method), params: frame.params, frame };
  }
  const pairs = [...new URLSearchParams(query)].map(([name, text]) => [name, jsonOrUndefined(text) ?? text]);
  return { method: path.replace(/^\/rpc\//, ''), params: jsonOrUndefined(body) ?? Object.fromEntries(pairs) };
}

function run(
  methods: Methods,
  method: string,
  params: unknown,
): { result: JsonObject } | { error: { code: number; message: string } } {
  try {
    const name = Object.keys(methods).find((known) => known.toLowerCase() === method.toLowerCase());
    if (!name) throw new RpcError(404, `No handler for ${method}`);
    return { result: methods[name](params) };
  } catch (error) {
    if (!(error instanceof RpcError)) throw error;
    return { error: { code: error.code, message: error.message } };
  }
}

export async function serveAsShelly(tank: ServedTank, port: number, password?: string): Promise<Simulator> {
  const server = createServer();
  const listener = await listenOnLoopback(server, port);
  const id = `tankfit-simulated-shelly-${listener.port}`;
  const gate = password === undefined ? undefined : new DigestGate(password);
  const methods = shellyMethods(tank, () => ({
    id,
    name: 'Practice tank (simulated Shelly)',
    model: 'TankFit simulator',
    gen: 2,
    auth_en: gate !== undefined,
    auth_domain: gate ? id : null,
    tankfit: tank.mark(),
  }));

  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const { method, params, frame } = callOf(request, await readBody(request));
    if (gate && method !== OPEN_METHOD && !gate.admits(request, id)) {
      response.writeHead(401, { 'www-authenticate': gate.challenge(id) }).end();
      return;
    }
    const outcome = run(methods, method, params);
    const [status, bare] =
      'result' in outcome ? [200, outcome.result] : [outcome.error.code === 404 ? 404 : 500, outcome.error];
    response.writeHead(frame ? 200 : status, { 'content-type': 'application/json' });
    response.end(JSON.stringify(frame ? { id: frame.id, src: id, dst: frame.src, ...outcome } : bare));
  };
  server.on('request', (request, response) => answer(request, response).catch(() => response.destroy()));

  const url = `http://${LOOPBACK}:${listener.port}`;
  const probes = [0, 1, 2, 3].map((index) => `temperature:${FIRST_PROBE_ID + index}`);
  return {
    url,
    profile: tank.profile({ kind: 'shelly', url }, probes, ['switch:0', 'switch:1']),
    close: listener.close,
  };
}
