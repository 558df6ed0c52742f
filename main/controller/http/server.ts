import { once } from 'node:events';
import { createServer as createPlainServer, type Server } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { type AddressInfo, isIPv6 } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import type { RouteHandlers } from '../../../shared/api/controller-routes.ts';
import { messageOf, UserError } from '../../../shared/errors.ts';
import { errorCode } from '../../system/files.ts';
import { createApi, type Tokens } from './api.ts';
import type { Certificate } from './certificate.ts';

const MOST_CONNECTIONS = 64;
const TIMEOUTS_MS = { headersTimeout: 10_000, requestTimeout: 30_000, connectionsCheckingInterval: 5000 };

const ADVICE_BY_CODE: Record<string, string> = {
  EADDRINUSE: 'another program uses that port. Stop it, or choose another with --port',
  EACCES: 'that port needs privileges. Choose one above 1023 with --port',
  EADDRNOTAVAIL: 'this computer has no such address. Check --host',
  ENOTFOUND: 'that name is unknown. Check --host',
};

export interface ServerOptions extends Tokens {
  host: string;
  port: number;
  /** With one, the server speaks TLS and nothing else. */
  certificate?: Certificate;
}

export interface ApiServer {
  url: string;
  close(): Promise<void>;
}

export async function serveApi(handlers: RouteHandlers, options: ServerOptions): Promise<ApiServer> {
  const { host, port, certificate } = options;
  // The heater links use fetch in this process, so the adapter must leave the global Request and Response alone.
  const listener = getRequestListener(createApi(handlers, options).fetch, { overrideGlobalObjects: false });
  const server: Server = certificate
    ? createTlsServer(
        { ...TIMEOUTS_MS, cert: certificate.cert, key: certificate.key, handshakeTimeout: TIMEOUTS_MS.headersTimeout },
        listener,
      )
    : createPlainServer(TIMEOUTS_MS, listener);
  server.maxConnections = MOST_CONNECTIONS;
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const advice = ADVICE_BY_CODE[errorCode(error) ?? ''] ?? messageOf(error);
    throw new UserError('input', `Cannot listen on ${host}, port ${port}: ${advice}.`, { cause: error });
  }
  const authority = `${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
  return {
    url: `${certificate ? 'https' : 'http'}://${authority}`,
    close: async () => {
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}
