import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod';
import { UserError } from '../../../shared/errors.ts';
import { StoredFile } from '../../system/stored-file.ts';

export const TOKEN_VARIABLE = 'TANKFIT_TOKEN';

/** Anyone on the network can guess at a token, so a short one is good for loopback only. */
const SHORTEST_NETWORK_TOKEN = 16;

const storedTokenSchema = z.object({ sha256: z.hex().length(64) });

export interface Access {
  accepts(token: string): boolean;
  /** Set only on the start that made the token. Call `keep` once it has been shown. */
  fresh?: { token: string; keep(): Promise<void> };
}

export interface AccessOptions {
  dataFolder: string;
  givenToken?: string;
  renew?: boolean;
  beyondLoopback: boolean;
}

export const digestOf = (token: string): Buffer => createHash('sha256').update(token).digest();

export const makeToken = (): string => randomBytes(24).toString('base64url');

export function checkTokenText(token: string): string {
  if (/^[\x21-\x7e]{1,512}$/.test(token)) return token;
  throw new UserError('input', 'A token is 1 to 512 ASCII characters without spaces. Copy it again, whole.');
}

const accepting = (digest: Buffer): Access => ({ accepts: (token) => timingSafeEqual(digestOf(token), digest) });

/** Mistakes in how the controller was started, which no waiting would mend. */
export function checkGivenToken({ givenToken, renew, beyondLoopback }: Omit<AccessOptions, 'dataFolder'>): void {
  if (!givenToken) return;
  if (renew) throw new UserError('input', `${TOKEN_VARIABLE} sets the token. Unset it, or leave out --new-token.`);
  if (beyondLoopback && givenToken.length < SHORTEST_NETWORK_TOKEN) {
    throw new UserError(
      'input',
      `${TOKEN_VARIABLE} is too short for a network. Use ${SHORTEST_NETWORK_TOKEN} characters or more, or unset it and the controller makes a token.`,
    );
  }
  checkTokenText(givenToken);
}

/** Only a token's hash is stored, so the data folder can be copied for support without giving access. */
export async function openAccess(options: AccessOptions): Promise<Access> {
  const { dataFolder, givenToken, renew } = options;
  checkGivenToken(options);
  if (givenToken) return accepting(digestOf(givenToken));
  const file = new StoredFile(join(dataFolder, 'token.json'), storedTokenSchema);
  const stored = renew ? undefined : await file.read();
  if (stored) return accepting(Buffer.from(stored.sha256, 'hex'));
  const token = makeToken();
  const digest = digestOf(token);
  return { ...accepting(digest), fresh: { token, keep: () => file.write({ sha256: digest.toString('hex') }) } };
}
