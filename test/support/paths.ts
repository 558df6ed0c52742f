import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PUBLIC_DATA = fileURLToPath(new URL('../../../shared/data', import.meta.url));

export const fixture = (path) => fileURLToPath(new URL(`../fixtures/${path}`, import.meta.url));

/** Third-party files lie beside the project, not in it. */
export const publicData = (path) => join(PUBLIC_DATA, path);

/** For `skipIf`. Where the data is required, as in `.ci/run`, the tests run and fail without it. */
export const lacksPublicData = !existsSync(PUBLIC_DATA) && !process.env.TANKFIT_REQUIRE_PUBLIC_DATA;

const scratchRoot = process.env.TANKFIT_TEST_SCRATCH ?? tmpdir();

/** A new empty folder. */
export const scratchFolder = () => mkdtempSync(join(scratchRoot, 'tankfit-'));

/** Writes a file in a new folder, and gives its path. */
export function scratchFile(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

/** Gathers a run's scratch folders under one, and returns the function that removes it. */
export function gatherScratchFolders() {
  const root = scratchFolder();
  process.env.TANKFIT_TEST_SCRATCH = root;
  return () => rmSync(root, { recursive: true, force: true });
}
