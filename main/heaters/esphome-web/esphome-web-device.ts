import { UserError } from '../../../shared/errors.ts';
import { type Channel, type ChannelValue, sensorUnitNamed, standardValue } from '../../../shared/heater/channel.ts';
import { type LinkOf, linkAddress } from '../../../shared/heater/link.ts';
import { jsonOrUndefined } from '../../../shared/parse.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { type Device, type DeviceContext, leaseByTimeout, snapshotOfStates, switchesThatWereOn } from '../device.ts';
import { type HttpReply, type HttpRequest, openHttp } from '../http.ts';
import { type JsonObject, objectFrom, textFrom } from '../json-values.ts';
import { WebLogin } from './web-login.ts';

const QUIET_MS = 400;
const LARGEST_LISTING_CHARACTERS = 2 ** 20;

/** The forms that an entity's name may take in a URL: as written (from 2026.1), as an object id, and back again. */
function pathsOf(id: string): string[] {
  const [domain, ...rest] = id.split('/');
  const name = rest.join('/');
  const objectId = name.toLowerCase().replace(/[^a-z0-9_-]/g, '_');
  const words = name.replaceAll('_', ' ');
  const capitalised = [/\b[a-z]/g, /^[a-z]/].map((first) => words.replace(first, (letter) => letter.toUpperCase()));
  return [...new Set([name, objectId, ...capitalised, words])].map((form) => `/${domain}/${encodeURIComponent(form)}`);
}

const unitOf = ({ uom, state }: JsonObject): ReturnType<typeof sensorUnitNamed> =>
  sensorUnitNamed(uom ?? textFrom(state)?.replace(/^[-+\d.\s]+/, ''));

function valueIn(id: string, entity: JsonObject): ChannelValue {
  if (id.startsWith('switch/')) return typeof entity.value === 'boolean' ? entity.value : null;
  return standardValue(entity.value, unitOf(entity));
}

/** The event stream opens with every entity's state, and is the only listing that the web server has. */
async function listEntities(events: HttpRequest, timeoutMs: number): Promise<Map<string, JsonObject>> {
  const enough = new AbortController();
  const limit = setTimeout(() => enough.abort(), timeoutMs);
  let quiet: NodeJS.Timeout | undefined;
  let text = '';
  try {
    const stream = await openHttp(events, enough.signal);
    for await (const chunk of stream.setEncoding('utf8')) {
      text += chunk;
      if (text.length > LARGEST_LISTING_CHARACTERS) break;
      clearTimeout(quiet);
      quiet = setTimeout(() => enough.abort(), QUIET_MS);
    }
  } catch {
    // The stream never ends by itself, so being cut off is the usual way out.
  }
  clearTimeout(limit);
  clearTimeout(quiet);
  const entities = new Map<string, JsonObject>();
  for (const [, data] of text.matchAll(/^data: ?(\{.*\})\r?$/gm)) {
    const entity = objectFrom(jsonOrUndefined(data));
    const domain = /^(sensor|switch)[-/]/.exec(textFrom(entity.id) ?? '')?.[1];
    if (domain && textFrom(entity.name)) entities.set(`${domain}/${entity.name}`, entity);
  }
  return entities;
}

export async function connectEsphomeWeb(link: LinkOf<'esphome-web'>, context: DeviceContext): Promise<Device> {
  const url = linkAddress(link);
  const web = new WebLogin(link, context);
  const inTurn = oneAtATime();
  const workingPaths = new Map<string, string>();
  let listed: Map<string, JsonObject> | undefined;

  /** Undefined where the device knows the entity by none of its names. A firmware update may change which. */
  const call = (method: 'GET' | 'POST', id: string, action = ''): Promise<HttpReply | undefined> =>
    inTurn(async () => {
      for (const path of new Set([workingPaths.get(id) ?? [], pathsOf(id)].flat())) {
        const reply = await web.send(method, `${path}${action}`);
        if (reply.status !== 200) continue;
        workingPaths.set(id, path);
        return reply;
      }
      return undefined;
    });

  const entity = async (id: string): Promise<JsonObject> =>
    objectFrom(jsonOrUndefined((await call('GET', id))?.text ?? ''));

  const read: Device['read'] = async (ids) => {
    const values: ChannelValue[] = [];
    for (const id of ids) values.push(valueIn(id, await entity(id)));
    return values;
  };

  const turn = async (id: string, action: '/turn_on' | '/turn_off'): Promise<void> => {
    if (!(await call('POST', id, action)))
      throw new UserError('unreachable', `"${id}" was not switched by ${web.what}. Check its name.`);
  };

  const channelOf = ([id, found]: [string, JsonObject]): Channel[] => {
    const label = id.slice(id.indexOf('/') + 1);
    if (id.startsWith('switch/') && 'value' in found)
      return [{ id, label, kind: 'switch', ...leaseByTimeout(link.deviceTimeoutS) }];
    const unit = unitOf(found);
    return unit ? [{ id, label, kind: unit.kind }] : [];
  };

  await web.send('GET', '/');
  return {
    identity: { id: url, name: `ESPHome at ${url}` },
    async channels(wanted) {
      if (wanted.length === 0 && !listed?.size) {
        // The stream cannot answer a challenge, so a plain request takes any that is due.
        await inTurn(() => web.send('GET', '/'));
        listed = await listEntities(web.request('GET', '/events'), context.timeoutMs);
      }
      const entities = new Map(listed);
      for (const id of wanted) entities.set(id, await entity(id));
      return [...entities].flatMap(channelOf);
    },
    read,
    snapshot: (switchIds) => snapshotOfStates({ read }, switchIds),
    switchOn: (id) => turn(id, '/turn_on'),
    switchOff: (id) => turn(id, '/turn_off'),
    async restore(snapshot) {
      for (const id of switchesThatWereOn(snapshot, link.handBackSwitches)) await turn(id, '/turn_on');
    },
    close: async () => undefined,
  };
}
