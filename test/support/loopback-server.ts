import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/**
 * Records each request, and answers as `server.answer` says: `{ status, headers, body }`, or null to hang.
 * A body that is no string is sent as JSON.
 */
export async function loopbackServer(answer = (_request) => ({})) {
  const served = { requests: [], answer };
  const server = createServer(async (incoming, outgoing) => {
    const url = new URL(incoming.url, served.url);
    const { method, headers } = incoming;
    const request = { method, headers, url, query: Object.fromEntries(url.searchParams), body: await text(incoming) };
    served.requests.push(request);
    const reply = served.answer(request);
    if (reply === null) return;
    const { status = 200, body = '' } = reply;
    outgoing.writeHead(status, reply.headers).end(typeof body === 'string' ? body : JSON.stringify(body));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(served, {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  });
}
