import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { protocol } from 'electron';
import { RENDERER_FOLDER } from './paths.ts';

const SCHEME = 'tankfit';
export const APP_URL = `${SCHEME}://app/`;

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** The nonce admits the theme's own style elements; plot images need `blob:`. */
const policyWith = (nonce: string): string =>
  `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'; img-src 'self' data: blob:; ` +
  "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

export function isAppUrl(url: string): boolean {
  const parsed = URL.parse(url);
  return parsed?.protocol === `${SCHEME}:` && parsed.host === 'app';
}

/** Must run before the app is ready. */
export function registerAppScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true } },
  ]);
}

/** Serves the window's files, and nothing outside their folder. */
export function serveApp(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const { pathname } = new URL(url);
    const path = join(RENDERER_FOLDER, pathname === '/' ? 'index.html' : pathname);
    const type = CONTENT_TYPES[extname(path)];
    const allowed = type && isAppUrl(url) && path.startsWith(RENDERER_FOLDER + sep);
    const content = allowed ? await readFile(path).catch(() => null) : null;
    if (!content) return new Response('Not found', { status: 404 });
    const nonce = randomBytes(16).toString('base64');
    const body = extname(path) === '.html' ? content.toString().replace('{{nonce}}', nonce) : new Uint8Array(content);
    return new Response(body, { headers: { 'content-type': type, 'content-security-policy': policyWith(nonce) } });
  });
}
