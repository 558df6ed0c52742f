import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { modelIdOf } from '../../../main/controller/model-id.ts';
import { CHANGES_KEPT } from '../../../main/controller/storage/model-registry.ts';
import { DEFAULT_CONTROL_SETTINGS } from '../../../shared/control/settings.ts';
import { PAPER_TARIFF } from '../../../shared/control/tariff/tariff.ts';
import { ControllerRig } from '../../support/controller.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';

const codesOf = (rig) => rig.events.map(({ code }) => code);

describe('everyday control', () => {
  test('falls back to the schedule without a model, says so, and counts the cost', async () => {
    const rig = await new ControllerRig().start();
    await rig.controller.configure({ tariff: { ...PAPER_TARIFF, basePricePerKWh: -0.1, periods: [] } });
    const startJ = rig.plant.plant.storedJ(0);
    await rig.runFor(3 * 3600);
    const { activity, fallback, reason, reading, cost } = rig.controller.status();
    expect({ activity, fallback }).toEqual({ activity: 'schedule', fallback: true });
    expect(reason).toMatch(/model/);
    expect(codesOf(rig)).toContain('fallback');
    expect(reading.nodesC.upper).toBeGreaterThan(46);
    expect(cost.total.energyKWh / ((rig.plant.plant.storedJ(0) - startJ) / 3.6e6)).toBeCloseTo(1.02, 1);
    expect(cost.total.cost).toBeCloseTo(-0.1 * cost.total.energyKWh, 9);
    await rig.stop();
  });

  test('hands back the heater as first found, though a power cut came between', async () => {
    const rig = await new ControllerRig().start();
    await rig.runFor(60);
    expect([rig.isHandedBack, rig.heatW]).toEqual([false, 4500]);
    await rig.cutPower(120);
    expect(rig.heatW).toBe(0);
    await rig.start();
    await rig.runFor(60);
    expect(rig.heatW).toBe(4500);
    await rig.stop();
    expect([rig.isHandedBack, rig.plant.relayRemainingS('upper')]).toEqual([true, 0]);
  });

  test('says so where the hand-back fails, and makes it after the next start', async () => {
    const rig = await new ControllerRig().start();
    rig.linkUp = false;
    await expect(rig.stop()).rejects.toThrow(/could not be handed back/);
    await rig.start();
    expect(rig.controller.status()).toMatchObject({
      activity: 'halted',
      reason: expect.stringMatching(/link is down/),
    });
    rig.linkUp = true;
    await rig.stop();
    expect(rig.isHandedBack).toBe(true);
  });

  test('does not hand one element back on while the relay of the other is welded', async () => {
    const rig = await new ControllerRig().start();
    await rig.runFor(60);
    rig.onCall = () => rig.plant.setRelay('upper', Number.POSITIVE_INFINITY);
    await expect(rig.stop()).rejects.toThrow(/would not switch off/);
    expect(rig.plant.relayRemainingS('lower')).toBe(0);
  });

  test('stops the heat once no probe above it reads, and resumes when one does', async () => {
    const rig = await new ControllerRig().start();
    await rig.runFor(60);
    rig.alterReading = (reading) => ({ ...reading, nodesC: { ...reading.nodesC, middle: null, upper: 85 } });
    await rig.runFor(45);
    expect(rig.heatW).toBe(0);
    expect(rig.controller.status()).toMatchObject({
      activity: 'halted',
      alarms: [{ code: 'sensor-missing' }, { code: 'sensor-invalid' }],
    });
    rig.alterReading = (reading) => reading;
    await rig.runFor(120);
    expect([rig.heatW, rig.controller.status().warnings]).toEqual([4500, []]);
    await rig.stop();
  });

  test.each([
    ['lower', null, 'upper'],
    ['lower', -127, 'upper'],
    ['middle', 0, 'upper'],
    ['upper', 85, 'lower'],
  ])('names the %s probe when it reads %s, and goes on with the %s element', async (probe, value, element) => {
    const rig = await new ControllerRig().start();
    rig.alterReading = (reading) => ({ ...reading, nodesC: { ...reading.nodesC, [probe]: value } });
    await rig.runFor(150);
    expect(rig.plant.powerW(element)).toBe(4500);
    expect(rig.controller.status()).toMatchObject({
      activity: 'schedule',
      warnings: [expect.stringContaining(`${probe} sensor`)],
    });
    await rig.stop();
  });

  test('heats the cold water under a top that was found too hot, and blames nothing', async () => {
    const rig = await new ControllerRig({ practice: { startC: (height) => (height > 0.6 ? 60 : 25) } }).start();
    await rig.runFor(600);
    expect([rig.plant.powerW('lower'), rig.plant.powerW('upper')]).toEqual([4500, 0]);
    expect(rig.controller.status()).toMatchObject({ warnings: [], notices: [{ code: 'found-over-limit' }] });
    await rig.stop();
  });

  test('in standby leaves the heater alone until a push, and never returns to standby', async () => {
    const rig = await new ControllerRig().start({ standby: true });
    await rig.runFor(60);
    expect([rig.controller.status().activity, rig.isHandedBack]).toEqual(['standby', true]);
    await rig.controller.push(goodModelFile(), false);
    expect([rig.controller.status().activity, rig.isHandedBack]).toEqual(['planner', false]);
    await rig.stop();
    await rig.start({ standby: true });
    expect(rig.controller.status().activity).toBe('planner');
    await rig.stop();
  });

  test('reports a tank that has drifted from its model', async () => {
    const rig = new ControllerRig({ practice: { startC: 51 } });
    await rig.start();
    await rig.controller.configure({ settings: { ...DEFAULT_CONTROL_SETTINGS, mode: 'off' } });
    await rig.controller.push(goodModelFile({ oneNode: { U: 0.6 } }), false);
    await rig.runFor(36 * 3600);
    expect(rig.controller.status().drift).toEqual({ status: 'drifted', messages: [expect.stringMatching(/cools/)] });
    expect(codesOf(rig).filter((code) => code === 'drift')).toHaveLength(1);
    await rig.stop();
  });

  test.each([
    [{ switching: 'unleased' }, /leases/],
    [{ switching: 'manual' }, /leases/],
    [{ nodeSensors: ['lower'] }, /probe above an element/],
  ])('refuses a heater with %j and leaves it alone', async (info, message) => {
    const rig = new ControllerRig({ info });
    await expect(rig.start()).rejects.toThrow(message);
    expect(rig.isHandedBack).toBe(true);
  });
});

