import { messageOf } from '../../../shared/errors.ts';
import type { Message } from '../../heaters/mqtt/broker.ts';
import type { Clock } from '../../system/clock.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import type { Host } from '../outgoing/host.ts';
import { COMMANDS } from './commands.ts';
import { type DeviceAddress, discoveryFor } from './discovery.ts';
import { stateOf } from './state.ts';

/** Readings change at every look, and each is a row in Home Assistant's database. */
const READINGS_EVERY_MS = 30_000;
const MOST_WAITING_COMMANDS = 20;

/** Retains a message if the broker is there. What is missed is sent again by `announce`. */
export type Retain = (topic: string, text: string) => void;

/** This controller as one device in Home Assistant. */
export class HomeAssistantDevice {
  private readonly inTurn = oneAtATime();
  private waitingCommands = 0;
  private sent = { atMs: Number.NEGATIVE_INFINITY, gist: '' };

  constructor(
    private readonly address: DeviceAddress,
    private readonly discoveryPrefix: string,
    private readonly parts: { host: Host; clock: Clock; retain: Retain },
  ) {}

  get topics(): string[] {
    return [this.birthTopic, ...Object.keys(COMMANDS).map((name) => this.commandTopic(name))];
  }

  /** Emptied, these remove the device. */
  get retainedTopics(): [discovery: string, state: string] {
    return [`${this.discoveryPrefix}/device/tankfit_${this.address.id}/config`, `${this.address.topic}/state`];
  }

  announce(): void {
    const { host, retain } = this.parts;
    retain(this.retainedTopics[0], JSON.stringify(discoveryFor(this.address, host.status())));
    this.publishState(true);
  }

  /** At once where something has switched, and otherwise at intervals. */
  publishState(isForced = false): void {
    const { host, clock, retain } = this.parts;
    const state = stateOf(host.status(), host.configuration());
    const gist = [
      state.mode,
      state.boost,
      state.away,
      state.awayDays,
      state.notices.length,
      Boolean(state.powerW),
    ].join();
    if (!isForced && gist === this.sent.gist && Math.abs(clock.nowMs() - this.sent.atMs) < READINGS_EVERY_MS) return;
    this.sent = { atMs: clock.nowMs(), gist };
    retain(this.retainedTopics[1], JSON.stringify(state));
  }

  hear({ topic, text, retained }: Message): void {
    if (topic === this.birthTopic && text === 'online') this.announce();
    const name = Object.keys(COMMANDS).find((each) => topic === this.commandTopic(each));
    // An empty message is how a retained one is removed.
    if (name === undefined || text === '' || this.waitingCommands >= MOST_WAITING_COMMANDS) return;
    const { host } = this.parts;
    const passOver = (cause: string): void =>
      host.note('command-refused', `The command on ${topic} was not obeyed. ${cause}`);
    if (retained) {
      passOver('It is retained, and would come again after each restart. Send it without "retain".');
      return;
    }
    this.waitingCommands++;
    void this.inTurn(async () => {
      await COMMANDS[name](text.trim(), host).catch((error: unknown) => passOver(messageOf(error)));
      this.waitingCommands--;
      this.publishState(true);
    });
  }

  private get birthTopic(): string {
    return `${this.discoveryPrefix}/status`;
  }

  private commandTopic(name: string): string {
    return `${this.address.topic}/set/${name}`;
  }
}
