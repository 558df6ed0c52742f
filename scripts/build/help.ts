import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { marked } from 'marked';
import type { HelpPage } from '../../shared/api/desktop/help.ts';

/** Turns docs/ into the app's offline help. */
export async function buildHelp(outFolder: string): Promise<void> {
  await cp('docs', outFolder, { recursive: true, filter: (path) => !path.endsWith('.md') });
  const pages: HelpPage[] = [];
  for (const file of (await readdir('docs', { recursive: true })).filter((name) => name.endsWith('.md')).sort()) {
    const markdown = await readFile(join('docs', file), 'utf8');
    const title = /^# (.+)$/m.exec(markdown)?.[1].replaceAll('`', '') ?? file;
    pages.push({ path: file.replaceAll(sep, '/'), title, html: await marked(markdown) });
  }
  await writeFile(join(outFolder, 'pages.json'), JSON.stringify(pages));
}
