import { NOTICE_AREAS } from './catalogue.ts';
import { FIT_ENTRIES } from './entries/fit.ts';
import { HEAT_PUMP_ENTRIES } from './entries/heat-pump.ts';
import { IMPORT_ENTRIES } from './entries/import.ts';
import { PRICE_FILE_ENTRIES } from './entries/price-files.ts';
import { SCREEN_ENTRIES } from './entries/screens.ts';
import { STUDY_ENTRIES } from './entries/study.ts';
import { DEVICE_ENTRIES, WIRING_CHECK_ENTRIES } from './entries/wiring.ts';
import type { HelpText } from './entry.ts';

/** A notice is about a heater now, and a finding about a log. Released codes such as `sensors-swapped` name one of each. */
export type TopicKind = 'notice' | 'finding';

/** One entry of the catalogue, as Help lists it. */
export interface Topic extends HelpText {
  /** Unique, and fit for an anchor. */
  id: string;
  code: string;
  area: string;
}

const FINDING_AREAS = {
  'Findings of a fit': FIT_ENTRIES,
  'Findings on a heat pump': HEAT_PUMP_ENTRIES,
  'Notes on an imported log': IMPORT_ENTRIES,
  'Notes on prices and draws': PRICE_FILE_ENTRIES,
  'Notes on a savings study': STUDY_ENTRIES,
};

function topicsOf(kind: TopicKind, areas: Record<string, Record<string, HelpText>>): Topic[] {
  return Object.entries(areas).flatMap(([area, entries]) =>
    Object.entries(entries).map(([code, { title, explanation, nextStep }]) => ({
      id: `${kind}-${code}`,
      code,
      area,
      title,
      explanation,
      nextStep,
    })),
  );
}

export const TOPICS = [
  ...topicsOf('notice', {
    ...NOTICE_AREAS,
    'Devices and their channels': DEVICE_ENTRIES,
    'The wiring check': WIRING_CHECK_ENTRIES,
    'Connecting, installing and running': SCREEN_ENTRIES,
  }),
  ...topicsOf('finding', FINDING_AREAS),
];

/** `kind` settles a code that names one of each. Undefined for a code from a newer TankFit. */
export const topicOf = (kind: TopicKind, code: string): Topic | undefined =>
  TOPICS.find(({ id }) => id === `${kind}-${code}`) ?? TOPICS.find((topic) => topic.code === code);
