import * as z from 'zod';
import { UserError } from '../../../shared/errors.ts';
import { numberFrom } from '../../../shared/heater/channel.ts';
import { LONGEST_LEASE_S } from '../../../shared/heater/heater.ts';
import { type LinkOf, linkAddress } from '../../../shared/heater/link.ts';
import { parseWith } from '../../../shared/parse.ts';
import { type Device, type DeviceContext, snapshotOfStates, switchesThatWereOn } from '../device.ts';
import { type JsonObject, objectFrom, textFrom } from '../json-values.ts';
import { orClose } from '../link-errors.ts';
import { simulatorFrom } from '../simulator-mark.ts';
import { Broker } from './broker.ts';
import { TasmotaConsole } from './tasmota-console.ts';
import { TasmotaFallback } from './tasmota-fallback.ts';
import { type ChannelWithValue, pulseTimeFor, relaysIn, tasmotaChannels } from './tasmota-status.ts';

/** The default of one decimal hides the slow cooling of a rest. */
const TEST_TEMPERATURE_DECIMALS = 2;
const OFF_AFTER_POWER_CUT = 0;

const savedSettingsSchema = z.record(z.string().regex(/^(PulseTime\d+|PowerOnState|TempRes)$/), z.number());

const pulseTimeOf = (relay: string): string => relay.replace('POWER', 'PulseTime');

/** A device that gives its sensors but twice not its network is known by its topic. */
async function networkOf(tasmota: TasmotaConsole): Promise<JsonObject> {
  const ask = (): Promise<unknown> => tasmota.value('Status', 5, 'StatusNET');
  await tasmota.value('Status', 10, 'StatusSNS');
  return objectFrom(
    await ask()
      .catch(ask)
      .catch(() => undefined),
  );
}

export async function connectTasmota(link: LinkOf<'tasmota'>, context: DeviceContext): Promise<Device> {
  const broker = await Broker.connect(link, context);
  return orClose(broker, async () => {
    const tasmota = new TasmotaConsole(broker, link, context.timeoutMs);
    await tasmota.listen();
    const network = await networkOf(tasmota);
    return {
      identity: {
        id: textFrom(network.Mac) ?? `${linkAddress(link)}/${link.topic}`,
        name: textFrom(network.Hostname) ?? link.topic,
      },
      simulator: simulatorFrom(network.TankFit, (timeMs) => tasmota.value('TankFitPace', timeMs)),
      ...tasmotaCalls(tasmota),
      close: () => broker.close(),
    };
  });
}

function tasmotaCalls(tasmota: TasmotaConsole): Omit<Device, 'identity' | 'close'> {
  const fallback = new TasmotaFallback(tasmota);
  let prepared = false;

  const channels = async (): Promise<ChannelWithValue[]> => {
    const sensors = objectFrom(await tasmota.value('Status', 10, 'StatusSNS'));
    return tasmotaChannels(sensors, objectFrom(await tasmota.value('Status', 11, 'StatusSTS')));
  };

  const read: Device['read'] = async (ids) => {
    const found = await channels();
    return ids.map((id) => found.find((channel) => channel.id === id)?.value ?? null);
  };

  /** Reads a setting, after changing it where a value is given. */
  const setting = async (name: string, value: number | '' = ''): Promise<number | null> => {
    const reply = await tasmota.value(name, value);
    return numberFrom(objectFrom(reply).Set ?? reply);
  };

  const insist = async (name: string, value: number): Promise<void> => {
    if ((await setting(name, value)) === value) return;
    throw new UserError(
      'refused',
      `${name} ${value} was not taken by ${tasmota.what}. Check it in the device's console.`,
    );
  };

  const power = async (relay: string, state: 'ON' | 'OFF'): Promise<void> => {
    const stateIn = (reply: JsonObject): ChannelWithValue | undefined => relaysIn(reply).find(({ id }) => id === relay);
    const isObeyed = async (): Promise<boolean> =>
      stateIn(await tasmota.ask(relay, state, (reply) => stateIn(reply) !== undefined))?.value === (state === 'ON');
    // A locked relay answers with its old state. So may a timer's report that crosses the command, hence twice.
    if ((await isObeyed()) || (await isObeyed())) return;
    throw new UserError(
      'refused',
      `${relay} ${state} was not obeyed by ${tasmota.what}. In its console, clear any lock with "PowerLock0 0", and check that PowerOnState is not 4.`,
    );
  };

  // At 5, PowerOnState inverts PulseTime, which would then switch the heater on. Firmware that lacks it cannot.
  const startOff = async (): Promise<void> => {
    if ((await setting('PowerOnState')) !== null) await insist('PowerOnState', OFF_AFTER_POWER_CUT);
  };

  const prepare = async (relays: string[]): Promise<void> => {
    await fallback.cancel();
    await startOff();
    for (const relay of relays) await insist(pulseTimeOf(relay), pulseTimeFor(LONGEST_LEASE_S));
    await setting('TempRes', TEST_TEMPERATURE_DECIMALS);
    prepared = true;
  };

  return {
    channels,
    read,
    protectionOf: () => tasmota.protection,
    prepare,
    fallback: {
      obstacle: () => fallback.obstacle(),
      async postpone(relay, afterS, isClosed) {
        await fallback.postpone(relay, afterS);
        if (!isClosed) await power(relay, 'OFF');
      },
      async cancel(relay) {
        await fallback.cancel();
        await power(relay, 'OFF');
      },
    },
    async snapshot(relays) {
      const settings: Record<string, number> = {};
      for (const name of [...relays.map(pulseTimeOf), 'TempRes', 'PowerOnState']) {
        const value = await setting(name);
        if (value !== null) settings[name] = value;
      }
      return { ...(await snapshotOfStates({ read }, relays)), settings };
    },
    async switchOn(relay, leaseS) {
      if (!prepared) await startOff();
      // Confirmed before each command, because the device may have been reset since the last.
      await insist(pulseTimeOf(relay), pulseTimeFor(leaseS));
      await power(relay, 'ON');
    },
    switchOff: (relay) => power(relay, 'OFF'),
    async restore(snapshot) {
      prepared = false;
      await fallback.cancel();
      const { PowerOnState, ...others } = parseWith(savedSettingsSchema, snapshot.settings, "Tasmota's saved settings");
      for (const [name, value] of Object.entries(others)) await insist(name, value);
      for (const relay of switchesThatWereOn(snapshot)) await power(relay, 'ON');
      if (PowerOnState !== undefined) await insist('PowerOnState', PowerOnState);
    },
    warnings: () =>
      [...tasmota.retainedCommands].map((topic) => ({
        code: 'retained-command',
        message: `A retained command on ${topic} switches the relay whenever the device reconnects. Clear it at the broker.`,
      })),
  };
}
