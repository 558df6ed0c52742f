import { createPrivateKey, X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import * as z from 'zod';
import { UserError } from '../../../shared/errors.ts';
import { readTextFile } from '../../system/files.ts';
import { StoredFile } from '../../system/stored-file.ts';

export interface Certificate {
  cert: string;
  key: string;
  /** SHA-256, as colon-separated hex. */
  fingerprint: string;
}

export interface CertificateFiles {
  certPath: string;
  keyPath: string;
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

function isKeyOf(certificate: X509Certificate, pem: string): boolean {
  try {
    return certificate.checkPrivateKey(createPrivateKey(pem));
  } catch {
    return false;
  }
}

/** The user's own, in PEM. The first certificate of a chain is the controller's. */
export async function readOwnCertificate({ certPath, keyPath }: CertificateFiles): Promise<Certificate> {
  const [cert, key] = [await readTextFile(certPath), await readTextFile(keyPath)];
  if (!isCertificate(cert)) throw new UserError('input', `${certPath} is not a PEM certificate. Check --cert.`);
  const certificate = new X509Certificate(cert);
  if (!isKeyOf(certificate, key)) {
    throw new UserError('input', `${keyPath} is not the unencrypted PEM key of ${certPath}. Check --key.`);
  }
  return { cert, key, fingerprint: certificate.fingerprint256 };
}
