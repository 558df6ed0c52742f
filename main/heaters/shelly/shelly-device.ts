import * as z from 'zod';
import { type Channel, type ChannelValue, numberFrom } from '../../../shared/heater/channel.ts';
import { type LinkOf, linkAddress } from '../../../shared/heater/link.ts';
import { parseWith } from '../../../shared/parse.ts';
import { type Device, type DeviceContext, type DeviceSnapshot, switchesThatWereOn } from '../device.ts';
import { type JsonObject, objectFrom, textFrom } from '../json-values.ts';
import { quoteDevice } from '../link-errors.ts';
import { simulatorFrom } from '../simulator-mark.ts';
import { ShellyRpc } from './rpc.ts';

/** Neither a power cut nor a timer of the device's own may switch on during a test. */
const TEST_CONFIG = { initial_state: 'off', auto_on: false, auto_off: false };

const configSchema = z
  .object({ initial_state: z.string(), auto_on: z.boolean(), auto_on_delay: z.number(), auto_off: z.boolean() })
  .partial();
type SwitchConfig = z.output<typeof configSchema>;

/** The status field that a component's channel reads, and any further power channels that the component has. */
const COMPONENTS: Record<string, { label: string; kind: Channel['kind']; field: string; meters?: string[] }> = {
  temperature: { label: 'Probe', kind: 'temperature', field: 'tC' },
  switch: { label: 'Switch', kind: 'switch', field: 'output', meters: ['apower'] },
  pm1: { label: 'Meter', kind: 'power', field: 'apower' },
  em1: { label: 'Clamp', kind: 'power', field: 'act_power' },
  em: {
    label: 'Clamps',
    kind: 'power',
    field: 'total_act_power',
    meters: ['a_act_power', 'b_act_power', 'c_act_power'],
  },
};

function componentOf(id: string): (typeof COMPONENTS)[string] | undefined {
  const [type] = id.split(':');
  return Object.hasOwn(COMPONENTS, type) ? COMPONENTS[type] : undefined;
}

const instanceOf = (id: string): number => Number(id.split(':')[1]);

function channelsOf(id: string, status: JsonObject): Channel[] {
  const component = componentOf(id);
  if (!component) return [];
  const label = `${component.label} ${instanceOf(id)}`;
  const meters = (component.meters ?? [])
    .filter((field) => field in status)
    .map((field): Channel => {
      const phase = /^([abc])_/.exec(field)?.[1].toUpperCase();
      const prompt = component.kind === 'switch' && { prompt: true };
      return {
        id: `${id}.${field}`,
        label: `${label} ${phase ? `phase ${phase}` : 'power'}`,
        kind: 'power',
        ...prompt,
      };
    });
  const abilities = component.kind === 'switch' ? { leased: true, meter: meters.at(0)?.id } : {};
  return [{ id, label, kind: component.kind, ...abilities }, ...meters];
}

function channelValue(channelId: string, status: JsonObject): ChannelValue {
  const [id, field = componentOf(id)?.field ?? ''] = channelId.split('.');
  const { [field]: value, errors } = objectFrom(status[id]);
  if (field === 'tC' && Array.isArray(errors) && errors.length > 0) return null;
  return typeof value === 'boolean' ? value : numberFrom(value);
}

function protectionIn({ output, errors }: JsonObject): string | undefined {
  return output !== true && Array.isArray(errors) && errors.length > 0 ? quoteDevice(errors.join(', ')) : undefined;
}

/** A running one-off timer will flip the switch, so the state after it is the one that the owner expects to find. */
function restingState(status: JsonObject, config: SwitchConfig): boolean | null {
  if (typeof status.output !== 'boolean') return null;
  const timerIsOneOff = status.timer_duration !== undefined && !(status.output ? config.auto_off : config.auto_on);
  return timerIsOneOff ? !status.output : status.output;
}

export async function connectShelly(link: LinkOf<'shelly'>, context: DeviceContext): Promise<Device> {
  const rpc = new ShellyRpc(link, context);
  const info = (await rpc.callIfKnown('Shelly.GetDeviceInfo')) ?? {};
  const deviceId = textFrom(info.id) ?? textFrom(info.mac) ?? linkAddress(link);
  let lastRead: JsonObject = {};

  const configOf = async (id: string): Promise<SwitchConfig> =>
    configSchema.safeParse(await rpc.callIfKnown('Switch.GetConfig', { id: instanceOf(id) })).data ?? {};

  // Settings live in flash, so only those that differ are written.
  const configure = async (id: string, wanted: JsonObject): Promise<void> => {
    const changes = Object.entries(await configOf(id)).filter(([key, value]) => key in wanted && wanted[key] !== value);
    if (changes.length === 0) return;
    const config = Object.fromEntries(changes.map(([key]) => [key, wanted[key]]));
    const params = { id: instanceOf(id), config };
    // A timer that switches on by itself must be stopped. The rest can be done without.
    await ('auto_on' in config ? rpc.call('Switch.SetConfig', params) : rpc.callIfKnown('Switch.SetConfig', params));
  };

  const set = async (id: string, params: JsonObject): Promise<void> => {
    await rpc.call('Switch.Set', { id: instanceOf(id), ...params });
  };

  // A timer that is already running outlasts its setting, but not a command.
  const stopAutoOn = async (id: string): Promise<void> => {
    await configure(id, { auto_on: false });
    await set(id, { on: false });
  };

  return {
    identity: { id: deviceId, name: textFrom(info.name) ?? deviceId },
    simulator: simulatorFrom(info.tankfit, (timeMs) => rpc.call('TankFit.Pace', { timeMs })),
    fallback: {
      obstacle: async (id) =>
        'auto_on' in (await configOf(id)) ? undefined : `There is no auto-on timer on ${rpc.what}.`,
      // The setting starts the timer when a lease runs out or the power returns. The command restarts it.
      async postpone(id, afterS, isClosed) {
        await configure(id, { auto_on: true, auto_on_delay: afterS });
        if (!isClosed) await set(id, { on: false, toggle_after: afterS });
      },
      cancel: stopAutoOn,
    },
    async channels() {
      const status = await rpc.call('Shelly.GetStatus');
      return Object.keys(status).flatMap((id) => channelsOf(id, objectFrom(status[id])));
    },
    async read(ids) {
      lastRead = await rpc.call('Shelly.GetStatus');
      return ids.map((id) => channelValue(id, lastRead));
    },
    protectionOf: (id) => protectionIn(objectFrom(lastRead[id])),
    async snapshot(switchIds) {
      const status = await rpc.call('Shelly.GetStatus');
      const on: DeviceSnapshot['on'] = {};
      const settings: Record<string, SwitchConfig> = {};
      for (const id of switchIds) {
        settings[id] = await configOf(id);
        on[id] = restingState(objectFrom(status[id]), settings[id]);
      }
      return { on, settings };
    },
    async prepare(switchIds) {
      for (const id of switchIds) await configure(id, TEST_CONFIG);
    },
    switchOn: (id, leaseS) => set(id, { on: true, toggle_after: leaseS }),
    // With `toggle_after`, an off-command would switch the heater on later.
    switchOff: (id) => set(id, { on: false }),
    async restore(snapshot) {
      const settings = parseWith(z.record(z.string(), configSchema), snapshot.settings, "The Shelly's saved settings");
      for (const [id, config] of Object.entries(settings)) {
        if ((await configOf(id)).auto_on && !config.auto_on) await stopAutoOn(id);
        await configure(id, config);
      }
      for (const id of switchesThatWereOn(snapshot)) await set(id, { on: true });
    },
    close: async () => undefined,
  };
}
