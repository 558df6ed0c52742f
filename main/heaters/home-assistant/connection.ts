import WebSocket from 'ws';
import { UserError } from '../../../shared/errors.ts';
import { type LinkOf, linkAddress, secretRequestFor } from '../../../shared/heater/link.ts';
import { jsonOrUndefined } from '../../../shared/parse.ts';
import type { DeviceContext } from '../device.ts';
import { type JsonObject, objectFrom } from '../json-values.ts';
import { quoteDevice, unreachable, within } from '../link-errors.ts';
import { secretAdvice } from '../secrets.ts';

const LARGEST_MESSAGE_BYTES = 64 * 2 ** 20;

/** Home Assistant understood the command and declined it. */
export class HomeAssistantRefusal extends UserError {
  constructor(message: string) {
    super('unreachable', message);
  }
}

interface Awaited {
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** One authenticated WebSocket. Once it has failed it stays closed; the caller opens another. */
export class HomeAssistantConnection {
  readonly what: string;
  private readonly socket: WebSocket;
  private readonly awaited = new Map<unknown, Awaited>();
  private readonly subscriptions = new Map<unknown, (event: JsonObject) => void>();
  private lastId = 0;

  private constructor(
    private readonly link: LinkOf<'home-assistant'>,
    private readonly token: string,
    private readonly timeoutMs: number,
  ) {
    this.what = `Home Assistant at ${linkAddress(link)}`;
    const url = `${linkAddress(link).replace(/^http/, 'ws')}/api/websocket`;
    this.socket = new WebSocket(url, { maxPayload: LARGEST_MESSAGE_BYTES });
    this.socket.on('message', (data) => this.take(objectFrom(jsonOrUndefined(String(data)))));
    this.socket.on('error', (error) => this.fail(error));
    this.socket.on('close', () => this.fail(new Error('it closed the connection')));
  }

  static async open(
    link: LinkOf<'home-assistant'>,
    { secrets, timeoutMs }: DeviceContext,
  ): Promise<HomeAssistantConnection> {
    const request = secretRequestFor(link);
    const token = await secrets(request);
    if (token === undefined) {
      throw new UserError('unreachable', `Home Assistant needs a long-lived access token. ${secretAdvice(request)}`);
    }
    const connection = new HomeAssistantConnection(link, token, timeoutMs);
    await connection.reply('auth', timeoutMs);
    return connection;
  }

  get isOpen(): boolean {
    return this.socket.readyState === WebSocket.OPEN;
  }

  send(command: JsonObject, timeoutMs: number = this.timeoutMs): Promise<unknown> {
    const id = ++this.lastId;
    const reply = this.reply(id, timeoutMs);
    this.socket.send(JSON.stringify({ ...command, id }), (error) => error && this.fail(error));
    return reply;
  }

  /** Returns the function that ends the subscription. */
  async subscribe(command: JsonObject, onEvent: (event: JsonObject) => void): Promise<() => Promise<unknown>> {
    const subscription = this.lastId + 1;
    this.subscriptions.set(subscription, onEvent);
    await this.send(command).catch((error: unknown) => {
      this.subscriptions.delete(subscription);
      throw error;
    });
    return () => {
      this.subscriptions.delete(subscription);
      return this.send({ type: 'unsubscribe_events', subscription });
    };
  }

  async close(): Promise<void> {
    this.socket.terminate();
  }

  private async reply(id: number | 'auth', timeoutMs: number): Promise<unknown> {
    try {
      return await within(
        timeoutMs,
        this.what,
        new Promise((resolve, reject) => this.awaited.set(id, { resolve, reject })),
      );
    } catch (error) {
      if (!(error instanceof HomeAssistantRefusal)) this.socket.terminate();
      throw unreachable(this.what, error);
    } finally {
      this.awaited.delete(id);
    }
  }

  private take({ id, type, success, result, error, event }: JsonObject): void {
    if (type === 'auth_required') this.socket.send(JSON.stringify({ type: 'auth', access_token: this.token }));
    else if (type === 'auth_ok') this.awaited.get('auth')?.resolve(undefined);
    else if (type === 'auth_invalid') {
      const advice = secretAdvice(secretRequestFor(this.link));
      this.fail(new UserError('unreachable', `The access token was refused by ${this.what}. ${advice}`));
    } else if (type === 'event') this.subscriptions.get(id)?.(objectFrom(event));
    else if (success === false) {
      const reason = quoteDevice(objectFrom(error).message, this.token);
      this.awaited.get(id)?.reject(new HomeAssistantRefusal(`${this.what} refused the request: ${reason}`));
    } else this.awaited.get(id)?.resolve(result);
  }

  private fail(error: unknown): void {
    for (const { reject } of this.awaited.values()) reject(error);
  }
}
