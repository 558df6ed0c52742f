import { afterEach, describe, expect, test, vi } from 'vitest';
import { CHECKLIST_IDS } from '../../../shared/procedure/vocabulary.ts';
import { ControllerRig } from '../../support/controller.ts';

let rig = null;
afterEach(() => rig.stop());

const until = (condition) => vi.waitUntil(condition, { timeout: 20_000 });
const status = () => rig.controller.status();
const alarmCodes = () => status().notices.flatMap(({ code, severity }) => (severity === 'alarm' ? code : []));

describe('a lease that a check through the controller disproves', () => {
  async function check({ timerWorks }) {
    rig.onCall = (name, [element]) => {
      if (name === 'switchOn' && !timerWorks) rig.plant.setRelay(element, 1e6);
    };
    const { tests } = rig.controller;
    let result = null;
    const checking = tests.withHeater('job', (station) => station.checkWiring({ confirmed: [...CHECKLIST_IDS] }));
    void checking.then((found) => {
      result = found;
    });
    await until(() => {
      void rig.runFor(120);
      return result && !tests.holder;
    });
    await rig.runFor(60);
    return result.leasesHold;
  }

  test('ends control, across a restart, until a check proves it', async () => {
    rig = await new ControllerRig({ info: { leaseTimers: { lower: {} } } }).start();
    expect(await check({ timerWorks: false })).toBe(false);
    await until(() => rig.isHandedBack);
    expect([status().activity, alarmCodes()]).toEqual(['standby', ['lease-disproved']]);

    await rig.stop();
    rig.info.switching = 'leased';
    await rig.start();
    await rig.controller.resume({ rearm: true });
    await rig.runFor(120);
    expect([status().activity, alarmCodes(), rig.isHandedBack]).toEqual(['standby', ['lease-disproved'], true]);

    expect(await check({ timerWorks: true })).toBe(true);
    await until(() => status().activity !== 'standby');
    expect([alarmCodes(), rig.isHandedBack]).toEqual([[], false]);
    await rig.stop();
    await rig.start();
    expect(status().activity).not.toBe('standby');
  });
});

test('a heater that cannot be taken over raises an alarm, until it can', async () => {
  rig = new ControllerRig();
  rig.linkUp = false;
  await rig.start();
  expect([status().activity, alarmCodes()]).toEqual(['halted', []]);
  await rig.runFor(180);
  expect(status().notices).toMatchObject([
    { code: 'control-halted', severity: 'alarm', message: expect.stringContaining('The link is down.') },
  ]);
  rig.linkUp = true;
  await rig.runFor(30);
  expect(alarmCodes()).toEqual([]);
});
