import * as z from 'zod';
import { entry } from '../entry.ts';

const detail = z.string();

export const CONNECTION_ENTRIES = {
  'prices-late': entry({
    severity: 'warning',
    title: 'New prices are late',
    explanation:
      'The price source has not given the prices that are due. The last good ones stay, and where they end their last day repeats. Hot water goes on, and the controller keeps asking.',
    nextStep: 'If it lasts, check the internet connection and the source, or send a file of prices.',
    values: { detail },
    message: ({ detail }) => `Hot water goes on with the last good prices. ${detail}`,
  }),
  'notices-not-sent': entry({
    severity: 'warning',
    title: 'Notices are not getting out',
    explanation:
      'The webhook, the broker or the heartbeat has failed for a quarter of an hour. Notices wait, and are sent once it answers.',
    nextStep: 'Check its address and password, and send a test.',
    values: { detail },
    message: ({ detail }) => detail,
  }),
  'price-source-lost': entry({
    severity: 'warning',
    title: 'The price source is forgotten',
    explanation: 'The file that names the price source cannot be read, so no new prices arrive.',
    nextStep: 'Set the price source again.',
    values: { detail },
    message: ({ detail }) => `No new prices arrive. ${detail}`,
  }),
  'outbox-lost': entry({
    severity: 'warning',
    title: 'Where to send notices is forgotten',
    explanation: 'The file that names the webhook, the broker and the heartbeat cannot be read, so nothing is sent.',
    nextStep: 'Set them again.',
    values: { detail },
    message: ({ detail }) => `Nothing is sent. ${detail}`,
  }),
};
