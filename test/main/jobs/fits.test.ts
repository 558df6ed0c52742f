import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fitJob } from '../../../main/jobs/fit-job.ts';
import { chooseFit, listFits, readChosenModel, removeFit, restoreFit } from '../../../main/jobs/fit-store.ts';
import { readComparison, readFitView } from '../../../main/jobs/fit-views.ts';
import { addImport } from '../../../main/jobs/imports.ts';
import { createJob, updateJob } from '../../../main/jobs/job-store.ts';
import { readModelFile } from '../../../main/model-file/read-model-file.ts';
import { runTaskInline } from '../../../main/workers/tasks.ts';
import { fixture, scratchFolder } from '../../support/paths.ts';
import { codesOf } from '../../support/tank-log.ts';

const [MIXED, STRATIFIED] = ['mixed_lower_rest.csv', 'stratified_lower_rest.csv'];

async function jobWith(...files) {
  const folder = scratchFolder();
  await createJob(folder, { name: 'Tank', tank: { volumeL: 189.3, elementW: 1130 } });
  for (const file of files) await addImport(folder, [fixture(`simulated/logs/${file}`)], {});
  return folder;
}
const published = (folder, name, more = {}) =>
  fitJob(folder, { runTask: runTaskInline, settings: { name, method: 'ols', ...more }, choose: false });

