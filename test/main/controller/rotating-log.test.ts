import { appendFileSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { RotatingLog } from '../../../main/controller/storage/rotating-log.ts';
import { scratchFolder } from '../../support/paths.ts';

const open = (folder) => new RotatingLog({ folder, name: 'rows.csv', header: 'n', bytesPerFile: 100, filesKept: 3 });

test('keeps the newest lines within its bound, across restarts', async () => {
  const folder = scratchFolder();
  let log = open(folder);
  for (let row = 0; row < 500; row++) {
    if (row % 37 === 0) log = open(folder);
    log.append(String(row));
  }
  const sizes = readdirSync(folder).map((name) => statSync(join(folder, name)).size);
  expect(sizes).toHaveLength(3);
  expect(Math.max(...sizes)).toBeLessThan(105);
  expect(await log.lastLines(40)).toEqual(Array.from({ length: 40 }, (_, index) => String(460 + index)));
});

test('drops a line that a power cut tore, and carries on', async () => {
  const folder = scratchFolder();
  open(folder).append('1');
  appendFileSync(join(folder, 'rows-000001.csv'), '2,torn\0\0');
  const log = open(folder);
  expect(await log.lastLines(5)).toEqual(['1']);
  log.append('3');
  expect(readFileSync(join(folder, 'rows-000001.csv'), 'utf8')).toBe('n\n1\n3\n');
});
