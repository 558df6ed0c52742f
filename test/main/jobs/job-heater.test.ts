import { expect, it } from 'vitest';
import { addImport } from '../../../main/jobs/imports.ts';
import { readJob } from '../../../main/jobs/job-store.ts';
import { fixture } from '../../support/paths.ts';
import { EVERYTHING_CONFIRMED, testBench } from '../../support/station.ts';

async function checkedOnPracticeTank() {
  const bench = await testBench();
  const station = await bench.open();
  await station.checkWiring({ confirmed: EVERYTHING_CONFIRMED });
  await station.close();
  expect(await readJob(bench.folder)).toMatchObject({ simulated: true, checks: [{ passed: true }] });
  const heater = { ...bench.heater, info: { ...bench.heater.info, id: 'real', name: 'Real', simulated: false } };
  const clock = { speed: 1, nowMs: () => bench.clock.nowMs(), sleep: (...given) => bench.clock.sleep(...given) };
  return { bench, openReal: () => bench.open({ heater, clock }) };
}

it("a practice check is not taken for a real heater's, and does not mark its test as simulated", async () => {
  const { bench, openReal } = await checkedOnPracticeTank();
  const station = await openReal();
  expect((await station.status()).check).toBeNull();
  await station.start({ plan: 'quick', accuracy: 'planned', confirmed: EVERYTHING_CONFIRMED });
  await station.close();
  expect(await readJob(bench.folder)).toMatchObject({ simulated: false, checks: [], heater: { id: 'real' } });
});

it('a job of simulated logs keeps its mark, and refuses a real heater before any test', async () => {
  const { bench, openReal } = await checkedOnPracticeTank();
  await addImport(bench.folder, [fixture('simulated/logs/both_heat_only.csv')], {});
  await expect(openReal()).rejects.toThrow(/marked as simulated/);
  expect((await readJob(bench.folder)).simulated).toBe(true);
});

it('a job of real logs refuses a simulator, whose mark it would never lose', async () => {
  const bench = await testBench();
  await addImport(bench.folder, [fixture('simulated/logs/both_heat_only.csv')], {});
  await expect(bench.open()).rejects.toThrow(/must not mix/);
});
