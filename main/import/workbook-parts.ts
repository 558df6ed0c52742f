import { Unzip, UnzipInflate } from 'fflate';
import { SaxesParser } from 'saxes';
import { messageOf, UserError } from '../../shared/errors.ts';
import { checkLimit } from '../../shared/log/import/limits.ts';

/** Deflate packs up to a thousandfold, so small pieces keep each step's output small. */
const PIECE_BYTES = 2 ** 14;

export interface XmlVisitor {
  open?(name: string, attributes: Record<string, string>): void;
  /** `text` is what the element held. */
  close?(name: string, text: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function parserFor(visitor: XmlVisitor): SaxesParser {
  const parser = new SaxesParser();
  let text = '';
  parser.on('opentag', ({ name, attributes }) => {
    text = '';
    visitor.open?.(localName(name), attributes);
  });
  parser.on('text', (piece) => {
    text += piece;
  });
  parser.on('closetag', ({ name }) => visitor.close?.(localName(name), text));
  return parser;
}

/** Streams one XML part of a workbook past a visitor. False where the workbook has no such part. */
export function visitPart(file: string, archive: Buffer, part: string, visitor: XmlVisitor): boolean {
  const parser = parserFor(visitor);
  const decoder = new TextDecoder();
  let unpackedBytes = 0;
  let isFound = false;
  let isDone = false;
  const unzip = new Unzip((entry) => {
    if (entry.name.toLowerCase() !== part.toLowerCase()) return;
    isFound = true;
    entry.ondata = (error, bytes, isLast): void => {
      if (error) throw error;
      unpackedBytes += bytes.length;
      checkLimit(`${file}, unpacked,`, 'bytes', unpackedBytes);
      parser.write(decoder.decode(bytes, { stream: !isLast }));
      isDone = isLast;
    };
    entry.start();
  });
  unzip.register(UnzipInflate);
  try {
    for (let at = 0; at < archive.length && !isDone; at += PIECE_BYTES) {
      unzip.push(archive.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= archive.length);
    }
    if (isFound) parser.close();
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(
      'input',
      `${file} is a damaged workbook (${messageOf(error)}). Save it again, or save it as CSV.`,
    );
  }
  return isFound;
}
