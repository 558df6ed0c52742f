import { isUtf8 } from 'node:buffer';

const NEWLINE = 10;
const RETURN = 13;

/** Without a byte-order mark, UTF-16 shows as a zero in every other byte. */
function utf16Order(head: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const opening = head.subarray(0, 1000);
  const [even, odd] = [0, 1].map((parity) => opening.filter((byte, at) => byte === 0 && at % 2 === parity).length);
  if (Math.abs(even - odd) < opening.length / 4 || opening.length < 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Decodes a file piece by piece. What is not valid UTF-8 is Windows-1252, however late in the file that shows. */
export class LogDecoder {
  encoding = 'UTF-8';
  private readonly utf16?: InstanceType<typeof TextDecoder>;
  private held: Buffer = Buffer.alloc(0);

  constructor(head: Buffer) {
    const order = utf16Order(head);
    if (!order) return;
    this.utf16 = new TextDecoder(order);
    this.encoding = 'UTF-16';
  }

  decode(piece: Buffer, isLast: boolean): string {
    if (this.utf16) return this.utf16.decode(piece, { stream: !isLast });
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, piece]) : piece;
    // Cutting at a line end never cuts a character.
    const lineEnd = bytes.lastIndexOf(NEWLINE) + 1 || bytes.lastIndexOf(RETURN) + 1;
    const end = isLast ? bytes.length : lineEnd || bytes.findLastIndex((byte) => byte < 0x80) + 1 || bytes.length;
    this.held = Buffer.from(bytes.subarray(end));
    const whole = bytes.subarray(0, end);
    if (isUtf8(whole)) return whole.toString('utf8');
    this.encoding = 'Windows-1252';
    return new TextDecoder('windows-1252').decode(whole, { stream: true });
  }
}
