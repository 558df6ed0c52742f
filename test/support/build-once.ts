import { execFileSync } from 'node:child_process';
import { gatherScratchFolders } from './paths.ts';

export default function buildCommandLine() {
  execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts', 'package'], { stdio: 'inherit' });
  return gatherScratchFolders();
}
