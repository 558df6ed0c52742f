import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ControllerClient } from '../../../main/controller/client/client.ts';
import { readJob } from '../../../main/jobs/job-store.ts';
import { runCli, startCli } from '../../support/cli.ts';
import { scratchFolder } from '../../support/paths.ts';

const env = { TANKFIT_TOKEN: 'a-token-for-the-live-in-test', TZ: 'UTC' };

function hotProfile(startC) {
  const path = join(scratchFolder(), 'heater.json');
  const link = { kind: 'simulated', startC, thermostatC: 60 };
  writeFileSync(path, JSON.stringify({ link, tank: { volumeL: 210, elementW: 3000 } }));
  return path;
}

describe('tankfit commission on a tank in service', { timeout: 300_000 }, () => {
  it('refuses a guided test that would heat nothing, and a live-in test without a controller', async () => {
    const job = join(scratchFolder(), 'job');
    const commission = (...flags) => runCli(['commission', hotProfile(60), '--job', job, '--yes', ...flags]);
    const guided = await commission('--plan', 'quick', '--skip-flush');
    expect([guided.code, guided.stderr]).toEqual([3, expect.stringMatching(/would heat nothing.*--plan live-in/)]);
    expect((await readJob(job)).test).toBeNull();
    const liveIn = await commission('--plan', 'live-in');
    expect([liveIn.code, liveIn.stderr]).toEqual([2, expect.stringMatching(/runs on a controller/)]);
  });

  it('checks the wiring, starts the live-in test and leaves; run again, it waits for the model', async () => {
    const [data, job] = [scratchFolder(), join(scratchFolder(), 'job')];
    const service = startCli(
      ['controller', '--heater', hotProfile(50), '--data', data, '--port', '0', '--speed', '100'],
      { env },
    );
    try {
      const [, url] = await service.waitFor(/listening on (\S+)\n/);
      const commission = (...flags) =>
        runCli(['commission', url, '--job', job, '--plan', 'live-in', ...flags], { env });
      const started = await commission('--yes', '--no-automatic');
      expect([started.code, started.stderr]).toEqual([0, expect.stringMatching(/wiring check passed.*You can leave/s)]);

      const client = new ControllerClient({ url, token: env.TANKFIT_TOKEN });
      await client.call('speed', { body: { speed: 30_000 } });
      const { test, refit, threeNode, modelPath } = (await commission('--wait', '--json')).json();
      expect([test.state, refit.state, await client.activeModel()]).toEqual(['finished', 'waiting', null]);
      expect([threeNode.verdict === 'fail', existsSync(modelPath)]).toEqual([false, true]);
    } finally {
      await service.stop();
    }
  });
});
