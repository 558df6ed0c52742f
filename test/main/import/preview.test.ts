import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { previewImport } from '../../../main/import/preview.ts';
import { rememberOptions } from '../../../main/import/remembered-options.ts';
import { withRole, withUnit } from '../../../shared/log/import/remap.ts';
import { codesOf, rolesOf, saved } from '../../support/imported-logs.ts';
import { NATIVE, table } from '../../support/log-rows.ts';
import { fixture } from '../../support/paths.ts';

const LOGGER = table('when,a,b', (row) => [row.t / 60, row.middle, row.upper]);
const channelOf = ({ reading }, name, nth = 0) => reading.channels.filter(({ column }) => column === name)[nth];

test('reads a stored mapping of the first format', async () => {
  const preview = await previewImport({
    paths: saved({ 'log.csv': LOGGER }),
    options: {},
    recallFrom: fixture('formats/import-mappings-v1.json'),
  });
  expect(preview).toMatchObject({ isRemembered: true, reading: { durationS: 10_800 } });
  expect(rolesOf(preview.reading)).toEqual({ a: 'upper', b: 'middle' });
});

test('exchanges two roles, and remembers them and a unit for the header but not the room', async () => {
  const [first, later, store] = saved({ 'one.csv': LOGGER, 'two.csv': LOGGER, 'store.json': 'damaged' });
  const guessed = await previewImport({ paths: [first], options: {}, recallFrom: store });
  expect(rolesOf(guessed.reading)).toEqual({ a: 'lower', b: 'upper' });
  const exchanged = withRole(guessed.reading, [], channelOf(guessed, 'a'), 'upper');
  const map = withUnit(guessed.reading, exchanged, channelOf(guessed, 'when'), 'min');
  await rememberOptions(store, await previewImport({ paths: [first], options: { map, ambientC: [5] } }));
  const recalled = await previewImport({ paths: [later], options: {}, recallFrom: store });
  expect(rolesOf(recalled.reading)).toEqual({ a: 'upper', b: 'lower' });
  expect([recalled.reading.durationS, recalled.options.ambientC]).toEqual([10_800, undefined]);
});

test('changes a role in one of two runs and leaves the other alone', async () => {
  const paths = saved({ 'one.csv': NATIVE, 'two.csv': NATIVE.slice(0, NATIVE.indexOf('\n6000,') + 1) });
  const guessed = await previewImport({ paths, options: {} });
  const map = withRole(guessed.reading, [], channelOf(guessed, 'T_lower_C', 1), 'upper');
  const changed = await previewImport({ paths, options: { map } });
  expect([0, 1].map((nth) => channelOf(changed, 'T_upper_C', nth).role)).toEqual(['upper', 'lower']);
});

test('keeps the doubts about the other columns when one role is changed', async () => {
  const cells = (row) => [row.t, row.lower, row.middle, row.upper, row.room, -127, row.lowerW, row.upperW];
  const paths = saved({ 'log.csv': table('time_s,T1,T2,T3,T4,T5,P1 (W),P2 (W)', cells) });
  const guessed = await previewImport({ paths, options: {} });
  const map = withRole(guessed.reading, [], channelOf(guessed, 'T1'), null);
  const changed = await previewImport({ paths, options: { map } });
  expect(codesOf(guessed.reading, 'warn')).toEqual(['sensor-fault', 'assumed-room-probe']);
  expect(codesOf(changed.reading).sort()).toEqual(codesOf(guessed.reading).sort());
  expect(channelOf(changed, 'T2')).toMatchObject({ role: 'middle', roleBasis: 'data' });
  expect(channelOf(changed, 'T5').note).toBe(channelOf(guessed, 'T5').note);
});

test('leaves a store of a newer format alone', async () => {
  const [path, store] = saved({ 'log.csv': LOGGER, 'store.json': '{"formatVersion":2}' });
  await expect(rememberOptions(store, await previewImport({ paths: [path], options: {} }))).rejects.toThrow(
    'newer TankFit',
  );
  expect(readFileSync(store, 'utf8')).toBe('{"formatVersion":2}');
});

test("keeps the mark of a simulated job's samples", async () => {
  const [path] = saved({ 'samples.csv': NATIVE, 'job.json': '{"simulated":true}' });
  expect((await previewImport({ paths: [path], options: {} })).options.simulated).toBe(true);
});
