import { buffer } from 'node:stream/consumers';
import { fromBufferPromise } from 'yauzl';
import { ZipFile } from 'yazl';

/** An archive of `{ name: content }`. The writer refuses unsafe names, so each is written as a stand-in and then put back. */
export async function zipped(files) {
  const zip = new ZipFile();
  const standIn = (name) => name.replace(/\.\.|\\/g, (part) => '~'.repeat(part.length));
  for (const [name, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), standIn(name));
  zip.end();
  const bytes = (await buffer(zip.outputStream)).toString('latin1');
  return Buffer.from(
    Object.keys(files).reduce((text, name) => text.replaceAll(standIn(name), name), bytes),
    'latin1',
  );
}

export async function unzipped(archive) {
  const zip = await fromBufferPromise(archive);
  const files = {};
  for await (const entry of zip.eachEntry())
    files[entry.fileName] = await buffer(await zip.openReadStreamPromise(entry));
  return files;
}
