import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { runCli, startCli } from '../support/cli.ts';
import { scratchFolder } from '../support/paths.ts';

const folder = scratchFolder();

beforeAll(() => {
  const npm = (args, cwd) =>
    execFileSync('npm', [...args, '--ignore-scripts', '--offline', '--loglevel=error'], { cwd, encoding: 'utf8' });
  const [{ filename }] = Object.values(JSON.parse(npm(['pack', '--json', '--pack-destination', folder], '.')));
  npm(['install', '--prefix', folder, join(folder, filename)], folder);
});

it('lets a strict TypeScript program fit a log and control a simulator of its own', () => {
  const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  copyFileSync('examples/library/control-a-simulator.ts', join(folder, 'program.mts'));
  const types = ['--typeRoots', resolve('node_modules/@types'), '--types', 'node'];
  node(
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    ...types,
    'program.mts',
  );
  const day = JSON.parse(node('program.mjs', resolve('examples/heating-and-rest.csv')));
  expect(day).toMatchObject({ warnings: [] });
  expect([day.coldestTapC > 40, day.hottestC < 55, day.peakKWh < 1]).toEqual([true, true, true]);
  expect(readFileSync(join(folder, 'node_modules/tankfit/LICENSE'), 'utf8')).toContain('MIT License');
});

it('installs without a network, Electron or a compiler, and commissions, serves and pushes', async () => {
  expect(existsSync(join(folder, 'node_modules/electron'))).toBe(false);
  expect(readFileSync(join(folder, 'node_modules/tankfit/dist/cli/THIRD-PARTY-NOTICES.txt'), 'utf8')).toContain(
    'papaparse',
  );

  const fromCli = createRequire(join(folder, 'node_modules/tankfit/dist/cli/tankfit.js'));
  expect(fromCli('serialport').SerialPort).toBeTypeOf('function');

  const installed = {
    cliPath: join(folder, 'node_modules/.bin/tankfit'),
    cwd: folder,
    env: { TANKFIT_TOKEN: 'a-token-for-this-test-only' },
  };
  expect(execFileSync(installed.cliPath, ['--help'], { encoding: 'utf8' })).toContain('commission');
  const commissioned = await runCli(['commission', 'simulated', '--job', 'job', '--plan', 'quick', '--yes'], installed);
  expect(commissioned.code, commissioned.stderr).toBe(0);
  const controller = startCli(['controller', '--heater', 'simulated', '--data', 'data', '--port', '0'], installed);
  try {
    const [, url] = await controller.waitFor(/listening on (\S+)/);
    expect(await (await fetch(url)).text()).toContain('<h1>Hot water</h1>');
    for (const name of ['page.js', 'page.css', 'icon.svg']) expect((await fetch(`${url}/${name}`)).status).toBe(200);
    expect((await runCli(['push', 'job/model.json', '--to', url], installed)).code).toBe(0);
    const pulled = (await runCli(['pull', '--from', url, '--json'], installed)).json();
    expect(pulled.threeNode.parameters).toEqual(
      JSON.parse(readFileSync(join(folder, 'job/model.json'), 'utf8')).threeNode.parameters,
    );
  } finally {
    await controller.stop();
  }
});
