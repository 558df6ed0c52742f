import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { readJsonFile, writeFileAtomically } from '../../../main/system/files.ts';
import { scratchFolder } from '../../support/paths.ts';

vi.mock('node:fs/promises', { spy: true });

it('waits for a file that another program holds open for a moment, as on Windows', async () => {
  const path = join(scratchFolder(), 'job.json');
  const held = Object.assign(new Error('held'), { code: 'EPERM' });
  vi.mocked(rename).mockRejectedValueOnce(held).mockRejectedValueOnce(held);
  await writeFileAtomically(path, 'new');
  expect(readFileSync(path, 'utf8')).toBe('new');
});

it('keeps the old content, and no litter, when a write fails midway', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'model.json');
  writeFileSync(path, 'old');
  async function* failing() {
    yield 'new';
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
  }
  await expect(writeFileAtomically(path, failing())).rejects.toThrow(/model\.json: the disk is full/);
  expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['old', ['model.json']]);
});

it('writes through a link', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'real'), 'old');
  symlinkSync('real', join(folder, 'link'));
  await writeFileAtomically(join(folder, 'link'), 'new');
  expect([readFileSync(join(folder, 'real'), 'utf8'), lstatSync(join(folder, 'link')).isSymbolicLink()]).toEqual([
    'new',
    true,
  ]);
});

it.each([
  ['', /is empty/],
  ['{\n"a": 1,\n}', /line 3: not valid JSON/],
  ['{\n"a": ', /line 2: not valid JSON/],
  ['{\n"a": 1,\n"b": oops\n}', /line 3: not valid JSON/],
  ['time_s,T\n0,1\n', /line 1: not valid JSON/],
])('names the place of a fault in JSON: %j', async (text, message) => {
  const path = join(scratchFolder(), 'bad.json');
  writeFileSync(path, text);
  await expect(readJsonFile(path)).rejects.toThrow(message);
});
