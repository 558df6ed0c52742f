import { createHash } from 'node:crypto';

const SHELLY_USER = 'admin';

const sha256 = (...parts: string[]): string => createHash('sha256').update(parts.join(':')).digest('hex');

/** The fields of a `Digest` header. A nonce is opaque, and may itself hold `=` and `,`. */
export function digestFields(header: string | undefined): Record<string, string | undefined> {
  const fields = [...(header ?? '').matchAll(/(\w+)=(?:"([^"]*)"|([^\s,]*))/g)];
  return Object.fromEntries(fields.map(([, name, quoted, bare]) => [name.toLowerCase(), quoted ?? bare]));
}

export interface DigestParts {
  realm: string;
  nonce: string;
  nc: string;
  cnonce: string;
  uri: string;
}

/** RFC 7616 with SHA-256. */
export function digestResponse(
  { realm, nonce, nc, cnonce, uri }: DigestParts,
  password: string,
  method = 'POST',
): string {
  return sha256(sha256(SHELLY_USER, realm, password), nonce, nc, cnonce, 'auth', sha256(method, uri));
}

export function authorization(parts: DigestParts, password: string): string {
  const { realm, nonce, nc, cnonce, uri } = parts;
  const response = digestResponse(parts, password);
  return `Digest username="${SHELLY_USER}", realm="${realm}", nonce="${nonce}", uri="${uri}", algorithm=SHA-256, qop=auth, nc=${nc}, cnonce="${cnonce}", response="${response}"`;
}
