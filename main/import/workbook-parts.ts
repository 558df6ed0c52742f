import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise } from 'yauzl';
import { messageOf, UserError } from '../../shared/errors.ts';
import { checkLimit } from '../../shared/log/import/limits.ts';

interface XmlVisitor {
  open?(name: string, attributes: Record<string, string>): void;
  /** `text` is what the element held. */
  close?(name: string, text: string): void;
}

/** Streams one XML part past a visitor. A part that the workbook lacks is passed over. */
export type Visit = (part: string, visitor: XmlVisitor) => Promise<void>;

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

async function blamingDamage<Result>(file: string, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(
      'input',
      `${file} is a damaged workbook (${messageOf(error)}). Save it again, or save it as CSV.`,
    );
  }
}

export async function openParts(file: string, archive: Buffer): Promise<Visit> {
  const zip = await blamingDamage(file, () => fromBufferPromise(archive));
  const entries = new Map<string, Entry>();
  await blamingDamage(file, async () => {
    for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
  });
  return (part, visitor) =>
    blamingDamage(file, async () => {
      const entry = entries.get(part.toLowerCase());
      if (!entry) return;
      // The ZIP reader holds each entry to the size that it states.
      checkLimit(`${file}, unpacked,`, 'bytes', entry.uncompressedSize);
      const parser = parserFor(visitor);
      const decoder = new TextDecoder();
      for await (const bytes of await zip.openReadStreamPromise(entry)) {
        parser.write(decoder.decode(bytes, { stream: true }));
      }
      parser.write(decoder.decode()).close();
    });
}
