import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { HouseholdAccess } from '../../../shared/api/controller-views.ts';
import { fileError } from '../../system/files.ts';
import { oneAtATime } from '../../system/one-at-a-time.ts';
import { StoredFile } from '../../system/stored-file.ts';
import { digestOf } from './token.ts';

const storedSchema = z.object({ salt: z.hex(), sha256: z.hex().length(64), issuedAtS: z.number() });

/** In hexadecimal, which has no two characters that look alike on paper. */
const derive = (installerToken: string, salt: string): string =>
  createHmac('sha256', installerToken).update(`household ${salt}`).digest('hex').slice(0, 32);

/**
 * The household's token. Only its hash is stored. It is derived from the installer's token and a salt, so that the
 * installer can print the hand-over sheet again without locking out the phones that have it already.
 */
export class HouseholdToken {
  private readonly file: StoredFile<typeof storedSchema>;
  private readonly inTurn = oneAtATime();
  private stored: z.output<typeof storedSchema> | undefined;

  constructor(dataFolder: string) {
    this.file = new StoredFile(join(dataFolder, 'household-token.json'), storedSchema);
  }

  /** A damaged file lets nobody in. */
  async load(onDamage: (message: string) => void): Promise<void> {
    this.stored = await this.file.read(onDamage);
  }

  accepts(token: string): boolean {
    return this.stored !== undefined && timingSafeEqual(digestOf(token), Buffer.from(this.stored.sha256, 'hex'));
  }

  show(installerToken: string): HouseholdAccess {
    if (!this.stored) return { issuedAtS: null, token: null };
    const token = derive(installerToken, this.stored.salt);
    return { issuedAtS: this.stored.issuedAtS, token: this.accepts(token) ? token : null };
  }

  /** Any earlier token stops working. */
  issue(installerToken: string, nowS: number): Promise<HouseholdAccess> {
    return this.inTurn(async () => {
      const salt = randomBytes(16).toString('hex');
      const stored = { salt, sha256: digestOf(derive(installerToken, salt)).toString('hex'), issuedAtS: nowS };
      await this.file.write(stored);
      this.stored = stored;
      return this.show(installerToken);
    });
  }

  /** The token is refused at once. Rejects where a restart would bring it back. */
  revoke(): Promise<void> {
    return this.inTurn(async () => {
      this.stored = undefined;
      await rm(this.file.path, { force: true }).catch((error: unknown) => {
        throw fileError('write', this.file.path, error);
      });
    });
  }
}
