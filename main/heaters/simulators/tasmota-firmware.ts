import { numberFrom } from '../../../shared/heater/channel.ts';
import { roundToDecimals } from '../../../shared/numerics/basics.ts';
import { celsiusToFahrenheit } from '../../../shared/tank/units.ts';
import type { JsonObject } from '../json-values.ts';
import { pulseTimeFor, secondsOfPulseTime } from '../mqtt/tasmota-status.ts';
import type { ServedTank } from './served-tank.ts';
import { TasmotaRules } from './tasmota-rules.ts';

export const PROBE_IDS = ['00000051A001', '00000051A002', '00000051A003', '00000051A004'];

const INVERTED_PULSE = 5;
const HIGHEST_VALUES = { PowerOnState: 5, TempRes: 3, TelePeriod: 3600, SetOption8: 1 };
type SettingName = keyof typeof HIGHEST_VALUES;

/** The last part of the topic under `stat`, and the payload. */
export type Reply = [name: string, payload: JsonObject | string];

/** The commands of Tasmota that a tank needs. */
export class TasmotaFirmware {
  private readonly settings: Record<SettingName, number> = {
    PowerOnState: 3,
    TempRes: 1,
    TelePeriod: 300,
    SetOption8: 0,
  };
  private readonly pulseTimes: number[];
  private readonly locks: boolean[];
  private readonly rules: TasmotaRules;

  constructor(
    private readonly tank: ServedTank,
    private readonly mac: string,
  ) {
    this.pulseTimes = tank.relays.map(() => 0);
    this.locks = tank.relays.map(() => false);
    this.rules = new TasmotaRules(tank, (commands) => this.backlog(commands.replace(/^backlog /i, '')));
  }

  sensors(): JsonObject {
    const inFahrenheit = this.settings.SetOption8 === 1;
    const probes = this.tank.temperaturesC().map((valueC, index) => {
      const Temperature = roundToDecimals(inFahrenheit ? celsiusToFahrenheit(valueC) : valueC, this.settings.TempRes);
      return [`DS18B20-${index + 1}`, { Id: PROBE_IDS[index], Temperature }];
    });
    const powersW = this.tank.relays.map((_, index) => Math.round(this.tank.relay(index).powerW));
    return {
      Time: this.time(),
      ...Object.fromEntries(probes),
      ENERGY: { Power: powersW.length === 1 ? powersW[0] : powersW },
      TempUnit: inFahrenheit ? 'F' : 'C',
      TankFit: this.tank.mark(),
    };
  }

  state(): JsonObject {
    return { Time: this.time(), ...Object.fromEntries(this.tank.relays.map((_, index) => this.relayWords(index))) };
  }

  run(command: string, argument: string): Reply[] {
    this.tank.now();
    const [, word = '', digits] = /^([a-z]+)(\d*)$/.exec(command.toLowerCase()) ?? [];
    const relay = Number(digits || 1) - 1;
    const value = numberFrom(argument);
    const setting = (Object.keys(HIGHEST_VALUES) as SettingName[]).find(
      (name) => name.toLowerCase() === command.toLowerCase(),
    );
    if (setting) {
      if (value !== null && value >= 0 && value <= HIGHEST_VALUES[setting]) this.settings[setting] = Math.floor(value);
      return [['RESULT', { [setting]: this.settings[setting] }]];
    }
    if (word === 'power' && relay in this.pulseTimes) return this.power(relay, argument.trim().toUpperCase());
    if (word === 'pulsetime' && relay in this.pulseTimes) return this.pulseTime(relay, value);
    if (word === 'powerlock' && relay < this.locks.length) return this.powerLock(relay, value);
    const ofRules =
      (word === 'rule' && this.rules.rule(relay + 1, argument)) ||
      (word === 'ruletimer' && this.rules.timer(relay + 1, value));
    if (ofRules) return [['RESULT', ofRules]];
    if (word === 'backlog') return this.backlog(argument);
    if (word === 'status') return this.status(value);
    if (word === 'state') return [['RESULT', this.state()]];
    if (word === 'tankfitpace' && value !== null) return [['RESULT', { TankFitPace: this.tank.pace(value) }]];
    return [['RESULT', { Command: 'Unknown' }]];
  }

  private backlog(commands: string): Reply[] {
    return commands.split(';').flatMap((entry) => {
      const [command, ...words] = entry.trim().split(/\s+/);
      return command && !/^backlog/i.test(command) ? this.run(command, words.join(' ')) : [];
    });
  }

  private time(): string {
    return new Date(this.tank.mark().timeMs).toISOString().slice(0, 19);
  }

  private relayWords(index: number): [name: string, state: string] {
    return [this.tank.relays.length === 1 ? 'POWER' : `POWER${index + 1}`, this.tank.relay(index).on ? 'ON' : 'OFF'];
  }

  private switchWithPulse(index: number, on: boolean): void {
    const isTimed = this.pulseTimes[index] > 0 && on !== (this.settings.PowerOnState === INVERTED_PULSE);
    this.tank.setRelay(index, on, isTimed ? secondsOfPulseTime(this.pulseTimes[index]) : Infinity);
  }

  /** `PowerLock0` stands for all relays. */
  private powerLock(index: number, value: number | null): Reply[] {
    if (value !== null) this.locks.fill(value === 1, Math.max(0, index), index < 0 ? undefined : index + 1);
    return [['RESULT', { PowerLock: this.locks.map(Number).reverse().join('') }]];
  }

  private power(index: number, given: string): Reply[] {
    const argument = this.locks[index] ? '' : given;
    if (['ON', '1', 'OFF', '0'].includes(argument)) this.switchWithPulse(index, argument === 'ON' || argument === '1');
    if (['TOGGLE', '2'].includes(argument)) this.switchWithPulse(index, !this.tank.relay(index).on);
    const [name, state] = this.relayWords(index);
    return [
      ['RESULT', { [name]: state }],
      [name, state],
    ];
  }

  private pulseTime(index: number, value: number | null): Reply[] {
    if (value !== null && value >= 0 && value <= 64_900) {
      this.pulseTimes[index] = Math.floor(value);
      this.switchWithPulse(index, this.tank.relay(index).on);
    }
    const { flipsInS } = this.tank.relay(index);
    const Remaining = flipsInS < Infinity ? pulseTimeFor(flipsInS) : 0;
    return [['RESULT', { [`PulseTime${index + 1}`]: { Set: this.pulseTimes[index], Remaining } }]];
  }

  private status(which: number | null): Reply[] {
    const name = 'Practice tank (simulated Tasmota)';
    if (which === 5) return [['STATUS5', { StatusNET: { Hostname: name, Mac: this.mac, TankFit: this.tank.mark() } }]];
    if (which === 8 || which === 10) return [[`STATUS${which}`, { StatusSNS: this.sensors() }]];
    if (which === 11) return [['STATUS11', { StatusSTS: this.state() }]];
    return [
      ['STATUS', { Status: { DeviceName: name, PowerOnState: this.settings.PowerOnState, TankFit: this.tank.mark() } }],
    ];
  }
}
