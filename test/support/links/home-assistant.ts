import { createServer } from 'node:http';
import { WebSocketServer } from 'ws';
import { listenOnLoopback } from '../../../main/heaters/simulators/listen.ts';

export const HOME_ASSISTANT_TOKEN = 'long-lived-token-for-tests';

const refusal = (code, message) => Object.assign(new Error(message), { code });

/**
 * Home Assistant's WebSocket API, from its developer documentation. `set(id, state, attributes, atMs)` is an
 * integration's report: it is recorded, and announced, only where something changed.
 */
export async function startHomeAssistant({ port = 0, nowMs = () => Date.now() } = {}) {
  const entities = new Map();
  const subscribers = new Set();
  const serviceCalls = [];
  const publicState = ({ history: _, reportedMs: __, ...state }) => state;

  function set(id, value, attributes = entities.get(id)?.attributes ?? {}, atMs = nowMs()) {
    const old = entities.get(id);
    const state = String(value);
    if (old?.state === state && old.attributes === attributes) {
      old.reportedMs = atMs;
      return;
    }
    const at = new Date(atMs).toISOString();
    const history = old?.history ?? [];
    history.push({ s: state, a: attributes, lu: atMs / 1000 });
    entities.set(id, {
      entity_id: id,
      state,
      attributes,
      last_changed: at,
      last_updated: at,
      reportedMs: atMs,
      history,
    });
    const data = { entity_id: id, old_state: old ? publicState(old) : null, new_state: publicState(entities.get(id)) };
    for (const { announce } of subscribers) announce({ event_type: 'state_changed', data });
  }

  function callService({ domain, service, target, service_data }) {
    serviceCalls.push(`${domain}.${service} ${target.entity_id}`);
    const entity = entities.get(target.entity_id);
    if (!['turn_on', 'turn_off', 'set_value'].includes(service)) throw refusal('not_found', 'Service not found.');
    // A call to an unavailable entity, or a text that is too long, succeeds and does nothing.
    if (!entity || entity.state === 'unavailable') return;
    if (service !== 'set_value') set(entity.entity_id, service === 'turn_on' ? 'on' : 'off');
    else if (service_data.value.length <= (entity.attributes.max ?? 100)) set(entity.entity_id, service_data.value);
  }

  function historyDuring({ start_time, end_time, entity_ids, include_start_time_state = true }) {
    const [startS, endS] = [Date.parse(start_time) / 1000, Date.parse(end_time) / 1000];
    const rowsOf = (id) => {
      const rows = entities.get(id)?.history ?? [];
      const before = include_start_time_state && rows.findLast(({ lu }) => lu <= startS);
      return [...(before ? [{ ...before, lu: startS }] : []), ...rows.filter(({ lu }) => lu > startS && lu < endS)];
    };
    return Object.fromEntries(entity_ids.map((id) => [id, rowsOf(id)]).filter(([, rows]) => rows.length > 0));
  }

  function serve(socket) {
    const send = (message) => socket.send(JSON.stringify(message));
    const forget = (isGone) => [...subscribers].filter(isGone).map((subscriber) => subscribers.delete(subscriber));
    const commands = {
      get_states: () => [...entities.values()].map(publicState),
      subscribe_events: ({ id }) =>
        void subscribers.add({ socket, id, announce: (event) => send({ id, type: 'event', event }) }),
      unsubscribe_events: ({ subscription }) =>
        void forget((other) => other.socket === socket && other.id === subscription),
      call_service: callService,
      'history/history_during_period': historyDuring,
      render_template: ({ id, template }) => {
        const { reportedMs } = entities.get(/states\['(.+)'\]\.last_reported/.exec(template)[1]);
        setImmediate(() => send({ id, type: 'event', event: { result: (nowMs() - reportedMs) / 1000 } }));
      },
    };
    let lastId = null;
    socket.on('error', () => undefined).on('close', () => forget((other) => other.socket === socket));
    socket.on('message', (text) => {
      const message = JSON.parse(String(text));
      const { id, type } = message;
      if (lastId === null) {
        if (type === 'auth' && message.access_token === HOME_ASSISTANT_TOKEN) {
          lastId = 0;
          return send({ type: 'auth_ok' });
        }
        send({ type: 'auth_invalid', message: 'Invalid access token or password' });
        return socket.close();
      }
      try {
        if (!(id > lastId)) throw refusal('id_reuse', 'Identifier values have to increase.');
        lastId = id;
        if (type === 'ping') return send({ id, type: 'pong' });
        if (!commands[type]) throw refusal('unknown_command', 'Unknown command.');
        return send({ id, type: 'result', success: true, result: commands[type](message) ?? null });
      } catch (error) {
        return send({ id, type: 'result', success: false, error: { code: error.code, message: error.message } });
      }
    });
    send({ type: 'auth_required' });
  }

  const server = createServer();
  new WebSocketServer({ server, path: '/api/websocket' }).on('connection', serve);
  const listener = await listenOnLoopback(server, port);
  const url = `http://127.0.0.1:${listener.port}`;
  return {
    url,
    port: listener.port,
    link: { kind: 'home-assistant', url },
    secrets: async () => HOME_ASSISTANT_TOKEN,
    set,
    stateOf: (id) => entities.get(id)?.state,
    serviceCalls,
    close: listener.close,
  };
}
