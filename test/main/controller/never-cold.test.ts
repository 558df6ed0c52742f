import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { CHECKLIST_IDS } from '../../../shared/procedure/vocabulary.ts';
import { ControllerRig } from '../../support/controller.ts';

const disk = vi.hoisted(() => ({ full: false }));
vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  const refusal = () => Promise.reject(Object.assign(new Error('no space left on device'), { code: 'ENOSPC' }));
  return { ...fs, writeFile: (...args) => (disk.full ? refusal() : fs.writeFile(...args)) };
});

let rig = null;
afterEach(() => {
  disk.full = false;
  return rig.stop();
});

const QUICK = { plan: 'quick', accuracy: 'planned', confirmed: [...CHECKLIST_IDS] };
const JOB = join('tests', 'job');

const status = () => rig.controller.status();
const noticeCodes = () => status().notices.map(({ code }) => code);
const startTest = () => rig.controller.tests.withHeater('job', (station) => station.start(QUICK));

function zero(...names) {
  for (const path of names.map((name) => join(rig.dataFolder, name)))
    writeFileSync(path, Buffer.alloc(statSync(path).size));
}

async function inStandby({ foundOn }) {
  rig = new ControllerRig();
  if (!foundOn) rig.plant.setRelay('lower', 0);
  await rig.start({ standby: true });
}

async function runUntil(condition) {
  for (let minutes = 0; !condition(); minutes++) {
    expect(minutes, status().reason).toBeLessThan(60);
    await rig.runFor(60);
    // The job's writes take real time.
    await rig.controller.tests.record('job');
  }
}

const isControlHeating = () => !['test', 'standby'].includes(status().activity) && rig.heatW > 0;

describe('--standby', () => {
  test('says so where it leaves the heater off', async () => {
    await inStandby({ foundOn: false });
    expect(status().notices).toMatchObject([{ code: 'standby-heater-off', severity: 'warning' }]);
    expect(status().warnings).toEqual([expect.stringMatching(/no hot water/)]);
    rig.plant.setRelay('lower', Number.POSITIVE_INFINITY);
    await rig.runFor(20);
    expect(noticeCodes()).toEqual([]);
  });

  test('makes hot water after a link drop has paused a test, on a heater found off', async () => {
    await inStandby({ foundOn: false });
    await startTest();
    await runUntil(() => rig.heatW > 0);
    rig.linkUp = false;
    await rig.runFor(60);
    rig.linkUp = true;
    await runUntil(isControlHeating);
    expect((await rig.controller.tests.status('job')).state).toBe('paused');
  });

  test.each([
    ['heater.json', ['heater.json'], /^The heater was handed back\.$/],
    ['heater.json and its spare', ['heater.json', 'heater.spare.json'], /unknown/],
  ])('makes hot water after a zeroed %s', async (_, names, handBack) => {
    await inStandby({ foundOn: true });
    await rig.controller.resume();
    await rig.cutPower(120);
    zero(...names);
    await rig.start({ standby: true });
    await rig.cutPower(120);
    await rig.start({ standby: true });
    await rig.runFor(120);
    expect(isControlHeating()).toBe(true);
    await rig.stop();
    expect(rig.events.findLast(({ code }) => code === 'handed-back').message).toMatch(handBack);
    expect(rig.isHandedBack).toBe(names.length === 1);
  });

  test.each([
    ['job.json', ['job.json']],
    ['job.json and its spare', ['job.json', 'job.spare.json']],
    ['samples.csv', ['samples.csv']],
  ])('makes hot water after a zeroed %s of a running test', async (_, names) => {
    await inStandby({ foundOn: true });
    await startTest();
    await runUntil(() => rig.heatW > 0);
    await rig.cutPower(120);
    zero(...names.map((name) => join(JOB, name)));
    await rig.start({ standby: true });
    await runUntil(isControlHeating);
    await rig.stop();
    expect(rig.isHandedBack).toBe(!names.includes('job.spare.json'));
  });
});

describe('a full disk', () => {
  test('does not keep "off" from stopping the heat, and the change is saved once there is room', async () => {
    rig = await new ControllerRig().start();
    const client = await rig.serve();
    await rig.runFor(60);
    expect(rig.heatW).toBe(4500);
    disk.full = true;
    await client.call('patchConfiguration', { body: { settings: { mode: 'off' } } });
    await rig.runFor(10);
    expect([rig.heatW, status().activity]).toEqual([0, 'off']);
    expect(status().notices).toMatchObject([
      { code: 'state-not-saved', message: expect.stringMatching(/the settings.*disk is full/) },
    ]);
    disk.full = false;
    await rig.runFor(620);
    expect(noticeCodes()).toEqual([]);
    expect(JSON.parse(readFileSync(join(rig.dataFolder, 'configuration.json'), 'utf8')).settings.mode).toBe('off');
  });

  test('does not keep the heater from being taken over, or handed back', async () => {
    disk.full = true;
    rig = await new ControllerRig().start();
    await rig.runFor(60);
    expect([isControlHeating(), noticeCodes()[0]]).toEqual([true, 'state-not-saved']);
    expect(existsSync(join(rig.dataFolder, 'heater.json'))).toBe(false);
    await rig.stop();
    expect(rig.isHandedBack).toBe(true);
  });
});
