import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { collectLiveIn, startLiveIn } from '../../../main/controller/client/live-in.ts';
import { fitJob } from '../../../main/jobs/fit-job.ts';
import { createJob } from '../../../main/jobs/job-store.ts';
import { runTaskInline } from '../../../main/workers/tasks.ts';
import { DRAW_STEP_S, defaultDraws } from '../../../shared/control/draws/draw-profile.ts';
import { labelModelFile } from '../../../shared/model-file/label-model.ts';
import { CHECKLIST_IDS } from '../../../shared/procedure/vocabulary.ts';
import { PAPER_TANK } from '../../../shared/tank/paper-tank.ts';
import { DAY_S, HOUR_S } from '../../../shared/time.ts';
import { ControllerRig } from '../../support/controller.ts';
import { goodModelFile } from '../../support/model-file.ts';
import { scratchFolder } from '../../support/paths.ts';

const START = { confirmed: [...CHECKLIST_IDS], automatic: true };
const draws = defaultDraws(54);
const drawLMin = (epochMs) => draws[Math.floor(((epochMs / 1000) % DAY_S) / DRAW_STEP_S)];

let rig: ControllerRig;
afterEach(() => rig.stop());

async function started(runTask, options = {}) {
  rig = new ControllerRig({ startMs: Date.UTC(2026, 0, 5, 15), practice: { startC: 50, drawLMin }, ...options });
  await rig.start({ runTask });
  await rig.controller.configure({
    settings: { ...rig.controller.memory.configuration.settings, timeZone: 'UTC' },
    tariff: null,
  });
  return rig.serve();
}

/** A fit takes no time on this clock. */
async function runFor(hours) {
  for (let hour = 0; hour < hours; hour++) {
    await rig.runFor(HOUR_S);
    await rig.controller.refits.working;
  }
}

describe('the live-in test', { timeout: 300_000 }, () => {
  test('outlasts a power cut, ends with an active model, and is collected into a job that fits the same', async () => {
    const folder = join(scratchFolder(), 'job');
    let client = await started(runTaskInline);
    await createJob(folder, { name: 'Cellar', tank: rig.tank });
    await startLiveIn(client, folder, START);
    await runFor(20);
    expect((await collectLiveIn(client, folder)).liveIn.test).toMatchObject({
      state: 'running',
      fits: [{ refusal: null }],
    });
    await rig.cutPower(1800);
    await rig.start({ runTask: runTaskInline });
    while (rig.controller.refits.view().liveIn.state === 'running') await runFor(1);
    client = await rig.serve();

    const { liveIn } = await collectLiveIn(client, folder);
    expect(liveIn.test.state).toBe('finished');
    expect(liveIn.test.loggedS).toBeLessThan(72.1 * HOUR_S);
    const [first, last] = [liveIn.test.fits[0], liveIn.test.fits.at(-1)].map(({ estimates }) => estimates.V_m.interval);
    expect(last[1] - last[0]).toBeLessThan(first[1] - first[0]);
    const { active, changes } = await client.call('history', {});
    expect([liveIn.refit.state, liveIn.refit.modelId, changes[0].byRefit]).toEqual(['activated', active.id, true]);
    const own = (await client.activeModel()).threeNode.parameters;
    const { result } = await fitJob(folder, { runTask: runTaskInline });
    for (const name of ['V_m', 'V_u']) {
      expect(Math.abs(own[name] / PAPER_TANK[name] - 1)).toBeLessThan(0.1);
      expect(Math.abs(result.threeNode.parameters[name] / own[name] - 1)).toBeLessThan(0.03);
    }
    expect(rig.controller.status().notices.filter(({ severity }) => severity !== 'info')).toEqual([]);
  });

  test('is refused without its checklist, with the heating off, or while another job has one', async () => {
    const client = await started(runTaskInline);
    const start = (job, body = START) => client.call('startLiveIn', { query: { job }, body });
    const setMode = (mode) => client.call('patchConfiguration', { body: { settings: { mode } } });
    await expect(start('one', { ...START, confirmed: [] })).rejects.toThrow(/tank is full/);
    await setMode('off');
    await expect(start('one')).rejects.toThrow(/set to off/);
    await setMode('auto');
    const { liveIn } = await start('one');
    expect((await start('one')).liveIn.startS).toBe(liveIn.startS);
    await expect(start('two')).rejects.toThrow(/Another job/);
    expect(await client.call('stopLiveIn', {})).toMatchObject({ liveIn: { state: 'stopped' }, round: null });
  });
});

