import { UserError } from '../../../shared/errors.ts';
import type { LinkOf } from '../../../shared/heater/link.ts';
import { jsonOrUndefined } from '../../../shared/parse.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { type JsonObject, objectFrom } from '../json-values.ts';
import type { Broker } from './broker.ts';
import { protectionIn, relaysIn } from './tasmota-status.ts';

type Prefix = 'cmnd' | 'stat' | 'tele';

export function tasmotaTopic({ topic, fullTopic }: LinkOf<'tasmota'>, prefix: Prefix, last: string): string {
  const base = (fullTopic ?? '%prefix%/%topic%').replace('%prefix%', prefix).replace('%topic%', () => topic);
  return `${base.replace(/\/$/, '')}/${last}`;
}

/** Asks one thing at a time, and takes only a live reply: a retained one may be days old. */
export class TasmotaConsole {
  readonly what: string;
  /** Power commands that someone has left retained at the broker. */
  readonly retainedCommands = new Set<string>();
  /** Why the device opened its relays by itself. It stands until one is seen closed again. */
  protection: string | undefined;
  private readonly inTurn = oneAtATime();
  private pending?: { answers(reply: JsonObject): boolean; reply?: JsonObject };

  constructor(
    private readonly broker: Broker,
    private readonly link: LinkOf<'tasmota'>,
    private readonly timeoutMs: number,
  ) {
    this.what = `the Tasmota device "${link.topic}"`;
    const commands = tasmotaTopic(link, 'cmnd', '');
    broker.onMessage(({ topic, text, retained }) => {
      if (topic.startsWith(commands)) {
        if (retained && /power\d*$/i.test(topic)) this.retainedCommands.add(topic);
        return;
      }
      if (retained) return;
      const reply = objectFrom(jsonOrUndefined(text));
      const anyIsClosed = relaysIn(objectFrom(reply.StatusSTS ?? reply)).some(({ value }) => value);
      this.protection = anyIsClosed ? undefined : (protectionIn(reply) ?? this.protection);
      if (this.pending?.answers(reply)) this.pending.reply ??= reply;
    });
  }

  async listen(): Promise<void> {
    const commands = tasmotaTopic(this.link, 'cmnd', '+');
    await this.broker.subscribe([tasmotaTopic(this.link, 'stat', '+')]);
    // Only a look at what is retained there, which a broker's access list may well forbid.
    await this.broker
      .subscribe([commands])
      .then(() => this.broker.unsubscribe(commands))
      .catch(() => undefined);
  }

  /** Sends a command, and returns the first reply that `answers` accepts. */
  ask(command: string, argument: string | number, answers: (reply: JsonObject) => boolean): Promise<JsonObject> {
    return this.inTurn(async () => {
      await this.broker.ready();
      const pending: typeof this.pending = { answers };
      this.pending = pending;
      await this.broker.publish(tasmotaTopic(this.link, 'cmnd', command), String(argument));
      await this.broker.changes.until(() => pending.reply !== undefined, this.timeoutMs);
      if (pending.reply) return pending.reply;
      throw new UserError(
        'unreachable',
        `Cannot reach ${this.what}: no answer to ${command} through ${this.broker.what}. Check that it is online, and its Topic and FullTopic.`,
      );
    });
  }

  /** The value under `key` in the reply; undefined where the firmware lacks the command. */
  async value(command: string, argument: string | number = '', key: string = command): Promise<unknown> {
    return (await this.ask(command, argument, (reply) => key in reply || reply.Command === 'Unknown'))[key];
  }
}
