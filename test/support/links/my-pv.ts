import { listenOnLoopback } from '../../../main/heaters/simulators/listen.ts';
import { createModbusServer } from '../../../main/heaters/simulators/modbus-server.ts';
import { kept } from './basics.ts';

export async function serveRegisters(bank) {
  const { port } = kept(await listenOnLoopback(createModbusServer(bank), 0));
  return `modbus://127.0.0.1:${port}`;
}

/** An AC ELWA 2 in the served tank's lower element. It drops to 0 W ten seconds after the last write. */
export async function myPvElwa(served) {
  const writes = [];
  const url = await serveRegisters({
    read(table, address, count) {
      if (table !== 'holding' || address < 1000 || address + count > 1087) return undefined;
      const [, middleC, upperC] = served.temperaturesC();
      const words = {
        1000: served.relay(0).powerW + 3,
        1001: middleC * 10,
        1030: upperC * 10,
        1018: 0x3136,
        1019: 0x3031,
      };
      return Array.from({ length: count }, (_, offset) => Math.round(words[address + offset] ?? 0));
    },
    write(address, [demandW]) {
      writes.push([address, demandW]);
      served.now().setRelay('lower', demandW > 0 ? 10 : 0, Math.min(1, demandW / served.spec.elementW));
      return address === 1000;
    },
  });
  const link = { kind: 'modbus', url, preset: 'my-pv-elwa2' };
  return { writes, link, channels: { middle: 'temperature1', upper: 'temperature2', lowerElement: 'heater' } };
}