describe('storage', () => {
  test('goes on heating when nothing can be written, and refuses a push', async () => {
    const rig = await new ControllerRig().start();
    await rig.controller.push(goodModelFile(), false);
    await rig.runFor(10);
    rmSync(rig.dataFolder, { recursive: true });
    await expect(rig.controller.push(goodModelFile({ name: 'Second' }), false)).rejects.toThrow(/Cannot write/);
    await rig.runFor(700);
    const { model, warnings } = rig.controller.status();
    expect([model.id, rig.heatW]).toEqual([modelIdOf(goodModelFile()), 4500]);
    expect(warnings.join()).toMatch(/not being saved.*not being kept/);
    mkdirSync(rig.dataFolder);
    await rig.stop();
  });

  test('runs the schedule in place of a model that changed on disk, and can undo past it', async () => {
    const rig = await new ControllerRig().start();
    await rig.controller.push(goodModelFile({ name: 'First' }), false);
    const { active, revision } = await rig.controller.push(goodModelFile({ name: 'Second' }), false);
    await rig.stop();
    const path = join(rig.dataFolder, 'models', `${active.id}.json`);
    writeFileSync(path, readFileSync(path, 'utf8').replace('3.59', '3.95'));
    await rig.start();
    expect(rig.controller.status()).toMatchObject({
      activity: 'schedule',
      model: null,
      warnings: [expect.stringMatching(/has changed/)],
    });
    expect((await rig.controller.undo(revision)).active.name).toBe('First');
    await rig.stop();
  });

  test("does not run a simulator's model once the folder serves a real heater", async () => {
    const rig = await new ControllerRig().start();
    await rig.controller.push(goodModelFile({ simulated: true }), false);
    await rig.stop();
    rig.info = { ...rig.info, id: 'real', simulated: false };
    await rig.start();
    expect(rig.controller.status()).toMatchObject({ model: null, warnings: [expect.stringMatching(/simulated tank/)] });
    await rig.stop();
  });

  test.each(['models.json', 'configuration.json', 'progress.json', 'heater.json'])(
    'sets a damaged %s aside, and refuses a newer one',
    async (name) => {
      const rig = new ControllerRig();
      writeFileSync(join(rig.dataFolder, name), '{"formatVersion": 2}');
      await expect(rig.start()).rejects.toThrow(/format version 2.*Update TankFit/);
      writeFileSync(join(rig.dataFolder, name), '{"formatVersion": 1,\n"to');
      await rig.start();
      expect(rig.events.map(({ message }) => message).join()).toContain(`${name}.damaged`);
      expect(rig.controller.status().activity).toBe('schedule');
      await rig.stop();
    },
  );

  test('keeps a bounded number of models', async () => {
    const rig = await new ControllerRig().start();
    const file = goodModelFile();
    for (let push = 0; push < CHANGES_KEPT + 3; push++)
      await rig.controller.models.push({ ...file, name: `${push}` }, false);
    expect(readdirSync(join(rig.dataFolder, 'models'))).toHaveLength(CHANGES_KEPT);
    expect(rig.controller.models.history().changes[0].model.name).toBe('3');
    await rig.stop();
  });

  test('opens a data folder of format 1', async () => {
    const dataFolder = scratchFolder();
    cpSync(fixture('formats/controller-v1'), dataFolder, { recursive: true });
    const rig = await new ControllerRig({ dataFolder, startMs: Date.UTC(2026, 0, 5, 1) }).start();
    const { activity, model, timeZone, cost, warnings } = rig.controller.status();
    expect([activity, model.name, timeZone, warnings]).toEqual(['planner', 'Fixture', 'Europe/Berlin', []]);
    expect(cost.today.energyKWh).toBeGreaterThan(0.5);
    expect(codesOf(rig)).not.toContain('damaged-file');
    expect((await rig.controller.day()).measured.timeS.length).toBeGreaterThan(5);
    await rig.stop();
  });
});
