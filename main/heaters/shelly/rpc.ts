import { setTimeout as delay } from 'node:timers/promises';
import { UserError } from '../../../shared/errors.ts';
import { type LinkOf, linkAddress, secretRequestFor } from '../../../shared/heater/link.ts';
import { jsonOrUndefined } from '../../../shared/parse.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import type { DeviceContext } from '../device.ts';
import { DigestChallenge } from '../digest.ts';
import { exchange, type HttpReply } from '../http.ts';
import { type JsonObject, objectFrom } from '../json-values.ts';
import { quoteDevice } from '../link-errors.ts';
import { secretAdvice } from '../secrets.ts';

/** Firmware 2.0 answers 429 for about 2 s when it has no nonce to give. */
const BUSY_WAIT_MS = 2200;
const MOST_ATTEMPTS = 6;
const MOST_BUSY_WAITS = 2;

/** The device understood the call and declined it. */
export class ShellyRefusal extends UserError {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super('unreachable', message);
  }
}

/** Shelly's own code and JSON-RPC's. Neither is documented, so the HTTP status and the words count too. */
const UNKNOWN_METHOD_CODES = [404, 501, -32601];

function lacksMethod({ status, text }: HttpReply): boolean {
  const { code, message } = objectFrom(objectFrom(jsonOrUndefined(text)).error);
  if ([status, Number(code)].some((given) => UNKNOWN_METHOD_CODES.includes(given))) return true;
  return /no handler|(unknown|no such) method|method.*not (found|supported)|not implemented/i.test(String(message));
}

/** Shelly's JSON-RPC over HTTP: one request at a time, and one nonce counted up from 1. */
export class ShellyRpc {
  readonly what: string;
  private readonly url: string;
  private readonly inTurn = oneAtATime();
  private challenge?: DigestChallenge;
  private password?: string;
  private source?: unknown;
  private lastId = 0;

  constructor(
    private readonly link: LinkOf<'shelly'>,
    private readonly context: DeviceContext,
  ) {
    this.what = `the Shelly at ${linkAddress(link)}`;
    this.url = `${linkAddress(link).replace(/\/rpc$/, '')}/rpc`;
  }

  call(method: string, params?: JsonObject): Promise<JsonObject> {
    return this.send(method, params).then((reply) => this.resultOf(method, reply));
  }

  /** Null where the device lacks the method. */
  async callIfKnown(method: string, params?: JsonObject): Promise<JsonObject | null> {
    const reply = await this.send(method, params);
    return lacksMethod(reply) ? null : this.resultOf(method, reply);
  }

  private send(method: string, params?: JsonObject): Promise<HttpReply> {
    return this.inTurn(() =>
      this.postAuthenticated(JSON.stringify({ id: ++this.lastId, src: 'tankfit', method, params })),
    );
  }

  private async postAuthenticated(body: string): Promise<HttpReply> {
    let busyWaits = 0;
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const nonceIsNew = this.challenge?.uses === 0;
      const reply = await this.post(body);
      if (reply.status !== 401 && reply.status !== 429) return reply;
      // Replaying a dead nonce keeps the device answering 429.
      this.challenge = undefined;
      if (reply.status === 429) {
        if (++busyWaits > MOST_BUSY_WAITS) break;
        await delay(BUSY_WAIT_MS);
      } else if (nonceIsNew && attempt > 0) {
        throw this.passwordError(`The password was refused by ${this.what}.`);
      } else {
        await this.takeChallenge(reply);
      }
    }
    throw new UserError('unreachable', `Cannot reach ${this.what}: it is too busy. Close other programs that poll it.`);
  }

  private async takeChallenge(reply: HttpReply): Promise<void> {
    const challenge = DigestChallenge.from(reply.headers['www-authenticate'], 'SHA-256');
    if (!challenge) throw this.notAShelly(reply);
    this.password = await this.context.secrets(secretRequestFor(this.link));
    if (this.password === undefined) throw this.passwordError(`A password is needed for ${this.what}.`);
    this.challenge = challenge;
  }

  private post(body: string): Promise<HttpReply> {
    const headers: Record<string, string> = { 'content-type': 'application/json' };
    if (this.challenge && this.password !== undefined) {
      const login = { username: 'admin', password: this.password };
      headers.authorization = this.challenge.authorization('POST', new URL(this.url).pathname, login);
    }
    return exchange({ url: this.url, method: 'POST', headers, body }, this.what, this.context.timeoutMs);
  }

  private resultOf(method: string, reply: HttpReply): JsonObject {
    const frame = objectFrom(jsonOrUndefined(reply.text));
    if (!('result' in frame || typeof frame.error === 'object')) throw this.notAShelly(reply);
    this.source ??= frame.src;
    if (frame.src !== undefined && frame.src !== this.source) {
      const message = `Another device has taken the place of ${this.what}. Give the heater's Shelly a fixed address.`;
      throw new UserError('unreachable', message);
    }
    if (!frame.error) return objectFrom(frame.result);
    const { code, message } = objectFrom(frame.error);
    const reason = quoteDevice(message, this.password);
    throw new ShellyRefusal(Number(code), `${method} was refused by ${this.what}: ${reason}. Check its settings.`);
  }

  private passwordError(cause: string): UserError {
    return new UserError('unreachable', `${cause} ${secretAdvice(secretRequestFor(this.link))}`);
  }

  private notAShelly({ status }: HttpReply): UserError {
    return new UserError(
      'unreachable',
      `${linkAddress(this.link)} does not answer as a Shelly Gen2 or later does (HTTP ${status}). Check the address; a Gen1 device needs the MQTT link.`,
    );
  }
}
