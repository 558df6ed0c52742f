import type { RegisterType } from '../../../shared/heater/modbus-map.ts';
import type { SimulatorMark } from '../simulator-mark.ts';

export const wordCountOf = (type: RegisterType): number => (type.endsWith('32') ? 2 : 1);

export function bytesOf(words: number[]): Buffer {
  const bytes = Buffer.alloc(words.length * 2);
  for (const [index, word] of words.entries()) bytes.writeUInt16BE(word, index * 2);
  return bytes;
}

export function wordsOf(bytes: Buffer): number[] {
  return Array.from({ length: bytes.length >> 1 }, (_, index) => bytes.readUInt16BE(index * 2));
}

const READERS = {
  int16: 'readInt16BE',
  uint16: 'readUInt16BE',
  int32: 'readInt32BE',
  uint32: 'readUInt32BE',
  float32: 'readFloatBE',
} as const;

export function decodeNumber(words: number[], type: RegisterType, lowWordFirst = false): number {
  return bytesOf(lowWordFirst ? words.toReversed() : words)[READERS[type]]();
}

export const decodeText = (words: number[]): string =>
  bytesOf(words)
    .toString('latin1')
    .replace(/[^ -~]/g, '')
    .trim();

/** Holding registers by which `tankfit simulate` says what it is: this text, then its speed and time as float64. */
const MARK_TEXT = 'TANKFIT SIMULATED ';
const MARK_TEXT_WORDS = MARK_TEXT.length / 2;
export const MARK_ADDRESS = 9000;
export const MARK_WORDS = MARK_TEXT_WORDS + 8;
export const MARK_TIME_ADDRESS = MARK_ADDRESS + MARK_TEXT_WORDS + 4;

export function float64Words(value: number): number[] {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return wordsOf(bytes);
}

export function encodeMark({ speed, timeMs }: SimulatorMark): number[] {
  return [...wordsOf(Buffer.from(MARK_TEXT, 'latin1')), ...float64Words(speed), ...float64Words(timeMs)];
}

export function decodeMark(words: number[]): SimulatorMark | undefined {
  if (decodeText(words.slice(0, MARK_TEXT_WORDS)) !== MARK_TEXT.trim()) return undefined;
  const numbers = bytesOf(words.slice(MARK_TEXT_WORDS));
  return { simulated: true, speed: numbers.readDoubleBE(0), timeMs: numbers.readDoubleBE(8) };
}
