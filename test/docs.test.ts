import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const MANUAL = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', 'examples/README.md', ...MANUAL.map((name) => join('docs', name))];

const LOCAL_LINK = /\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g;
const SOURCE_PATH = /(?<=[`\s])(?:assets|docs|examples|main|renderer|scripts|shared|test)\/[\w./-]*[\w/](?=[`\s])/g;

const anchorsOf = (path) =>
  [...readFileSync(path, 'utf8').matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('every link, image and path in %s resolves', (page) => {
  const path = join(ROOT, page);
  const text = readFileSync(path, 'utf8');
  const brokenLinks = [...text.matchAll(LOCAL_LINK)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(path), file) : path;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  const brokenPaths = (text.match(SOURCE_PATH) ?? []).filter((named) => !existsSync(join(ROOT, named)));
  expect([...brokenLinks.map(([link]) => link), ...brokenPaths]).toEqual([]);
});
