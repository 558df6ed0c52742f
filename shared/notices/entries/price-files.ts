import type { HelpText } from '../entry.ts';

/** The notes on a file of prices or draws. The reader words each occurrence itself, with the file and the place. */
export const PRICE_FILE_ENTRIES = {
  'price-gap': {
    title: 'Prices are missing',
    explanation:
      'A price series has a gap. Over a short one the last price holds, and over a long one the day before repeats.',
    nextStep: 'Add the missing prices if you have them.',
  },
  'price-level': {
    title: 'The prices may be in cents',
    explanation: 'No currency is named, and the prices are high for euros or dollars per kWh, though not for crowns.',
    nextStep: 'If they are cents, or per MWh, give the unit.',
  },
  'price-currency': {
    title: 'Prices in several currencies',
    explanation: 'The file gives each price in more than one currency or unit, and the first is read.',
    nextStep: 'For another, name it.',
  },
  'line-left-out': {
    title: 'A last line is left out',
    explanation: 'A line at the end of a file of prices or draws has no time, or is cut short.',
    nextStep: 'If it is no total or footer, complete it.',
  },
  'draw-gap': {
    title: 'Rows of draws are missing',
    explanation: 'Where a file of draws lacks whole days, or a stretch of its steady rows, no water is taken to flow.',
    nextStep: 'If their readings were only lost, cut the file to days in a row.',
  },
  'draw-blank': {
    title: 'Flows are blank',
    explanation: 'Where a file of draws has no flow, no water is taken to flow.',
    nextStep: 'Fill in the flows if you have them.',
  },
  'draw-decimals': {
    title: 'Flows are read as decimals',
    explanation: 'In a file of draws, a number such as 1,500 is read as one and a half.',
    nextStep: 'If the mark groups thousands, remove it.',
  },
} satisfies Record<string, HelpText>;
