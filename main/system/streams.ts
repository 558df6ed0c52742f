/** A stream's text. It stops reading, and throws what `tooLarge` gives, once `largestBytes` is passed. */
export async function readTextUpTo(
  stream: AsyncIterable<Buffer>,
  largestBytes: number,
  tooLarge: () => Error,
): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of stream) {
    bytes += chunk.length;
    if (bytes > largestBytes) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString('utf8');
}
