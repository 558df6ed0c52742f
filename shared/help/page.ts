/** A page's text from one heading to the next, which is what a search finds. */
export interface HelpSection {
  /** The heading's id; empty for the top of the page. */
  anchor: string;
  heading: string;
  text: string;
}

/** One page of docs/, or the catalogue of notices, as the build gives it to the app. */
export interface HelpPage {
  path: string;
  title: string;
  html: string;
  sections: HelpSection[];
}

/** The page that is built from the catalogue. Its anchors are the topics' ids. */
export const TOPICS_PATH = 'warnings';
