import MiniSearch from 'minisearch';
import { type HelpPage, type HelpSection, TOPICS_PATH } from './page.ts';

export interface HelpHit {
  page: HelpPage;
  section: HelpSection;
  /** The section's words that were found. */
  words: string[];
}

const MOST_HITS = 12;
/** A sentence copied from a screen holds names that no page has. */
const LEAST_MATCHED_SHARE = 0.6;
/** Someone who searches most often has a warning on the screen. */
const TOPIC_BOOST = 2;
const SHORTEST_PREFIX = 3;

const FIGURE_OR_UNIT = /^(\d+|.|btu|gal|kw|min)$/;

/** Figures and units are left out, since a warning's own differ from any in the text. */
const wordsOf = (text: string): string[] =>
  (text.toLowerCase().match(/[\p{L}\d]+/gu) ?? []).filter((word) => !FIGURE_OR_UNIT.test(word));

/** Gives the search of some pages. Sections that hold the very phrase come first, and above all those headed by it. */
export function helpSearch(pages: HelpPage[]): (query: string) => HelpHit[] {
  const places = pages.flatMap((page) => page.sections.map((section) => ({ page, section })));
  const index = new MiniSearch({ fields: ['heading', 'text'], tokenize: wordsOf });
  index.addAll(places.map(({ section }, id) => ({ id, ...section })));
  return (query) => {
    const asked = wordsOf(query);
    const holdsPhrase = (text: string): number => Number(wordsOf(text).join(' ').includes(asked.join(' ')));
    return index
      .search(query, {
        prefix: (word, position, all) => position === all.length - 1 && word.length >= SHORTEST_PREFIX,
        boostDocument: (id) => (places[id].page.path === TOPICS_PATH ? TOPIC_BOOST : 1),
      })
      .filter(({ queryTerms }) => queryTerms.length >= LEAST_MATCHED_SHARE * new Set(asked).size)
      .map(({ id, terms }) => {
        const { page, section } = places[id];
        return { page, section, words: terms, rank: 2 * holdsPhrase(section.heading) || holdsPhrase(section.text) };
      })
      .sort((first, second) => second.rank - first.rank)
      .slice(0, MOST_HITS);
  };
}