describe('refits', { timeout: 120_000 }, () => {
  const model = goodModelFile();
  const answering = (trial) => async (name) =>
    name === 'fitControllerLog' ? { model, refusal: null, powerW: {} } : trial;
  const latest = () => rig.controller.refits.view().latest;

  async function onTrial(trial) {
    const client = await started(answering(trial));
    await rig.controller.push(labelModelFile(rig.tank), false);
    await client.call('refitNow', {});
    await runFor(23);
    expect(latest().state).toBe('on-trial');
    await runFor(2);
    return client;
  }

  test('a better model waits for the installer, appears in the history, and can be undone', async () => {
    const client = await onTrial({ newK: 0.5, activeK: 1, scoredS: DAY_S });
    expect([latest().state, rig.controller.models.active.method]).toEqual(['waiting', 'label']);
    expect(rig.controller.status().notices.map(({ code }) => code)).toContain('refit-waiting');
    await expect(client.call('acceptRefit', { body: { modelId: '0'.repeat(16) } })).rejects.toThrow(/not waiting/);
    await client.call('acceptRefit', { body: { modelId: latest().modelId } });
    const { revision, changes } = await client.call('history', {});
    expect(changes.at(-1)).toMatchObject({ byRefit: true, model: { id: latest().modelId } });
    expect((await client.call('undo', { body: { revision } })).active.method).toBe('label');
  });

  test('a model that predicts worse is not used even where that is automatic, and a push overtakes it', async () => {
    const client = await onTrial({ newK: 1.1, activeK: 1, scoredS: DAY_S });
    await client.call('chooseRefits', { body: { automatic: true } });
    expect([latest().state, rig.controller.models.active.method]).toEqual(['on-trial', 'label']);
    await rig.controller.push(goodModelFile({ name: 'By hand' }), false);
    await runFor(1);
    expect(latest().state).toBe('overtaken');
  });

  test('a drift is refitted from where it showed, and a loss that has doubled raises a warning until the next push', async () => {
    const spans = [];
    const client = await started(
      async (_name, span) => {
        spans.push(span);
        return { model: goodModelFile({ threeNode: null, oneNode: { U: 1.3 } }), refusal: null, powerW: {} };
      },
      { practice: { startC: 51 } },
    );
    await client.call('patchConfiguration', { body: { settings: { mode: 'off' } } });
    await rig.controller.push(goodModelFile({ threeNode: null, oneNode: { U: 0.6 } }), false);
    for (let hour = 0; hour < 96 && !latest(); hour++) await runFor(1);
    expect(latest()).toMatchObject({ cause: 'drift', state: 'on-trial' });
    expect(spans.map(({ fromS }) => Math.round(fromS))).toEqual([rig.events.find(({ code }) => code === 'drift').atS]);
    const warnings = () =>
      rig.controller.status().notices.flatMap(({ code, severity }) => (severity === 'info' ? [] : [code]));
    expect(warnings()).toEqual(['loss-risen']);
    await rig.controller.push(model, false);
    await runFor(1);
    expect(warnings()).toEqual([]);
  });

  test('a fit that never ends delays no lease and no stop', async () => {
    const endless = (_name, _input, { signal }) =>
      new Promise((_resolve, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    const client = await started(endless, { practice: { startC: 20 } });
    expect((await client.call('refitNow', {})).isFitting).toBe(true);
    const renewalsMs = [];
    rig.onCall = (name) => name === 'switchOn' && renewalsMs.push(rig.nowMs);
    await rig.runFor(1800);
    expect(rig.controller.refits.view().isFitting).toBe(true);
    expect(renewalsMs.at(-1) - renewalsMs[0]).toBeGreaterThan(1_700_000);
    expect(Math.max(...renewalsMs.slice(1).map((atMs, index) => atMs - renewalsMs[index]))).toBeLessThan(30_000);
  });

  test('serves the log as JSON and as CSV, and refuses too long a span', async () => {
    const client = await started(undefined);
    await runFor(2);
    const untilS = rig.nowMs / 1000;
    const { columns, rows } = await client.call('log', { query: { fromS: untilS - HOUR_S } });
    expect(columns.slice(0, 4)).toEqual(['time_s', 'T_lower_C', 'T_middle_C', 'T_upper_C']);
    expect(rows.length).toBeGreaterThan(50);
    expect(rows.length).toBeLessThanOrEqual(60);
    expect((await client.call('logCsv', { query: {} })).split('\n')[0]).toBe([...columns, 'simulated_data'].join());
    await expect(client.call('log', { query: { fromS: 0 } })).rejects.toThrow(/13 days/);
  });
});
