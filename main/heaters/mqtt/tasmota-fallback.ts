import { UserError } from '../../../shared/errors.ts';
import { numberFrom } from '../../../shared/heater/channel.ts';
import { type JsonObject, objectFrom } from '../json-values.ts';
import type { TasmotaConsole } from './tasmota-console.ts';

/** The last of each, as the least likely to be the owner's. */
const RULE = 'Rule3';
const TIMER = 8;
/** A variable that nothing reads marks the rule as ours. */
const MARK = 'Var16 TankFit';

/** A restart forgets the timer, so the rule starts it again. */
function ruleFor(relay: string, afterS: number): string {
  const close = `${relay.replace('POWER', 'PulseTime')} 0; ${relay} ON`;
  return `ON System#Init DO RuleTimer${TIMER} ${afterS} ENDON ON Rules#Timer=${TIMER} DO Backlog ${MARK}; ${close} ENDON`;
}

/** The return to the heater's own thermostats, as a rule and its timer. */
export class TasmotaFallback {
  constructor(private readonly tasmota: TasmotaConsole) {}

  async obstacle(): Promise<string | undefined> {
    const { text } = await this.rule();
    if (text === undefined) return `The firmware of ${this.tasmota.what} has no rules.`;
    return text === '' || text.includes(MARK) ? undefined : `${RULE} is in use on ${this.tasmota.what}. Move it.`;
  }

  async postpone(relay: string, afterS: number): Promise<void> {
    const wanted = ruleFor(relay, afterS);
    let rule = await this.rule();
    if (rule.text === '' || (rule.text !== wanted && rule.text?.includes(MARK))) rule = await this.rule(wanted);
    if (rule.text === wanted && !rule.isOn) rule = await this.rule('1');
    if (rule.text === wanted && rule.isOn && Number(await this.timer(afterS)) > 0) return;
    throw new UserError('refused', `${RULE} was not taken by ${this.tasmota.what}. Check it in the device's console.`);
  }

  /** Leaves a rule of the owner's alone. */
  async cancel(): Promise<void> {
    if (!(await this.rule()).text?.includes(MARK)) return;
    await this.timer(0);
    await this.rule('0');
    await this.rule('"');
  }

  private async timer(seconds: number): Promise<number | null> {
    return numberFrom(await this.tasmota.value(`RuleTimer${TIMER}`, seconds, `T${TIMER}`));
  }

  /** Older firmware answers with the rule's fields beside its name, and newer with them under it. */
  private async rule(argument = ''): Promise<{ text?: string; isOn: boolean }> {
    const answers = (reply: JsonObject): boolean => RULE in reply || reply.Command === 'Unknown';
    const reply = await this.tasmota.ask(RULE, argument, answers);
    const { Rules = reply.Rules, State = reply[RULE] } = objectFrom(reply[RULE]);
    return { text: typeof Rules === 'string' ? Rules : undefined, isOn: State === 'ON' };
  }
}
