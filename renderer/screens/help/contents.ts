import { type HelpPage, TOPICS_PATH } from '../../../shared/help/page.ts';

/** Each part lists its first pages by the start of their path. The last part takes whatever is left. */
const PARTS: Record<string, string[]> = {
  Commissioning: [
    'installer-guide',
    'live-in',
    'test-plans',
    'safety',
    TOPICS_PATH,
    'findings',
    'savings',
    'exports',
    'controller.md',
    'prices',
    'outgoing',
  ],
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
