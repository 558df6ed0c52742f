import { execFileSync } from 'node:child_process';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const IMPORTED = /(?<=from |import\()(['"])([^'"]+)\1/g;
const COMPILER = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
const FLAGS = '--ignoreConfig --declaration --emitDeclarationOnly --noCheck --allowImportingTsExtensions --strict';

/** Writes the declarations that `entry` reaches, and no others. They must not lean on a package, since none is installed. */
export async function writeDeclarations(entry: string, outFolder: string): Promise<void> {
  const scratch = await mkdtemp(join(tmpdir(), 'tankfit-types-'));
  try {
    const flags = [...FLAGS.split(' '), '--target', 'es2023', '--module', 'preserve', '--rootDir', '.'];
    execFileSync(process.execPath, [COMPILER, ...flags, '--outDir', scratch, entry], { stdio: 'inherit' });
    const reached = new Set([join(entry)]);
    for (const source of reached) {
      const name = source.replace(/\.ts$/, '.d.ts');
      const text = (await readFile(join(scratch, name), 'utf8')).replace(IMPORTED, (_, quote: string, path: string) => {
        if (!path.startsWith('.')) throw new Error(`The library's types reach the package ${path}, from ${source}.`);
        reached.add(join(dirname(source), path));
        return `${quote}${path.replace(/\.ts$/, '.js')}${quote}`;
      });
      await mkdir(dirname(join(outFolder, name)), { recursive: true });
      await writeFile(join(outFolder, name), text);
    }
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
