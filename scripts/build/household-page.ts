import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';

/** The page that a controller serves. A household's phone may be several years old. */
export async function buildHouseholdPage(outdir: string): Promise<void> {
  await build({
    entryPoints: ['renderer/household/page.ts', 'renderer/household/page.css'],
    outdir,
    bundle: true,
    format: 'esm',
    minify: true,
    target: ['safari16', 'chrome103', 'firefox115'],
    logLevel: 'warning',
  });
  await copyFile('renderer/household/index.html', join(outdir, 'index.html'));
  await copyFile('assets/icon.svg', join(outdir, 'icon.svg'));
}
