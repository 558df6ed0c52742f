import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runCli, startCli } from '../../support/cli.ts';
import { freePort, kept } from '../../support/links/basics.ts';
import { startMosquitto } from '../../support/links/programs.ts';
import { scratchFile, scratchFolder } from '../../support/paths.ts';

async function simulate(args, options) {
  const simulator = startCli(['simulate', ...args], options);
  onTestFinished(() => simulator.stop('SIGKILL'));
  const [, url, profile] = await simulator.waitFor(/^listening on (\S+)\n(\{.*\})\n/);
  return { ...simulator, url, profile: JSON.parse(profile) };
}

const saved = (profile) => scratchFile('heater.json', JSON.stringify(profile));

test('the shortest Shelly profile passes the wiring check, with the password from the environment only', async () => {
  const env = { TANKFIT_SHELLY_PASSWORD: 'cellar-door-7' };
  const simulator = await simulate(['--as', 'shelly', '--port', '0', '--password'], { env });
  const path = saved({
    link: { kind: 'shelly', url: simulator.url },
    channels: {
      lower: 'temperature:100',
      middle: 'temperature:101',
      upper: 'temperature:102',
      lowerElement: 'switch:0',
      upperElement: 'switch:1',
    },
    tank: { volumeL: 189.3, elementW: 3000, simultaneous: false, ambientC: 20 },
  });
  const checked = await runCli(['check', path, '--yes', '--json'], { env });
  expect([checked.code, checked.json().passed]).toEqual([0, true]);
  const refused = await runCli(['check', path, '--yes'], { env: { TANKFIT_SHELLY_PASSWORD: 'wrong-door' } });
  expect([refused.code, refused.stderr]).toEqual([4, expect.stringContaining('password was refused')]);
  const ended = await simulator.stop();
  expect(ended.code).toBe(0);
  expect(JSON.stringify([checked, refused, ended])).not.toContain('-door');
});

test('a fast Tasmota on mosquitto saves a profile that passes the wiring check', async () => {
  const { url } = kept(await startMosquitto());
  const path = join(scratchFolder(), 'heater.json');
  const simulator = await simulate(['--as', 'tasmota', '--broker', url, '--speed', '5', '--save-profile', path]);
  expect([simulator.url, simulator.profile]).toEqual([url, JSON.parse(readFileSync(path, 'utf8'))]);
  expect((await runCli(['check', path, '--yes', '--json'])).json()).toMatchObject({ passed: true });
  expect((await simulator.stop('SIGINT')).code).toBe(0);
});

test('a whole commissioning against a simulator in another process, without a gap', async () => {
  const { profile } = await simulate(['--as', 'modbus', '--port', '0']);
  const job = join(scratchFolder(), 'job');
  // The simulator is left at real speed, so that even a long stall of this machine costs it only real seconds.
  const { code, stderr } = await runCli([
    'commission',
    saved(profile),
    '--job',
    job,
    '--plan',
    'quick',
    '--speed',
    '5000',
    '--yes',
  ]);
  expect(code, stderr).toBe(0);
  const timesS = readFileSync(join(job, 'samples.csv'), 'utf8').trim().split('\n').slice(1).map(Number.parseFloat);
  expect(Math.max(...timesS.slice(1).map((timeS, row) => timeS - timesS[row]))).toBeLessThanOrEqual(20);
  const { simulated, threeNode } = JSON.parse(readFileSync(join(job, 'model.json'), 'utf8'));
  expect([simulated, threeNode.parameters.V_m]).toEqual([true, expect.closeTo(0.0932, 2)]);
});

test('bad flags, a taken port and a missing broker each get their message and exit code', async () => {
  const taken = new URL((await simulate(['--as', 'tasmota', '--port', '0'])).url).port;
  for (const [args, code, message] of [
    [['--as', 'shelly', '--port', taken], 2, /is in use/],
    [['--as', 'modbus', '--speed', '0'], 2, /is not a speed/],
    [['--as', 'modbus', '--broker', 'mqtt://127.0.0.1'], 2, /is for --as tasmota/],
    [['--as', 'tasmota', '--broker', `mqtt://127.0.0.1:${await freePort()}`], 4, /refused the connection/],
  ]) {
    expect(await runCli(['simulate', ...args])).toMatchObject({
      code,
      stderr: expect.stringMatching(message),
      stdout: '',
    });
  }
});
