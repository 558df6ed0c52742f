import { createServer } from 'node:net';
import { Aedes } from 'aedes';
import { type LinkOf, linkAddress } from '../../../shared/heater/link.ts';
import { contextFrom, type LinkOptions } from '../connect-device.ts';
import { orClose } from '../link-errors.ts';
import { Broker } from '../mqtt/broker.ts';
import { tasmotaTopic } from '../mqtt/tasmota-console.ts';
import { LOOPBACK, listenOnLoopback } from './listen.ts';
import type { ServedTank, Simulator } from './served-tank.ts';
import { PROBE_IDS, type Reply, TasmotaFirmware } from './tasmota-firmware.ts';

const PRACTICE_TOPIC = 'tankfit-practice';

/** In real time, whatever the speed: telemetry is only for onlookers. */
const TELEMETRY_EVERY_MS = 10_000;

export async function serveAsTasmota(
  tank: ServedTank,
  link: LinkOf<'tasmota'>,
  options: LinkOptions = {},
): Promise<Simulator> {
  const firmware = new TasmotaFirmware(tank, `tankfit-simulated-tasmota-${new URL(link.url).port}-${link.topic}`);
  const presence = tasmotaTopic(link, 'tele', 'LWT');
  const broker = await Broker.connect(link, contextFrom(options), {
    topic: presence,
    payload: Buffer.from('Offline'),
    retain: true,
  });
  // Like a device, it says nothing while its broker is away.
  const say = (prefix: 'stat' | 'tele', [name, payload]: Reply): void => {
    const text = typeof payload === 'string' ? payload : JSON.stringify(payload);
    broker.publish(tasmotaTopic(link, prefix, name), text).catch(() => undefined);
  };
  const sendTelemetry = (): void => {
    say('tele', ['STATE', firmware.state()]);
    say('tele', ['SENSOR', firmware.sensors()]);
  };
  broker.onMessage(({ topic, text }) => {
    const command = topic.slice(topic.lastIndexOf('/') + 1);
    for (const reply of firmware.run(command, text)) say('stat', reply);
    if (command.toLowerCase() === 'teleperiod') sendTelemetry();
  });
  broker.onReconnect(() => broker.retain(presence, 'Online').catch(() => undefined));
  await orClose(broker, async () => {
    await broker.subscribe([tasmotaTopic(link, 'cmnd', '+')]);
    await broker.retain(presence, 'Online');
  });
  const telemetry = setInterval(sendTelemetry, TELEMETRY_EVERY_MS);
  return {
    url: linkAddress(link),
    profile: tank.profile(link, PROBE_IDS, ['POWER1', 'POWER2']),
    async close() {
      clearInterval(telemetry);
      await broker.retain(presence, 'Offline').catch(() => undefined);
      await broker.close();
    },
  };
}

/** For those who have no broker: one runs beside the device, on loopback. */
export async function serveAsTasmotaWithBroker(
  tank: ServedTank,
  port: number,
  topic: string = PRACTICE_TOPIC,
): Promise<Simulator> {
  const aedes = await Aedes.createBroker();
  const stopAedes = (): Promise<void> => new Promise((resolve) => aedes.close(() => resolve()));
  const listener = await orClose({ close: stopAedes }, () => listenOnLoopback(createServer(aedes.handle), port));
  const stopBroker = (): Promise<void> => stopAedes().then(listener.close);
  const link = { kind: 'tasmota', url: `mqtt://${LOOPBACK}:${listener.port}`, topic } as const;
  const device = await orClose({ close: stopBroker }, () => serveAsTasmota(tank, link));
  return { ...device, close: () => device.close().then(stopBroker) };
}
