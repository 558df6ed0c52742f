import { expect, test, vi } from 'vitest';
import { PriceFeed } from '../../../main/controller/prices/price-feed.ts';
import { DEFAULT_CONTROL_SETTINGS } from '../../../shared/control/settings.ts';
import { scratchFolder } from '../../support/paths.ts';

const supplies = vi.hoisted(() => ({ open: 0, whileClosing: () => undefined }));
vi.mock('../../../main/controller/prices/open-supply.ts', () => ({
  openSupply: () => {
    supplies.open++;
    const close = async () => {
      supplies.whileClosing();
      supplies.open--;
    };
    return { name: 'A source', options: {}, timing: { everyS: 300 }, fetch: async () => [], close };
  },
}));

test('a look at the heater during a change of source leaves no connection open', async () => {
  const ignore = () => undefined;
  const feed = new PriceFeed(scratchFolder(), {
    ...{ nowS: () => 1.8e9, speed: () => 1, raise: ignore, clear: ignore, note: ignore },
    configuration: () => ({ settings: DEFAULT_CONTROL_SETTINGS, tariff: null }),
  });
  supplies.whileClosing = () => feed.tick();
  for (const path of ['old.csv', 'new.csv']) await feed.change({ source: { kind: 'file', path } });
  await feed.close();
  expect(supplies.open).toBe(0);
});
