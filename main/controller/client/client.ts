import { setTimeout as delay } from 'node:timers/promises';
import {
  apiErrorSchema,
  CONTROLLER_ROUTES,
  ERROR_STATUSES,
  type Route,
  type RouteName,
  type RouteRequest,
  type RouteResult,
} from '../../../shared/api/controller-routes.ts';
import { UserError } from '../../../shared/errors.ts';
import type { ModelFile } from '../../../shared/model-file/schema.ts';
import { jsonOrUndefined } from '../../../shared/parse.ts';
import { parseControllerUrl, parseFingerprint } from '../address.ts';
import { ApiError } from '../api-error.ts';
import { checkTokenText } from '../http/token.ts';
import { type Answer, exchange } from './transport.ts';

const RETRIES_WHEN_HELD_BACK = 3;
const RETRY_AFTER_MS = 1000;
const USUAL_ANSWER_S = 20;

export interface ControllerAccess {
  url: string;
  token: string;
  /** The certificate that was pinned at pairing. */
  fingerprint?: string;
}

export class ControllerClient {
  /** The address alone, fit to show and to store. */
  readonly origin: string;
  readonly fingerprint: string | undefined;
  private readonly token: string;

  constructor({ url, token, fingerprint }: ControllerAccess) {
    const { origin, protocol } = parseControllerUrl(url);
    this.origin = origin;
    this.token = checkTokenText(token);
    this.fingerprint = fingerprint && protocol === 'https:' ? parseFingerprint(fingerprint) : undefined;
  }

  async call<Name extends RouteName>(name: Name, request: RouteRequest<Name>): Promise<RouteResult<Name>> {
    const route: Route = CONTROLLER_ROUTES[name];
    const answer = await this.send(route, request);
    if (answer.status !== 200) throw this.failureOf(answer);
    const result = route.result.safeParse(route.textType ? answer.text : jsonOrUndefined(answer.text));
    if (!result.success) throw this.stranger(answer);
    return result.data as RouteResult<Name>;
  }

  async activeModel(): Promise<ModelFile | null> {
    try {
      return await this.call('model', { query: {} });
    } catch (error) {
      if (error instanceof ApiError && error.code === 'no-model') return null;
      throw error;
    }
  }

  private async send(route: Route, { query = {}, body }: { query?: object; body?: unknown }): Promise<Answer> {
    const url = new URL(route.path, this.origin);
    for (const [key, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(key, String(value));
    const { token, fingerprint } = this;
    const { method, answersWithinS = USUAL_ANSWER_S } = route;
    const request = { url, token, fingerprint, method, body: JSON.stringify(body), timeoutMs: 1000 * answersWithinS };
    for (let retries = 0; ; retries++) {
      const answer = await exchange(request);
      if (answer.status !== ERROR_STATUSES['too-many-requests'] || retries === RETRIES_WHEN_HELD_BACK) return answer;
      await delay(RETRY_AFTER_MS);
    }
  }

  private failureOf(answer: Answer): UserError {
    const error = apiErrorSchema.safeParse(jsonOrUndefined(answer.text)).data?.error;
    if (!error) return this.stranger(answer);
    const refusedToken = `The controller at ${this.origin} refused the token, and nothing was changed. Use the one that it was started with or showed at its first start.`;
    return new ApiError(error.code, error.code === 'unauthorized' ? refusedToken : error.message);
  }

  private stranger({ status }: Answer): UserError {
    return new UserError(
      'unreachable',
      `${this.origin} does not answer as a TankFit controller of this version does (HTTP ${status}). Check the address and port, and update both ends.`,
    );
  }
}
