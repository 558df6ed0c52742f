// The real window under long data: zooming a week at 1 Hz, and two days of live testing. Run: npm run bench -- window
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addImport } from '../../main/jobs/imports.ts';
import { createJob } from '../../main/jobs/job-store.ts';
import { readSamples } from '../../main/jobs/samples-file.ts';
import { PRACTICE_TANK_SPEC, PracticeTank } from '../../shared/heater/practice-tank.ts';
import { median } from '../../shared/numerics/basics.ts';
import { launchApp } from '../e2e/support/app.ts';
import { setSpeed, tickChecklist } from '../e2e/support/steps.ts';
import { scratchFolder } from '../support/paths.ts';

const SPIKE_C = 71.5;
const home = scratchFolder();

/** A heating cycle and a rest, with one reading that is a spike. */
async function jobWithLog(name, durationS, stepS) {
  const tank = new PracticeTank(0);
  const lines = ['time_s,T_lower_C,T_middle_C,T_upper_C,P_lower_W,P_upper_W,T_ambient_C'];
  for (let timeS = 0; timeS < durationS; timeS += stepS) {
    tank.advanceTo(timeS * 1000);
    if (timeS === 600) tank.setRelay('upper', 1500);
    if (timeS === 2100) tank.setRelay('lower', 2700);
    const { nodesC, powerW, ambientC } = tank.read();
    lines.push(
      [
        timeS,
        nodesC.lower,
        nodesC.middle,
        timeS === durationS * 0.75 ? SPIKE_C : nodesC.upper,
        powerW.lower,
        powerW.upper,
        ambientC,
      ].join(','),
    );
  }
  const [folder, path] = [join(home, 'jobs', name), join(home, `${name}.csv`)];
  writeFileSync(path, lines.join('\n'));
  await createJob(folder, { name, tank: PRACTICE_TANK_SPEC, simulated: true });
  await addImport(folder, [path], {});
}

/** Zooms as a drag does, and times each until the linked plot has followed and a frame is drawn. */
async function zoomed({ page, go, button }, name) {
  await go('All jobs');
  await button(name).click();
  await page.locator('.js-plotly-plot').nth(1).locator('.scatterlayer .trace').first().waitFor({ state: 'attached' });
  const { timesMs, hottestC } = await page.evaluate(`(async () => {
    const [plot, linked] = document.querySelectorAll('.js-plotly-plot');
    const hottestC = Math.max(...plot.data.filter((trace) => trace.yaxis !== 'y2').flatMap((trace) => [...trace.y].filter(Number.isFinite)));
    const end = plot.layout.xaxis.range[1];
    const timesMs = [];
    for (const share of [0.8, 0.5, 0.2, 0.05, 0.01, 0.1, 0.4, 0.9, 0.6, 0.3, 0.02]) {
      const startMs = performance.now();
      const followed = new Promise((done) => linked.once('plotly_afterplot', done));
      await Plotly.relayout(plot, { 'xaxis.range[0]': 0.01 * end, 'xaxis.range[1]': (0.01 + share) * end });
      await followed;
      await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
      timesMs.push(performance.now() - startMs);
    }
    return { timesMs, hottestC };
  })()`);
  return { zoomMs: median(timesMs), spikeShown: hottestC === SPIKE_C };
}

async function heapsMb({ electron, page }) {
  const debugging = await page.context().newCDPSession(page);
  await debugging.send('HeapProfiler.collectGarbage');
  const windowMb = (await debugging.send('Runtime.getHeapUsage')).usedSize / 2 ** 20;
  const mainMb = await electron.evaluate(() => {
    process.getBuiltinModule('v8').setFlagsFromString('--expose-gc');
    process.getBuiltinModule('vm').runInNewContext('gc')();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return (heapUsed + arrayBuffers) / 2 ** 20;
  });
  return { mainMb, windowMb };
}

/** Two full-day tests in one job, one after the other, with the Test screen showing and the refits running. */
async function liveTest(app) {
  const folder = join(home, 'jobs', 'live');
  await createJob(folder, { name: 'Live', tank: PRACTICE_TANK_SPEC, connection: { kind: 'practice' } });
  await app.go('All jobs');
  await app.button('Live').click();
  await app.button('Start the test').waitFor();
  const heaps = [];
  const pausesMs = [];
  for (const day of [1, 2]) {
    if (day === 2) await app.button('Test again').click();
    await app.page.getByRole('radio', { name: /Full day/ }).check();
    await tickChecklist(app);
    // A new monitor each day, because one that is enabled again counts its time off as a pause.
    await app.electron.evaluate(() => {
      globalThis.pauses = process.getBuiltinModule('perf_hooks').monitorEventLoopDelay({ resolution: 5 });
      globalThis.pauses.enable();
    });
    await app.button('Start the test').click();
    if (day === 2) await app.page.getByRole('button', { name: /^Draw \d{3} / }).click();
    await setSpeed(app, 600);
    await app.button('Fit the models').waitFor({ timeout: 600_000 });
    pausesMs.push(await app.electron.evaluate(() => globalThis.pauses.max / 1e6));
    heaps.push(await heapsMb(app));
  }
  const hours = (await readSamples(folder)).rows.at(-1)[0] / 3600;
  return { hours, heaps, longestPauseMs: Math.max(...pausesMs) };
}

await jobWithLog('Short', 4 * 3600, 10);
await jobWithLog('Week', 7 * 86_400, 1);
const app = await launchApp(home);
try {
  const [short, week] = [await zoomed(app, 'Short'), await zoomed(app, 'Week')];
  console.log(
    `A zoom of two linked plots: ${week.zoomMs.toFixed(0)} ms on a week at 1 Hz, ${short.zoomMs.toFixed(0)} ms on 4 h at 10 s`,
  );
  console.log(`Zooming 420 times the rows takes ${(week.zoomMs / short.zoomMs).toFixed(2)} times as long`);
  console.log(`The one-second spike in the week is ${week.spikeShown ? 'drawn' : 'NOT drawn'}`);
  const { hours, heaps, longestPauseMs } = await liveTest(app);
  console.log(`${hours.toFixed(0)} simulated hours of live testing at 600 times real speed:`);
  for (const [name, key] of [
    ['main process', 'mainMb'],
    ['window', 'windowMb'],
  ]) {
    const [first, second] = heaps.map((heap) => heap[key]);
    console.log(
      `  ${name}: ${first.toFixed(1)} MB after day one, ${second.toFixed(1)} MB after day two (${(second / first).toFixed(2)} times)`,
    );
  }
  console.log(`  longest main-process pause: ${longestPauseMs.toFixed(0)} ms (target: 100 or less)`);
} finally {
  await app.quit();
  rmSync(home, { recursive: true, force: true });
}
