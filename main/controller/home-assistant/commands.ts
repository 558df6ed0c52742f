import type { ControlSettings } from '../../../shared/control/settings.ts';
import { UserError } from '../../../shared/errors.ts';
import { DAY_S } from '../../../shared/time.ts';
import type { Host } from '../outgoing/host.ts';

/** Home Assistant's names for a water heater's modes, and ours. */
export const MODES = { off: 'off', eco: 'auto', electric: 'thermostat' } as const;
export type Mode = keyof typeof MODES;

/** A switch has no date. "Days away" sets another length. */
const USUAL_AWAY_DAYS = 7;

export const modeOf = (mode: ControlSettings['mode']): Mode =>
  mode === 'off' ? 'off' : mode === 'thermostat' ? 'electric' : 'eco';

const refuse = (expected: string): UserError => new UserError('input', `It must be ${expected}.`);

function isOn(text: string): boolean {
  if (text === 'ON' || text === 'OFF') return text === 'ON';
  throw refuse('ON or OFF');
}

/** Switching one override off must not end the other. */
async function end(kind: 'boost' | 'away', host: Host): Promise<void> {
  if (host.status().override?.kind === kind) await host.endOverride();
}

const awayFor = (days: number, host: Host): Promise<void> => host.away(Math.floor(host.nowS() + days * DAY_S));

/** By the last level of their topics. */
export const COMMANDS: Record<string, (text: string, host: Host) => Promise<void>> = {
  async mode(text, host) {
    if (!Object.hasOwn(MODES, text)) throw refuse(Object.keys(MODES).join(', '));
    const { settings } = host.configuration();
    if (modeOf(settings.mode) !== text) await host.configure({ settings: { ...settings, mode: MODES[text as Mode] } });
  },
  boost: async (text, host) => (isOn(text) ? host.boost() : end('boost', host)),
  async away(text, host) {
    if (!isOn(text)) await end('away', host);
    else if (host.status().override?.kind !== 'away') await awayFor(USUAL_AWAY_DAYS, host);
  },
  async away_days(text, host) {
    if (!/^\d{1,3}(\.\d+)?$/.test(text)) throw refuse('a number of days');
    await (Number(text) > 0 ? awayFor(Number(text), host) : end('away', host));
  },
};
