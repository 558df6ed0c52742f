import { X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod';
import { StoredFile } from '../../system/stored-file.ts';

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

/** Made on first use and then kept, so that a pairing outlives restarts and changes of address. */
export async function openCertificate(dataFolder: string): Promise<Certificate> {
  const file = new StoredFile(join(dataFolder, 'certificate.json'), storedCertificateSchema);
  let stored = await file.read();
  if (!stored) {
    stored = await (await import('./make-certificate.ts')).makeCertificate();
    await file.write(stored);
  }
  return { ...stored, fingerprint: new X509Certificate(stored.cert).fingerprint256 };
}
