import { createServer, request } from 'node:http';
import { join } from 'node:path';
import { ControllerClient } from '../../main/controller/client/client.ts';
import { RemoteRunner } from '../../main/controller/client/remote-runner.ts';
import { createJob, readJob } from '../../main/jobs/job-store.ts';
import { PRACTICE_TANK_SPEC } from '../../shared/heater/practice-tank.ts';
import { CHECKLIST_IDS } from '../../shared/procedure/vocabulary.ts';
import { startCli } from '../support/cli.ts';
import { expect, test } from './support/app.ts';
import { pair, tickChecklist } from './support/steps.ts';

const TOKEN = 'a-token-for-the-second-test';

/** Passes everything on to `url`, but answers a second late from the start of a test on. */
async function slowToAnswerStart(url) {
  let lateMs = 0;
  const server = createServer((asked, answer) => {
    const { method, headers } = asked;
    if (method === 'POST' && asked.url.startsWith('/v1/test?')) lateMs = 1000;
    const passed = request(url + asked.url, { method, headers }, (reply) =>
      setTimeout(() => reply.pipe(answer.writeHead(reply.statusCode, reply.headers)), lateMs),
    );
    asked.pipe(passed.on('error', () => answer.destroy()));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return server;
}

test('a job learns of a second test on its controller, even if the app is quit as it starts', async ({
  launch,
  home,
}) => {
  const folder = join(home, 'jobs', 'cellar');
  const data = join(home, 'controller');
  const service = startCli(
    ['controller', '--heater', 'simulated', '--data', data, '--port', '0', '--standby', '--speed', '60'],
    {
      env: { TANKFIT_TOKEN: TOKEN },
    },
  );
  const [, url] = await service.waitFor(/listening on (\S+)\n/);
  const slow = await slowToAnswerStart(url);
  try {
    const slowUrl = `http://127.0.0.1:${slow.address().port}`;
    await createJob(folder, {
      name: 'Cellar',
      tank: PRACTICE_TANK_SPEC,
      connection: { kind: 'controller', url: slowUrl },
    });
    const client = new ControllerClient({ url, token: TOKEN });
    const first = await RemoteRunner.open(client, folder);
    await first.start({ plan: 'quick', accuracy: 'planned', confirmed: [...CHECKLIST_IDS] });
    await expect.poll(async () => (await first.samples(0)).rows.length).toBeGreaterThan(10);
    await first.command('stop');
    expect((await readJob(folder)).test.outcome).toBe('stopped');

    const app = await launch();
    await app.button('Cellar').click();
    await app.go('Connect');
    await pair(app, slowUrl, TOKEN);
    await app.button('Check the wiring').waitFor();
    await app.go('Test');
    await app.button('Test again').click();
    await tickChecklist(app);
    await app.button('Start the test').click();
    await expect.poll(async () => (await client.call('status', {})).test?.state, { intervals: [50] }).toBe('running');
    await app.quit();

    expect((await readJob(folder)).test.outcome).toBe('unfinished');
  } finally {
    slow.close();
    await service.stop();
  }
});
