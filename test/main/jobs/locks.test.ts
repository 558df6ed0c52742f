import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { lockHeater, lockJob } from '../../../main/jobs/locks.ts';
import { scratchFolder } from '../../support/paths.ts';

function leftBehind(change, ageS = 0) {
  const folder = scratchFolder();
  const path = join(folder, 'job.lock');
  const lock = lockJob(folder);
  const holder = JSON.parse(readFileSync(path, 'utf8'));
  lock.release();
  writeFileSync(path, change ? JSON.stringify({ ...holder, ...change }) : '');
  utimesSync(path, Date.now() / 1000 - ageS, Date.now() / 1000 - ageS);
  return folder;
}

it('gives a heater to one holder at a time', () => {
  const key = scratchFolder();
  const lock = lockHeater(key, 'Garage');
  expect(() => lockHeater(key, 'Garage')).toThrow(`"Garage" is in use by another TankFit (process ${process.pid})`);
  lockHeater(`${key} other`, 'Attic').release();
  lock.release();
  lockHeater(key, 'Garage').release();
});

it.each([
  ['whose process id now belongs to another program', { started: 'an earlier boot' }, 0],
  ['that another computer has stopped renewing', { host: 'elsewhere' }, 600],
  ['that a power cut left empty', null, 600],
])('takes over a lock %s', (_, change, ageS) => {
  const folder = leftBehind(change, ageS);
  const lock = lockJob(folder);
  expect(() => lockJob(folder)).toThrow(/in use/);
  lock.release();
});

it('respects a lock that another computer keeps renewing', () => {
  expect(() => lockJob(leftBehind({ host: 'elsewhere' }))).toThrow(/a TankFit on elsewhere/);
});
