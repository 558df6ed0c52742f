import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { PacedClock, ServedTank } from '../../../main/heaters/simulators/served-tank.ts';
import { serveAsShelly } from '../../../main/heaters/simulators/shelly-simulator.ts';
import { importLogFiles } from '../../../main/import/import-files.ts';
import { readJob } from '../../../main/jobs/job-store.ts';
import { readSamples } from '../../../main/jobs/samples-file.ts';
import { isGapRow } from '../../../shared/job/samples.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { runCli, startCli } from '../../support/cli.ts';
import { kept } from '../../support/links/basics.ts';
import { scratchFile, scratchFolder } from '../../support/paths.ts';

const running = [];
const start = (args) => running[running.push(startCli(args)) - 1];
afterEach(() => Promise.all(running.splice(0).map((program) => program.stop('SIGKILL'))));

const newPath = (name) => join(scratchFolder(), name);

function practiceProfile(link, tank = {}) {
  const path = newPath('heater.json');
  writeFileSync(
    path,
    JSON.stringify({ link: { kind: 'simulated', ...link }, tank: { volumeL: 189.3, elementW: 4500, ...tank } }),
  );
  return path;
}

async function servedShelly(speed) {
  const served = new ServedTank(new PacedClock(speed), {});
  const simulator = await serveAsShelly(served, 0);
  const path = newPath('heater.json');
  writeFileSync(path, JSON.stringify(simulator.profile));
  return { served, simulator, path };
}

