import { generate } from 'selfsigned';

export async function makeCertificate(): Promise<{ cert: string; key: string }> {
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
