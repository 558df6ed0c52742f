import { basename } from 'node:path';
import type { PRICE_CALLS } from '../../../shared/api/desktop/prices.ts';
import { localMidnightS } from '../../../shared/control/local-time.ts';
import { PriceQuestion } from '../../../shared/control/tariff/price-options.ts';
import { readPrices } from '../../../shared/control/tariff/read-tariff.ts';
import { readAnyText } from '../../import/read-any-text.ts';
import { chooseFiles } from '../dialogs.ts';
import { clientOf } from './controller.ts';
import type { Handlers } from './handler.ts';

const PRICE_FILES = [{ name: 'Prices', extensions: ['csv', 'tsv', 'txt', 'json', 'xml'] }];

/** The window never names a path, so an answer is to the file that the user chose last. */
let lastPath: string | undefined;

export const priceHandlers: Handlers<typeof PRICE_CALLS> = {
  priceFeed: async ({ folder }) => (await clientOf(folder)).call('priceFeed', {}),
  changePriceFeed: async ({ folder, change }) => (await clientOf(folder)).call('changePriceFeed', { body: change }),
  fetchPrices: async ({ folder }) => (await clientOf(folder)).call('fetchPrices', {}),
  openTariffFile: async ({ timeZone, answers }) => {
    const path = answers ? lastPath : (await chooseFiles('Open a tariff or prices', PRICE_FILES)).at(0);
    if (path === undefined) return null;
    lastPath = path;
    const calendar = { timeZone, zeroS: localMidnightS(Date.now() / 1000, timeZone) };
    try {
      return { reading: readPrices(await readAnyText(path), basename(path), calendar, answers) };
    } catch (error) {
      if (!(error instanceof PriceQuestion)) throw error;
      const { setting, doubt, choices } = error;
      return { question: { setting, doubt, choices } };
    }
  },
};
