import { BlockList, isIP } from 'node:net';
import { UserError } from '../../shared/errors.ts';

export const DEFAULT_PORT = 8471;

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export const withoutBrackets = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

export function isLoopback(host: string): boolean {
  const bare = withoutBrackets(host);
  const family = isIP(bare);
  return family === 0 ? bare.toLowerCase() === 'localhost' : LOOPBACK.check(bare, family === 6 ? 'ipv6' : 'ipv4');
}

/** Refuses an address at which the token would cross a network in the clear. */
export function parseControllerUrl(text: string): URL {
  const url = URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol) || url.username || url.password) {
    throw new UserError(
      'input',
      `That is not a controller's address. Give the one that the controller printed, such as https://tank.local:${DEFAULT_PORT}.`,
    );
  }
  if (url.protocol === 'http:' && !isLoopback(url.hostname)) {
    throw new UserError('input', `Beyond this computer a controller speaks only TLS. Use https://${url.host}.`);
  }
  return url;
}

/** Accepts a SHA-256 fingerprint in either case, with or without separators, and gives it as Node prints one. */
export function parseFingerprint(text: string): string {
  const digits = text.replace(/[\s:]/g, '').toUpperCase();
  if (/^[0-9A-F]{64}$/.test(digits)) return digits.replace(/(..)(?!$)/g, '$1:');
  throw new UserError(
    'input',
    'A fingerprint is 32 pairs of hexadecimal digits. Copy the whole of it from what the controller printed.',
  );
}
