import { X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import { z } from 'zod';
import { StoredFile } from '../storage/stored-file.ts';

export interface Certificate {
  cert: string;
  key: string;
  /** SHA-256, as colon-separated hex. */
  fingerprint: string;
}

function isCertificate(pem: string): boolean {
  try {
    return Boolean(new X509Certificate(pem));
  } catch {
    return false;
  }
}

const storedCertificateSchema = z.object({
  cert: z.string().refine(isCertificate, 'not a PEM certificate'),
  key: z.string().includes('PRIVATE KEY'),
});

async function makeCertificate(): Promise<z.output<typeof storedCertificateSchema>> {
  const { generate } = await import('selfsigned');
  // Trust rests on the pin. The dates are fixed, since a Raspberry Pi may not know today's.
  const made = await generate([{ name: 'commonName', value: 'TankFit controller' }], {
    keyType: 'ec',
    curve: 'P-256',
    algorithm: 'sha256',
    notBeforeDate: new Date('2000-01-01T00:00:00Z'),
    notAfterDate: new Date('2099-12-31T00:00:00Z'),
  });
  return { cert: made.cert, key: made.private };
}

/** Made on first use and then kept, so that a pairing outlives restarts and changes of address. */
export async function openCertificate(dataFolder: string): Promise<Certificate> {
  const file = new StoredFile(join(dataFolder, 'certificate.json'), storedCertificateSchema);
  let stored = await file.read();
  if (!stored) {
    stored = await makeCertificate();
    await file.write(stored);
  }
  return { ...stored, fingerprint: new X509Certificate(stored.cert).fingerprint256 };
}
