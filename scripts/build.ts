import { buildAll, buildCommandLine } from './build/targets.ts';

await (process.argv[2] === 'cli' ? buildCommandLine() : buildAll());
