import { cp, readdir, readFile, writeFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { marked } from 'marked';
import { type HelpPage, TOPICS_PATH } from '../../shared/help/page.ts';
import { TOPICS } from '../../shared/notices/topics.ts';
import { html } from '../../shared/report/markup.ts';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"' };

const plainText = (markup: string): string =>
  markup
    .replace(/<[^>]*>/g, '')
    .replace(/&(#\d+|\w+);/g, (all, name: string) =>
      name.startsWith('#') ? String.fromCodePoint(Number(name.slice(1))) : (ENTITIES[name] ?? all),
    )
    .trim();

/** As GitHub makes them, so that the docs' links hold in both places. */
const anchorOf = (heading: string): string =>
  plainText(heading)
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

function pageOf(path: string, markup: string): HelpPage {
  const anchored = markup.replace(
    /<(h[23])>(.*?)<\/\1>/g,
    (_all, tag: string, heading: string) => `<${tag} id="${anchorOf(heading)}">${heading}</${tag}>`,
  );
  const parts = anchored.split(/(?=<h[23] id=)/);
  const sections = parts.map((part) => {
    const [whole = '', anchor = '', heading = ''] = /<h[123](?: id="(.*?)")?>(.*?)<\/h[123]>/.exec(part) ?? [];
    return { anchor, heading: plainText(heading), text: plainText(part.replace(whole, '')) };
  });
  return {
    path,
    title: sections[0].heading || path,
    html: parts.map((part) => `<section>${part}</section>`).join(''),
    sections,
  };
}

function topicsPage(): HelpPage {
  const areas = [...new Set(TOPICS.map(({ area }) => area))].map(
    (area) =>
      html`<h2>${area}</h2>${TOPICS.filter((topic) => topic.area === area).map(
        ({ id, code, title, explanation, nextStep }) => html`<h3 id="${id}">${title}</h3>
        <p>${explanation}</p> <p><strong>Next:</strong> ${nextStep} <code>${code}</code></p>`,
      )}`,
  );
  return pageOf(
    TOPICS_PATH,
    html`<h1>Alarms and warnings</h1><p>Every alarm, warning and note, with what to do about it.</p>${areas}`.text,
  );
}

export async function helpPages(): Promise<HelpPage[]> {
  const pages = [topicsPage()];
  for (const file of (await readdir('docs', { recursive: true })).filter((name) => name.endsWith('.md')).sort()) {
    pages.push(pageOf(file.replaceAll(sep, '/'), await marked(await readFile(join('docs', file), 'utf8'))));
  }
  return pages;
}

/** Turns docs/ and the catalogue of notices into the app's offline help. */
export async function buildHelp(outFolder: string): Promise<void> {
  await cp('docs', outFolder, { recursive: true, filter: (path) => !path.endsWith('.md') });
  await writeFile(join(outFolder, 'pages.json'), JSON.stringify(await helpPages()));
}
