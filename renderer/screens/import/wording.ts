import type { Role } from '../../../shared/log/import/choices.ts';

export const ROLE_LABELS: Record<Role, string> = {
  time: 'Time',
  upper: 'Upper sensor',
  middle: 'Middle sensor',
  lower: 'Lower sensor',
  tank: 'Further tank sensor',
  'power-upper': 'Upper element',
  'power-lower': 'Lower element',
  power: 'Power of the heater',
  compressor: 'Compressor',
  ambient: 'Room',
  inlet: 'Cold inlet',
  flow: 'Water flow',
};

export const unitLabel = (symbol: string): string =>
  symbol === 'off/on' ? 'on at 0' : symbol.replace(/^[CF]\b/, '°$&').replace('m3', 'm³');