describe("a job's fits", () => {
  it('keeps named fits side by side, and model.json follows the chosen one', async () => {
    const folder = await jobWith(MIXED, STRATIFIED);
    expect(await readChosenModel(folder)).toBeNull();
    const mixed = await published(folder, 'Mixed', { logNames: [MIXED] });
    const stratified = await published(folder, 'Stratified', { logNames: [STRATIFIED] });
    expect(mixed.result.oneNode.parameters.V).toBeCloseTo(0.131032, 6);
    expect(stratified.result.oneNode.parameters.V).toBeCloseTo(0.082913, 6);
    expect(stratified.fit.findings[0]).toMatchObject({ code: 'stratified-start', marks: [{ logIndex: 1 }] });
    expect(await readModelFile(mixed.modelPath)).toEqual(mixed.fit.model);

    await expect(removeFit(folder, mixed.fit.id)).rejects.toThrow(/in use/);
    await chooseFit(folder, stratified.fit.id);
    await removeFit(folder, mixed.fit.id);
    const again = await published(folder, 'Stratified', { logNames: [STRATIFIED], stepS: 600 });
    expect((await listFits(folder)).fits.map(({ id }) => id)).toEqual([stratified.fit.id]);
    expect(await readModelFile(again.modelPath)).toEqual(again.fit.model);
  });

  it.each([
    ['exclusions', () => ({ exclusions: [{ logName: MIXED, startS: 0, endS: 60, reason: '' }] })],
    ['held-out', () => ({ heldOut: [{ logName: MIXED, startS: 0, endS: 60 }] })],
    ['details', ({ tank }) => ({ tank: { ...tank, volumeL: 170 } })],
    ['imported', () => ({ imports: [] })],
  ])('goes stale when the %s change, and fresh when that is undone', async (word, change) => {
    const folder = await jobWith(MIXED);
    await published(folder, 'Fit');
    const before = await updateJob(folder, () => ({ notes: 'Notes are no input.' }));
    await updateJob(folder, change);
    expect((await readChosenModel(folder)).staleBecause).toEqual([expect.stringContaining(word)]);
    await updateJob(folder, () => before);
    expect((await readChosenModel(folder)).staleBecause).toEqual([]);
  });

  it('scores on a held-out span without fitting it or calling it a fault', async () => {
    const folder = await jobWith(MIXED);
    const span = { logName: MIXED, startS: 36_000, endS: 1e9 };
    await updateJob(folder, () => ({ heldOut: [span, { ...span, startS: 40_000 }] }));
    const { result } = await published(folder, 'Fit');
    expect(result.stretches).toEqual([{ logIndex: 0, startS: 0, endS: 36_000 }]);
    expect(codesOf(result)).not.toContain('excluded-span');
    expect(result.oneNode.validationRmseK).toBeGreaterThan(0);
    expect(await readComparison({ folder })).toMatchObject({ heldOut: true, scoredS: 58_200 - 36_000 });
  });

  it("keeps a comparison's reference until the data changes", async () => {
    const folder = await jobWith(MIXED);
    const { reference, scores } = await readComparison({ folder });
    expect((await readComparison({ folder, known: reference })).scores).toEqual(scores);
    const known = { ...reference, tank: { V_l: 0.1, V_m: 0.1, V_u: 0.1 } };
    expect((await readComparison({ folder, known })).reference).toEqual(known);
    await updateJob(folder, () => ({ exclusions: [{ logName: MIXED, startS: 30_000, endS: 36_000, reason: 'Open' }] }));
    expect((await readComparison({ folder, known })).reference.tank.V_l).toBeLessThan(0.1);
  });

  it('saves a fit that has nothing left to work on, and refuses a job without data', async () => {
    const folder = await jobWith(MIXED);
    await updateJob(folder, () => ({ heldOut: [{ logName: MIXED, startS: 0, endS: 1e9 }] }));
    expect((await fitJob(folder, { runTask: runTaskInline })).fit.model).toMatchObject({
      oneNode: null,
      threeNode: null,
    });
    await expect(published(await jobWith(), 'Fit')).rejects.toThrow(/no data to fit/);
  });

  it('keeps a replaced or removed fit, and brings it back without displacing another', async () => {
    const folder = await jobWith(MIXED);
    const { fit: first } = await published(folder, 'Fit');
    await published(folder, 'Fit');
    expect((await listFits(folder)).earlier).toEqual([]);
    await published(folder, 'Fit', { stepS: 600 });
    const [kept] = (await listFits(folder)).earlier;
    expect(kept.model.oneNode).toEqual(first.model.oneNode);
    await restoreFit(folder, kept.id);
    expect((await listFits(folder)).fits.map(({ settings }) => settings.name).sort()).toEqual(['Fit', 'Fit (2)']);
    await removeFit(folder, kept.id);
    expect(await listFits(folder)).toMatchObject({ fits: [{ id: first.id }], earlier: [{ id: kept.id }] });
  });

  it('leaves a usable fit in use where fitting it again gives no model', async () => {
    const folder = await jobWith(MIXED);
    const { fit: good, modelPath } = await published(folder, 'Fit');
    await updateJob(folder, () => ({ exclusions: [{ logName: MIXED, startS: 0, endS: 50_000, reason: '' }] }));
    const { fit: empty } = await published(folder, 'Fit');
    expect(empty.model.oneNode).toBeNull();
    expect(await listFits(folder)).toMatchObject({ chosenId: good.id, earlier: [{ id: empty.id }] });
    expect(await readModelFile(modelPath)).toEqual(good.model);
  });

  it("plots a stale fit's own run, and none on data that it never saw", async () => {
    const folder = await jobWith(MIXED);
    await updateJob(folder, () => ({ exclusions: [{ logName: MIXED, startS: 18_000, endS: 28_800, reason: '' }] }));
    const { id, model } = (await fitJob(folder, { runTask: runTaskInline })).fit;
    await updateJob(folder, () => ({ exclusions: [] }));
    await addImport(folder, [fixture(`simulated/logs/${STRATIFIED}`)], {});
    const ownRun = { run: 'fitted', layeredErrorK: expect.closeTo(model.layered.rmseK, 3) };
    expect(await readFitView({ folder, id })).toMatchObject(ownRun);
    await updateJob(folder, ({ imports }) => ({ imports: imports.slice(1) }));
    expect(await readFitView({ folder, id })).toMatchObject({ run: 'data-gone', models: { layered: [], oneNode: [] } });
  });

  it('opens a fit of format 1 beside a damaged one and a newer one', async () => {
    const folder = await jobWith();
    const text = readFileSync(fixture('formats/fit-v1.json'), 'utf8');
    mkdirSync(join(folder, 'fits'));
    writeFileSync(join(folder, 'fits', 'old.json'), text);
    writeFileSync(join(folder, 'fits', 'torn.json'), text.slice(0, 100));
    writeFileSync(join(folder, 'fits', 'z.json'), JSON.stringify({ formatVersion: 2 }));
    const { fits, problems } = await listFits(folder);
    expect(fits.map(({ settings }) => settings.name)).toEqual(['Refined']);
    expect(problems).toEqual([expect.stringContaining('torn.json, line'), expect.stringContaining('newer TankFit')]);
    await removeFit(folder, fits[0].id);
    expect((await listFits(folder)).fits).toEqual([]);
  });
});
