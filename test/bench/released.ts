// The first release's fit, taken from git, beside today's. Both are bundled alike, so that their times compare.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';

export const RELEASE = '1e963b1';

/** The paths of two modules that export `identify`. */
export function bundleFits(): { released: string; today: string } {
  const folder = mkdtempSync(join(tmpdir(), 'tankfit-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const source = join(folder, RELEASE);
  mkdirSync(source);
  const archive = execFileSync('git', ['archive', RELEASE, 'shared', 'tsconfig.base.json'], { maxBuffer: 1e8 });
  execFileSync('tar', ['-x', '-C', source], { input: archive });
  const bundle = (root: string, name: string) => {
    const outfile = join(folder, `${name}.mjs`);
    const entryPoints = [join(root, 'shared/identify/identify.ts')];
    buildSync({ entryPoints, outfile, bundle: true, format: 'esm', nodePaths: [resolve('node_modules')] });
    return outfile;
  };
  return { released: bundle(source, 'released'), today: bundle(resolve('.'), 'today') };
}
