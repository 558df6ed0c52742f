import { UserError } from '../../../shared/errors.ts';
import { type LinkOf, linkAddress, secretRequestFor } from '../../../shared/heater/link.ts';
import type { DeviceContext } from '../device.ts';
import { DigestChallenge, type Login } from '../digest.ts';
import { exchange, type HttpReply, type HttpRequest } from '../http.ts';
import { secretAdvice } from '../secrets.ts';

/** Requests to ESPHome's web server. The password goes out in Basic form only where the server asks for that. */
export class WebLogin {
  readonly what: string;
  private scheme: 'basic' | DigestChallenge | undefined;
  private login: Login | undefined;

  constructor(
    private readonly link: LinkOf<'esphome-web'>,
    private readonly context: DeviceContext,
  ) {
    this.what = `the ESPHome device at ${linkAddress(link)}`;
  }

  /** Signed as the server last asked. */
  request(method: HttpRequest['method'], path: string): HttpRequest {
    const url = `${linkAddress(this.link)}${path}`;
    const { scheme, login } = this;
    if (!scheme || !login) return { url, method };
    const authorization =
      scheme === 'basic'
        ? `Basic ${Buffer.from(`${login.username}:${login.password}`).toString('base64')}`
        : scheme.authorization(method, new URL(url).pathname, login);
    return { url, method, headers: { authorization } };
  }

  async send(method: HttpRequest['method'], path: string): Promise<HttpReply> {
    const attempt = (): Promise<HttpReply> => exchange(this.request(method, path), this.what, this.context.timeoutMs);
    const first = await attempt();
    if (first.status !== 401) return first;
    const { username } = this.link;
    if (!username) throw this.refusal(`A login is needed for ${this.what}. Give its "username".`);
    this.login ??= { username, password: (await this.context.secrets(secretRequestFor(this.link))) ?? '' };
    const asked = first.headers['www-authenticate'];
    this.scheme = /^digest\b/i.test(asked ?? '') ? DigestChallenge.from(asked, 'MD5') : 'basic';
    if (!this.scheme) {
      throw new UserError('unreachable', `The login of ${this.what} is of a kind that TankFit does not know.`);
    }
    const second = await attempt();
    if (second.status === 401) throw this.refusal(`The user name and password were refused by ${this.what}.`);
    return second;
  }

  private refusal(cause: string): UserError {
    return new UserError('unreachable', `${cause} ${secretAdvice(secretRequestFor(this.link))}`);
  }
}
