import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^(.*node_modules\/(?:@[^/]+\/)?[^/]+)\//;

async function noticeOf(folder: string): Promise<string> {
  const { name, version, license } = JSON.parse(await readFile(join(folder, 'package.json'), 'utf8'));
  const licenceFile = (await readdir(folder)).find((file) => /^(licen[sc]e|copying)(\.|-|$)/i.test(file));
  const text = licenceFile ? await readFile(join(folder, licenceFile), 'utf8') : '';
  return `${name} ${version} (${license})\n\n${text.trim()}\n`;
}

/** A bundle carries other people's code, so it carries their licences too. */
export async function writeNotices(outFolder: string, bundledPaths: string[]): Promise<void> {
  const folders = new Set(bundledPaths.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[1] ?? []));
  const notices = await Promise.all([...folders].sort().map(noticeOf));
  await writeFile(join(outFolder, 'THIRD-PARTY-NOTICES.txt'), notices.join(`\n${'-'.repeat(80)}\n\n`));
}
