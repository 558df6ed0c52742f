import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openAccess } from '../../../main/controller/http/token.ts';
import { PracticeHouse } from '../../../main/controller/practice-house.ts';
import { ServedTank } from '../../../main/heaters/simulators/served-tank.ts';
import { serveAsShelly } from '../../../main/heaters/simulators/shelly-simulator.ts';
import { storeTarget } from '../../../main/install/store-target.ts';
import { wallClock } from '../../../main/system/clock.ts';
import { ControllerRig, TOKEN } from '../../support/controller.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';

const dataFolder = fixture('formats/controller-v1');

test('opens a stored token and a practice tank of format 1', async () => {
  const access = await openAccess({ dataFolder, beyondLoopback: true });
  expect([access.accepts(TOKEN), access.accepts('another'), access.fresh]).toEqual([true, false, undefined]);
  const { practice } = await new PracticeHouse(dataFolder).heaterOptions(1);
  expect(practice.startC.at(-1)).toBeGreaterThan(45);
});

test("opens a daily history, an override and a household's token of format 1", async () => {
  const folder = scratchFolder();
  cpSync(fixture('formats/controller-household-v1'), folder, { recursive: true });
  const rig = await new ControllerRig({ dataFolder: folder, startMs: Date.UTC(2026, 0, 6, 12) }).start();
  const { controller } = rig;
  expect(controller.status().override).toEqual({ kind: 'away', untilS: Date.UTC(2026, 0, 12) / 1000 });
  expect(controller.dailyHistory().days[0]).toMatchObject({
    date: '2026-01-05',
    cost: 2.1,
    dearShare: 0.25,
    coldDraws: 1,
  });
  expect(controller.householdToken.show(TOKEN).token).toMatch(/^[\da-f]{32}$/);
  await rig.stop();
});

test('moves the costs of release 0.1.0 into the history, and invents nothing for them', async () => {
  const folder = scratchFolder();
  cpSync(dataFolder, folder, { recursive: true });
  const [stored] = JSON.parse(readFileSync(join(folder, 'progress.json'), 'utf8')).ledger.days;
  const rig = new ControllerRig({ dataFolder: folder, startMs: Date.UTC(2026, 0, 7) });
  await (await rig.start()).stop();
  await rig.start();
  const { energyKWh, cost } = stored;
  const unknown = { observedHours: null, dearShare: null, thermostatCost: null, usedL: null };
  expect(rig.controller.dailyHistory().days[0]).toMatchObject({ date: '2026-01-05', energyKWh, cost, ...unknown });
  await rig.stop();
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

test('opens the refits of format 1', async () => {
  const folder = scratchFolder();
  cpSync(fixture('formats/refits-v1'), folder, { recursive: true });
  const rig = await new ControllerRig({ dataFolder: folder }).start();
  const { automatic, liveIn, latest } = rig.controller.refits.view();
  expect([automatic, liveIn.state, liveIn.fits.length, latest.state]).toEqual([true, 'finished', 3, 'activated']);
  await rig.stop();
});
