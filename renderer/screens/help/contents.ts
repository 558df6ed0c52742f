import type { HelpPage } from '../../../shared/api/desktop/help.ts';

/** Each part lists its first pages by the start of their path. The last part takes whatever is left. */
const PARTS: Record<string, string[]> = {
  Commissioning: ['installer-guide', 'test-plans', 'safety', 'findings', 'savings', 'exports', 'controller.md'],
  'Connecting a heater': ['links/overview', 'links/wiring', 'links/'],
  Engineering: ['engineer-guide', 'import', 'method', 'control.md'],
  Reference: [''],
};

export function contentsOf(pages: HelpPage[]): { part: string; pages: HelpPage[] }[] {
  const left = new Set(pages);
  return Object.entries(PARTS)
    .map(([part, starts]) => ({
      part,
      pages: starts.flatMap((start) => pages.filter((page) => page.path.startsWith(start) && left.delete(page))),
    }))
    .filter((entry) => entry.pages.length > 0);
}

export function pagesWith(pages: HelpPage[], search: string): HelpPage[] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  return pages.filter(({ html }) => {
    const text = html.replace(/<[^>]*>/g, '').toLowerCase();
    return words.every((word) => text.includes(word.replaceAll("'", '&#39;')));
  });
}
