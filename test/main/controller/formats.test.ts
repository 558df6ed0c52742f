import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openAccess } from '../../../main/controller/http/token.ts';
import { PracticeHouse } from '../../../main/controller/practice-house.ts';
import { ServedTank } from '../../../main/heaters/simulators/served-tank.ts';
import { serveAsShelly } from '../../../main/heaters/simulators/shelly-simulator.ts';
import { storeTarget } from '../../../main/install/store-target.ts';
import { wallClock } from '../../../main/system/clock.ts';
import { TOKEN } from '../../support/controller.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';

const dataFolder = fixture('formats/controller-v1');

test('opens a stored token and a practice tank of format 1', async () => {
  const access = await openAccess({ dataFolder, beyondLoopback: true });
  expect([access.accepts(TOKEN), access.accepts('another'), access.fresh]).toEqual([true, false, undefined]);
  const { practice } = await new PracticeHouse(dataFolder).heaterOptions(1);
  expect(practice.startC.at(-1)).toBeGreaterThan(45);
});

test("opens a store's receipts of format 1", async () => {
  const shelly = await serveAsShelly(new ServedTank(wallClock(), {}), 0);
  try {
    const path = join(scratchFolder(), 'receipts.json');
    const receipts = readFileSync(fixture('formats/store-receipts-v1.json'), 'utf8');
    writeFileSync(path, receipts.replace('http://127.0.0.1:8080', shelly.url));
    expect((await storeTarget({ link: shelly.profile.link, at: 'tankfit.model' }, path).preview(null)).revision).toBe(
      0,
    );
  } finally {
    await shelly.close();
  }
});
