import { readFile } from 'node:fs/promises';
import type { Env, Hono } from 'hono';
import { compress } from 'hono/compress';

/** The build puts the page beside the command's bundle. */
const PAGE_FOLDER = new URL('./household/', import.meta.url);

const FILES: Record<string, [name: string, type: string]> = {
  '/': ['index.html', 'text/html; charset=utf-8'],
  '/page.js': ['page.js', 'text/javascript; charset=utf-8'],
  '/page.css': ['page.css', 'text/css; charset=utf-8'],
  '/icon.svg': ['icon.svg', 'image/svg+xml'],
};

const HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
};

/** The shell of the household's page. It holds no data, so it needs no token. */
export function servePage<Api extends Env>(api: Hono<Api>): void {
  for (const [path, [name, type]] of Object.entries(FILES)) {
    api.get(path, compress(), async (context) =>
      context.body(await readFile(new URL(name, PAGE_FOLDER), 'utf8'), 200, { ...HEADERS, 'Content-Type': type }),
    );
  }
}