describe('tankfit commission', () => {
  it('outlasts an outage of ten minutes, and hands the heater back', async () => {
    const { served, simulator, path } = await servedShelly(200);
    served.setRelay(0, true);
    const program = start(['commission', path, '--job', newPath('job'), '--plan', 'quick', '--yes', '--skip-flush']);
    await program.waitFor(/Heating with the upper/);
    await simulator.close();
    await program.waitFor(/Waiting up to/);
    const backAtMs = served.mark().timeMs + 600_000;
    await expect.poll(() => served.mark().timeMs > backAtMs, { timeout: 60_000 }).toBe(true);
    kept(await serveAsShelly(served, Number(new URL(simulator.url).port)));
    expect((await program.ended).stderr).toMatch(/as it was found.*resume/);
    expect(served.relay(0)).toMatchObject({ on: true, flipsInS: Infinity });
  });

  it('tests the practice tank, and saves a simulated model in the job', async () => {
    const job = newPath('job');
    const { code, json } = await runCli([
      'commission',
      'simulated',
      '--job',
      job,
      '--plan',
      'quick',
      '--yes',
      '--json',
    ]);
    expect(code).toBe(0);
    expect(json()).toMatchObject({ simulated: true, test: { state: 'finished', heaterLeftOff: false } });
    expect(json().threeNode.parameters.V_m / PAPER_TANK.V_m).toBeCloseTo(1, 1);
    expect(JSON.parse(readFileSync(join(job, 'model.json'), 'utf8')).simulated).toBe(true);
    expect(readFileSync(join(job, 'samples.csv'), 'utf8')).toMatch(
      /^time_s,T_lower_C,T_middle_C,T_upper_C,P_lower_W,P_upper_W,T_ambient_C,flow_L_min/,
    );
    const copy = scratchFile('copy.csv', readFileSync(join(job, 'samples.csv')));
    expect((await importLogFiles([copy])).logs[0].simulated).toBe(true);
  });

  it.each([
    [[], /Add --yes to confirm that:\n {2}- The tank is full/],
    [['--yes', '--plan', 'slow'], /Allowed choices are live-in, quick/],
    [['--yes', '--speed', '0'], /not a speed/],
  ])('with %j explains, exits with 2 and makes no job', async (flags, message) => {
    const job = newPath('job');
    const { code, stderr } = await runCli(['commission', 'simulated', '--job', job, ...flags]);
    expect([code, stderr, existsSync(job)]).toEqual([2, expect.stringMatching(message), false]);
  });

  it('refuses both elements at once on wiring that is not confirmed', async () => {
    const args = ['commission', practiceProfile({}), '--job', newPath('job'), '--plan', 'published', '--yes', '--json'];
    const { code, json } = await runCli(args);
    expect([code, json().refused]).toEqual([3, expect.stringContaining('not confirmed to carry both')]);
  });

  it('exits with 3 and hands back where the guard stops the test', async () => {
    const heater = practiceProfile({ startC: 33, thermostatC: 30 }, { limitC: 65 });
    const { code, json, stderr } = await runCli(['commission', heater, '--job', newPath('job'), '--yes', '--json']);
    expect([code, stderr]).toEqual([3, expect.stringContaining('Run the same command again to resume')]);
    expect(json()).toMatchObject({ threeNode: null, test: { alarms: [{ code: 'no-power' }], heaterLeftOff: false } });
  });

  it('hands back at Ctrl+C', async () => {
    const job = newPath('job');
    const program = start(['commission', 'simulated', '--job', job, '--speed', '600', '--yes']);
    await program.waitFor(/Heating with the upper/);
    expect((await program.stop('SIGINT')).code).toBe(130);
    expect(await readJob(job)).toMatchObject({ takenOver: null, test: { outcome: 'unfinished' } });
  });

  it('after kill -9 in mid-heating, leaves the element off and the job resumable', async () => {
    const [profile, job] = [newPath('heater.json'), newPath('job')];
    const tank = ['--volume', '114L', '--element-power', '5500W'];
    const simulator = start([
      'simulate',
      '--as',
      'shelly',
      '--port',
      '0',
      '--speed',
      '300',
      '--save-profile',
      profile,
      ...tank,
    ]);
    const [, url] = await simulator.waitFor(/listening on (\S+)/);
    const rpc = async (call) => (await fetch(`${url}/rpc/${call}`)).json();
    const isOn = async (id) => (await rpc(`Switch.GetStatus?id=${id}`)).output;
    await rpc('Switch.Set?id=0&on=true');
    const command = ['commission', profile, '--job', job, '--plan', 'quick', '--yes', '--skip-flush'];

    const first = start(command);
    await first.waitFor(/Heating with the upper/);
    const isHeating = async () => (await readSamples(job)).rows.filter((row) => row[5] > 5000).length > 5;
    await expect.poll(isHeating, { timeout: 60_000, interval: 10 }).toBe(true);
    // Held still, so that it is surely in mid-heating while a rival tries the same heater.
    first.child.kill('SIGSTOP');
    const rival = await runCli(['check', profile, '--yes']);
    expect([rival.code, rival.stderr]).toEqual([3, expect.stringContaining('is in use by another TankFit')]);
    await first.stop('SIGKILL');

    await expect.poll(async () => [await isOn(0), await isOn(1)], { timeout: 60_000 }).toEqual([false, false]);
    const before = (await readSamples(job)).rows;
    expect(await readJob(job)).toMatchObject({
      test: { outcome: 'unfinished' },
      takenOver: { snapshot: { switchedOn: { lower: true } } },
    });

    const second = await runCli([...command, '--speed', '5000']);
    expect(second.stderr).toMatch(/Resuming the quick test[\s\S]*The test is finished/);
    const after = (await readSamples(job)).rows;
    expect([after.slice(0, before.length), isGapRow(after[before.length])]).toEqual([before, true]);
    expect([await isOn(0), await isOn(1), (await readJob(job)).takenOver]).toEqual([true, false, null]);
  });
});

describe('tankfit check', () => {
  it('marks the profile of a device whose lease never ends, so that no controller runs on it', async () => {
    const { served, simulator, path } = await servedShelly(100);
    kept(simulator);
    served.setRelay = (index, on) => ServedTank.prototype.setRelay.call(served, index, on);
    const { json } = await runCli(['check', path, '--yes', '--json']);
    expect(json()).toMatchObject({ leasesHold: false, switching: 'unleased' });
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual({ ...simulator.profile, unleased: true });
    expect((await runCli(['controller', '--heater', path, '--data', newPath('data'), '--port', '0'])).code).toBe(3);

    delete served.setRelay;
    expect((await runCli(['check', path, '--yes', '--attended', '--json'])).json().switching).toBe('leased');
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(simulator.profile);
  });

  it('passes the practice tank in under 20 s of its time', async () => {
    const { code, json } = await runCli(['check', 'simulated', '--yes', '--json']);
    expect([code, json().passed, json().durationS < 20]).toEqual([0, true, true]);
  });

  it('exits with 3, and still prints its JSON, where an element gets no power', async () => {
    const { code, json } = await runCli(['check', practiceProfile({ startC: 33, thermostatC: 30 }), '--yes', '--json']);
    expect([code, json().items.at(-1).outcome]).toEqual([3, 'fail']);
  });
});
