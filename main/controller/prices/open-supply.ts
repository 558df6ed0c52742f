import { stat } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';
import type { PriceSource, PriceSourceOf } from '../../../shared/api/price-feed.ts';
import { UserError } from '../../../shared/errors.ts';
import { readAnyText } from '../../import/read-any-text.ts';
import { fileError } from '../../system/files.ts';
import { BrokerConnection } from '../outgoing/broker-connection.ts';
import { bearer, request, requireSuccess } from '../outgoing/request.ts';
import { sellerSupply } from './sellers.ts';
import type { Supply } from './supply.ts';

/** A year of quarter hours fits. */
const LARGEST_FILE_BYTES = 2 * 2 ** 20;
/** In real time: how long a file must have rested before it is taken to be whole. */
const SETTLED_MS = 1000;
const RETAINED_WITHIN_MS = 1000;
const MOST_WAITING_MESSAGES = 4;

const homeAssistantSupply = ({ url, token, entities, reading = {} }: PriceSourceOf<'home-assistant'>): Supply => ({
  name: `${entities.join(' and ')} in Home Assistant`,
  options: reading,
  timing: { everyS: 300 },
  fetch: (_, exchange) =>
    Promise.all(
      entities.map(async (entity) => {
        const asked = { url: `${url.replace(/\/+$/, '')}/api/states/${entity}`, headers: bearer(token) };
        return requireSuccess(await request({ ...asked, method: 'GET' }, exchange), exchange.what);
      }),
    ),
});

function topicSupply(source: PriceSourceOf<'mqtt'>): Supply {
  let waiting: string[] = [];
  let last: string[] = [];
  const broker = new BrokerConnection(source, {
    topics: [source.topic],
    onMessage: ({ text }) => {
      waiting = [...waiting, text].slice(-MOST_WAITING_MESSAGES);
    },
  });
  return {
    name: `${source.topic} on ${source.url}`,
    options: source.reading ?? {},
    timing: { everyS: 300 },
    hasNews: () => waiting.length > 0,
    async fetch(_, { signal }) {
      if (waiting.length === 0) await broker.requireConnection();
      if (waiting.length + last.length === 0) await delay(RETAINED_WITHIN_MS, undefined, { signal });
      // One at a time, so that a bad message takes no good one with it.
      if (waiting.length > 0) last = waiting.splice(0, 1);
      if (last.length > 0) return last;
      throw new UserError('unreachable', `Nothing has arrived on ${source.topic}. Publish the prices there, retained.`);
    },
    close: () => broker.close(),
  };
}

async function changedAtMs(path: string): Promise<number> {
  const found = await stat(path).catch((error: unknown) => Promise.reject(fileError('read', path, error)));
  if (found.isFile()) return found.mtimeMs;
  throw new UserError('input', `${path} is no ordinary file. Name the file that holds the prices.`);
}

const fileSupply = ({ path, reading = {} }: PriceSourceOf<'file'>): Supply => ({
  name: path,
  options: reading,
  timing: { everyS: 60 },
  async fetch(_, { signal }) {
    const beforeMs = await changedAtMs(path);
    if (Date.now() - beforeMs < SETTLED_MS) await delay(SETTLED_MS, undefined, { signal });
    const text = await readAnyText(path, LARGEST_FILE_BYTES);
    if ((await changedAtMs(path)) === beforeMs) return [text];
    throw new UserError('input', `${path} is still being written.`);
  },
});

function supplyOf(source: PriceSource): Supply {
  switch (source.kind) {
    case 'home-assistant':
      return homeAssistantSupply(source);
    case 'mqtt':
      return topicSupply(source);
    case 'file':
      return fileSupply(source);
    default:
      return sellerSupply(source);
  }
}

export function openSupply(source: PriceSource): Supply {
  const supply = supplyOf(source);
  // A tariff's name has 200 characters at most.
  return { ...supply, name: supply.name.slice(-200) };
}
