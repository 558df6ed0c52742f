import { createHash, randomBytes } from 'node:crypto';

const HASHES: Record<string, string | undefined> = { MD5: 'md5', 'SHA-256': 'sha256' };

/** The fields of a `Digest` header. A nonce is opaque, and may itself hold `=` and `,`. */
export function digestFields(header: string | undefined): Record<string, string | undefined> {
  const fields = [...(header ?? '').matchAll(/(\w+)=(?:"([^"]*)"|([^\s,]*))/g)];
  return Object.fromEntries(fields.map(([, name, quoted, bare]) => [name.toLowerCase(), quoted ?? bare]));
}

export interface Login {
  username: string;
  password: string;
}

export interface DigestParts {
  algorithm: string;
  realm: string;
  nonce: string;
  nc: string;
  cnonce: string;
  method: string;
  uri: string;
}

/** RFC 7616 with `qop=auth`. */
export function digestResponse(parts: DigestParts, { username, password }: Login): string {
  const { algorithm, realm, nonce, nc, cnonce, method, uri } = parts;
  const hash = (...texts: string[]): string =>
    createHash(HASHES[algorithm] ?? algorithm)
      .update(texts.join(':'))
      .digest('hex');
  return hash(hash(username, realm, password), nonce, nc, cnonce, 'auth', hash(method, uri));
}

/** One nonce of a server's, counted up from 1. */
export class DigestChallenge {
  uses = 0;

  private constructor(
    private readonly fields: Pick<DigestParts, 'algorithm' | 'realm' | 'nonce'>,
    private readonly opaque: string | undefined,
  ) {}

  /** Undefined unless the header asks for a digest that is known here. */
  static from(header: string | undefined, usualAlgorithm: 'MD5' | 'SHA-256'): DigestChallenge | undefined {
    const { realm, nonce, opaque, algorithm: given = usualAlgorithm } = digestFields(header);
    const algorithm = given.toUpperCase();
    if (realm === undefined || nonce === undefined || !HASHES[algorithm]) return undefined;
    return new DigestChallenge({ algorithm, realm, nonce }, opaque);
  }

  authorization(method: string, uri: string, login: Login): string {
    const { algorithm, realm, nonce } = this.fields;
    const [nc, cnonce] = [(++this.uses).toString(16).padStart(8, '0'), randomBytes(8).toString('hex')];
    const response = digestResponse({ ...this.fields, nc, cnonce, method, uri }, login);
    const username = login.username.replace(/["\\]/g, '\\$&');
    const opaque = this.opaque === undefined ? '' : `, opaque="${this.opaque}"`;
    return `Digest username="${username}", realm="${realm}", nonce="${nonce}", uri="${uri}", algorithm=${algorithm}, qop=auth, nc=${nc}, cnonce="${cnonce}", response="${response}"${opaque}`;
  }
}
