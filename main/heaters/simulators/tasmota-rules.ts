import type { JsonObject } from '../json-values.ts';
import type { ServedTank } from './served-tank.ts';

const RULE_SETS = 3;
const TIMERS = 8;

/** Tasmota's rules, as far as their timers trigger them. */
export class TasmotaRules {
  private readonly sets = Array.from({ length: RULE_SETS }, () => ({ text: '', isOn: false }));
  private readonly dueAtMs: number[] = Array(TIMERS).fill(Infinity);

  constructor(
    private readonly tank: ServedTank,
    private readonly run: (command: string) => void,
  ) {}

  rule(number: number, argument: string): JsonObject | undefined {
    const set = this.sets[number - 1];
    if (!set) return undefined;
    if (argument === '0' || argument === '1') set.isOn = argument === '1';
    else if (argument !== '') set.text = argument === '"' ? '' : argument;
    return { [`Rule${number}`]: { State: set.isOn ? 'ON' : 'OFF', Length: set.text.length, Rules: set.text } };
  }

  timer(number: number, seconds: number | null): JsonObject | undefined {
    if (!(number - 1 in this.dueAtMs)) return undefined;
    const nowMs = this.tank.mark().timeMs;
    if (seconds !== null) {
      this.dueAtMs[number - 1] = seconds > 0 ? nowMs + seconds * 1000 : Infinity;
      this.tank.schedule(`timer ${number}`, this.dueAtMs[number - 1], () => this.trigger(`Rules#Timer=${number}`));
    }
    const leftS = (atMs: number): number => (atMs === Infinity ? 0 : Math.max(0, Math.ceil((atMs - nowMs) / 1000)));
    return Object.fromEntries(this.dueAtMs.map((atMs, index) => [`T${index + 1}`, leftS(atMs)]));
  }

  private trigger(event: string): void {
    for (const { text } of this.sets.filter(({ isOn }) => isOn)) {
      for (const [, trigger, command] of text.matchAll(/\bON (\S+) DO (.*?) ENDON/gi)) {
        if (trigger.toLowerCase() === event.toLowerCase()) this.run(command);
      }
    }
  }
}
