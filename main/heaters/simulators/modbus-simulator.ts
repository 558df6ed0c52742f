import { bytesOf, encodeMark, MARK_ADDRESS, MARK_TIME_ADDRESS } from '../modbus/registers.ts';
import { LOOPBACK, listenOnLoopback } from './listen.ts';
import { createModbusServer, type RegisterBank } from './modbus-server.ts';
import type { ServedTank, Simulator } from './served-tank.ts';

const FOR_GOOD = 0xffff;
const SPARE_ADDRESS = 100;
const SPARE_WORDS = 100;

const fits = (address: number, count: number, first: number, length: number): boolean =>
  address >= first && address + count <= first + length;

/** The registers of the `practice-tank` preset, a spare block for a model, and the simulator's mark. */
function practiceRegisters(tank: ServedTank): RegisterBank {
  const spare: number[] = Array(SPARE_WORDS).fill(0);
  const relays = (): { secondsLeft: number; powerW: number }[] =>
    [0, 1].map((index) => {
      const { on, flipsInS, powerW } =
        index < tank.relays.length ? tank.relay(index) : { on: false, flipsInS: 0, powerW: 0 };
      return { secondsLeft: on ? Math.min(FOR_GOOD, Math.ceil(flipsInS)) : 0, powerW };
    });
  const inputs = (): number[] => [
    ...tank.temperaturesC().map((valueC) => Math.round(valueC * 100) & 0xffff),
    ...relays().map(({ powerW }) => Math.round(powerW)),
  ];
  const holdings = (): [first: number, words: number[]][] => [
    [0, relays().map(({ secondsLeft }) => secondsLeft)],
    [SPARE_ADDRESS, spare],
    [MARK_ADDRESS, encodeMark(tank.mark())],
  ];
  return {
    read(table, address, count) {
      const blocks: [number, number[]][] = table === 'input' ? [[0, inputs()]] : holdings();
      const block = blocks.find(([first, words]) => fits(address, count, first, words.length));
      return block?.[1].slice(address - block[0], address - block[0] + count);
    },
    write(address, words) {
      if (fits(address, words.length, 0, tank.relays.length)) {
        for (const [offset, seconds] of words.entries()) {
          tank.setRelay(address + offset, seconds > 0, seconds === 0 || seconds === FOR_GOOD ? Infinity : seconds);
        }
      } else if (fits(address, words.length, SPARE_ADDRESS, SPARE_WORDS)) {
        spare.splice(address - SPARE_ADDRESS, words.length, ...words);
      } else if (address === MARK_TIME_ADDRESS && words.length === 4) tank.pace(bytesOf(words).readDoubleBE());
      else return false;
      return true;
    },
  };
}

export async function serveAsModbus(tank: ServedTank, port: number): Promise<Simulator> {
  const listener = await listenOnLoopback(createModbusServer(practiceRegisters(tank)), port);
  const url = `modbus://${LOOPBACK}:${listener.port}`;
  const link = { kind: 'modbus', url, unitId: 1, preset: 'practice-tank' } as const;
  const profile = tank.profile(link, ['lower', 'middle', 'upper', 'ambient'], ['lowerElement', 'upperElement']);
  return { url, profile, close: listener.close };
}
