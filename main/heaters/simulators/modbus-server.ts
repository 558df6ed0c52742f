import { createServer, type Server } from 'node:net';
import { bytesOf, wordsOf } from '../modbus/registers.ts';

const HEADER_BYTES = 7;
const LONGEST_REQUEST_BYTES = 260;
const MOST_WORDS = 125;
const EXCEPTIONS = { function: 1, address: 2, value: 3 };

/** Each call takes a whole request, so a block is read or written at one instant. */
export interface RegisterBank {
  /** Undefined where any of the addresses does not exist. */
  read(table: 'holding' | 'input', address: number, count: number): number[] | undefined;
  /** False where any of the addresses is not writable. */
  write(address: number, words: number[]): boolean;
}

function answer(bank: RegisterBank, request: Buffer): Buffer {
  const code = request[0];
  const refuse = (exception: number): Buffer => Buffer.from([code | 0x80, exception]);
  if (![3, 4, 6, 16].includes(code)) return refuse(EXCEPTIONS.function);
  if (request.length < 5) return refuse(EXCEPTIONS.value);
  const [address, countOrValue] = wordsOf(request.subarray(1, 5));
  if (code !== 6 && (countOrValue < 1 || countOrValue > MOST_WORDS)) return refuse(EXCEPTIONS.value);
  if (code === 3 || code === 4) {
    const words = bank.read(code === 3 ? 'holding' : 'input', address, countOrValue);
    return words ? Buffer.concat([Buffer.from([code, words.length * 2]), bytesOf(words)]) : refuse(EXCEPTIONS.address);
  }
  const words = code === 6 ? [countOrValue] : wordsOf(request.subarray(6));
  if (code === 16 && words.length !== countOrValue) return refuse(EXCEPTIONS.value);
  return bank.write(address, words) ? request.subarray(0, 5) : refuse(EXCEPTIONS.address);
}

/** Modbus TCP, functions 3, 4, 6 and 16. */
export function createModbusServer(bank: RegisterBank): Server {
  return createServer((socket) => {
    let pending = Buffer.alloc(0);
    socket.on('data', (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length > HEADER_BYTES) {
        const length = HEADER_BYTES - 1 + pending.readUInt16BE(4);
        if (length <= HEADER_BYTES || length > LONGEST_REQUEST_BYTES) socket.destroy();
        if (socket.destroyed || pending.length < length) return;
        const reply = Buffer.concat([
          pending.subarray(0, HEADER_BYTES),
          answer(bank, pending.subarray(HEADER_BYTES, length)),
        ]);
        reply.writeUInt16BE(reply.length - HEADER_BYTES + 1, 4);
        socket.write(reply);
        pending = pending.subarray(length);
      }
    });
  });
}
