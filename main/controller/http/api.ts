import type { IncomingMessage } from 'node:http';
import type { HttpBindings } from '@hono/node-server';
import { type Context, Hono, type MiddlewareHandler } from 'hono';
import {
  type ApiErrorCode,
  CONTROLLER_ROUTES,
  ERROR_STATUSES,
  type Route,
  type RouteHandlers,
  type RouteName,
} from '../../../shared/api/controller-routes.ts';
import { type Failure, toFailure } from '../../../shared/errors.ts';
import { parseJson, parseWith } from '../../../shared/parse.ts';
import { errorCode } from '../../system/files.ts';
import { readTextUpTo } from '../../system/streams.ts';
import { ApiError } from '../api-error.ts';
import { servePage } from './page.ts';
import { RateLimit } from './rate-limit.ts';
import type { Access } from './token.ts';

type Api = { Bindings: HttpBindings; Variables: { token: string; isInstaller: boolean } };

export interface Tokens {
  /** The installer's, for every route. */
  access: Access;
  household?: Pick<Access, 'accepts'>;
}

const USUAL_BODY_BYTES = 16 * 2 ** 10;
const REQUESTS = { burst: 200, perSecond: 50 };
const WRONG_TOKENS = { burst: 50, perSecond: 1 };

const CODE_BY_KIND: Record<Failure['kind'], ApiErrorCode> = {
  input: 'bad-request',
  refused: 'refused',
  unreachable: 'heater-unreachable',
  cancelled: 'refused',
  internal: 'internal',
};

function answerError(error: Error, context: Context<Api>): Response {
  const { kind, message } = toFailure(error);
  // A full disk is the controller's trouble, not the request's.
  const usualCode = kind === 'input' && errorCode(error.cause) ? 'internal' : CODE_BY_KIND[kind];
  const code: ApiErrorCode = error instanceof ApiError ? error.code : usualCode;
  if (code === 'unauthorized') context.header('WWW-Authenticate', 'Bearer');
  if (code === 'too-many-requests') context.header('Retry-After', '1');
  return context.json({ error: { code, message } }, ERROR_STATUSES[code]);
}

const addressOf = (context: Context<Api>): string => context.env.incoming.socket.remoteAddress ?? '';
const tooMany = (): ApiError => new ApiError('too-many-requests', 'Too many requests. Wait a second and try again.');

function limitRequests(): MiddlewareHandler<Api> {
  const requests = new RateLimit(REQUESTS.burst, REQUESTS.perSecond);
  return (context, next) => {
    context.header('Cache-Control', 'no-store');
    if (!requests.allows(addressOf(context))) throw tooMany();
    requests.spend(addressOf(context));
    return next();
  };
}

/** Runs before any body is read. While an address is held back, even the right token tells it nothing. */
function admit({ access, household }: Tokens): MiddlewareHandler<Api> {
  const wrongTokens = new RateLimit(WRONG_TOKENS.burst, WRONG_TOKENS.perSecond);
  return (context, next) => {
    if (!wrongTokens.allows(addressOf(context))) throw tooMany();
    const token = /^Bearer +(\S+)$/i.exec(context.req.header('Authorization') ?? '')?.[1] ?? '';
    const isInstaller = access.accepts(token);
    if (!isInstaller && !household?.accepts(token)) {
      wrongTokens.spend(addressOf(context));
      throw new ApiError('unauthorized', 'The token is missing or wrong. Send "Authorization: Bearer TOKEN".');
    }
    context.set('token', token);
    context.set('isInstaller', isInstaller);
    return next();
  };
}

async function readBody(incoming: IncomingMessage, largestBytes: number): Promise<string> {
  const tooLarge = (): ApiError =>
    new ApiError('too-large', `The request is over the limit of ${largestBytes / 2 ** 10} kB. Check what was sent.`);
  if (Number(incoming.headers['content-length']) > largestBytes) throw tooLarge();
  return readTextUpTo(incoming.iterator({ destroyOnReturn: false }), largestBytes, tooLarge);
}

async function parseRequest(route: Route, context: Context<Api>): Promise<{ query: unknown; body: unknown }> {
  const query = route.query && parseWith(route.query, context.req.query(), 'The query');
  if (!route.body) return { query, body: undefined };
  const text = await readBody(context.env.incoming, route.largestBodyBytes ?? USUAL_BODY_BYTES);
  if (text === '' && route.body.def.type === 'optional') return { query, body: undefined };
  return { query, body: parseWith(route.body, parseJson(text, 'The request'), 'The request') };
}

export function createApi(handlers: RouteHandlers, tokens: Tokens): Hono<Api> {
  const api = new Hono<Api>().use(limitRequests()).onError(answerError);
  servePage(api);
  api.use(admit(tokens));
  for (const [name, route] of Object.entries<Route>(CONTROLLER_ROUTES)) {
    const handle = handlers[name as RouteName] as (request: unknown, token: string) => object | Promise<object>;
    api.on(route.method, route.path, async (context) => {
      if (!route.forHousehold && !context.get('isInstaller')) {
        throw new ApiError(
          'forbidden',
          "The household's token can read, boost and set away. This needs the installer's.",
        );
      }
      const result = await handle(await parseRequest(route, context), context.get('token'));
      if (!route.textType) return context.json(result);
      return context.body(String(result), 200, { 'Content-Type': `${route.textType}; charset=utf-8` });
    });
  }
  return api.notFound((context) =>
    answerError(new ApiError('no-such-route', 'This controller has no such route. Check the address.'), context),
  );
}
