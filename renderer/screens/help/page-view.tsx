import { Typography } from '@mantine/core';
import { type ReactNode, useEffect, useRef } from 'react';
import type { HelpPage } from '../../../shared/help/page.ts';

export const HELP_URL = new URL('help/', location.href);

export interface Place {
  page: HelpPage;
  anchor?: string;
  /** What a search found there. */
  words?: string[];
}

const SHORTEST_MARKED_WORD = 4;
const BLOCKS = 'h1, h2, h3, p, li, tr, pre';

function markWords(section: Element, found: string[]): void {
  const telling = found.filter((word) => word.length >= SHORTEST_MARKED_WORD);
  const pattern = new RegExp(`(?<!\\p{L})(${(telling.length > 0 ? telling : found).join('|')})(?!\\p{L})`, 'iu');
  const walker = document.createTreeWalker(section, NodeFilter.SHOW_TEXT);
  const texts: Text[] = [];
  while (walker.nextNode()) texts.push(walker.currentNode as Text);
  for (const text of texts) {
    const parts = text.data.split(pattern);
    text.replaceWith(
      ...parts.map((part, index) =>
        index % 2 === 0 ? part : Object.assign(document.createElement('mark'), { textContent: part }),
      ),
    );
  }
}

/** The paragraph or row with the most of the words, since a long section does not fit on the screen. */
function bestBlock(section: Element): Element {
  const countIn = (block: Element): number =>
    new Set([...block.querySelectorAll('mark')].map(({ textContent }) => textContent.toLowerCase())).size;
  return [...section.querySelectorAll(BLOCKS)].reduce((best, block) => (countIn(block) > countIn(best) ? block : best));
}

interface PageViewProps {
  place: Place;
  pages: HelpPage[];
  onFollow(place: Place): void;
}

export function PageView({ place: { page, anchor, words }, pages, onFollow }: PageViewProps): ReactNode {
  const article = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const pageUrl = new URL(page.path, HELP_URL);
    const template = document.createElement('template');
    // Our own docs, turned into HTML by the build: no user's text is in them.
    template.innerHTML = page.html;
    const { content } = template;
    for (const image of content.querySelectorAll('img'))
      image.src = new URL(image.getAttribute('src') ?? '', pageUrl).href;
    for (const code of content.querySelectorAll('pre')) code.tabIndex = 0;
    for (const link of content.querySelectorAll('a')) {
      const { pathname, hash } = new URL(link.getAttribute('href') ?? '', pageUrl);
      const target = pages.find(({ path }) => HELP_URL.pathname + path === pathname);
      if (!target) link.replaceWith(...link.childNodes);
      link.onclick = (event) => {
        event.preventDefault();
        if (target) onFollow({ page: target, anchor: hash.slice(1) });
      };
    }
    const section = anchor ? content.getElementById(anchor)?.parentElement : words && content.firstElementChild;
    if (section && words) markWords(section, words);
    section?.setAttribute('aria-current', 'location');
    article.current?.replaceChildren(content);

    let isShown = true;
    const scroll = (): void => {
      if (!isShown) return;
      if (!section) article.current?.closest('main')?.scrollTo(0, 0);
      else if (words) bestBlock(section).scrollIntoView({ block: 'center' });
      else section.scrollIntoView();
    };
    // Pictures above the place move it as they load, and the shell scrolls each new screen to its top.
    const images = [...(article.current?.querySelectorAll('img') ?? [])];
    void Promise.allSettled(images.map((image) => image.decode())).then(() => setTimeout(scroll));
    return () => {
      isShown = false;
    };
  }, [page, anchor, words, pages, onFollow]);
  return <Typography className="help-page" ref={article} />;
}
