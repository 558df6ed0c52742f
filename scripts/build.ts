import { buildAll, buildCommandLine, buildLibrary } from './build/targets.ts';

// `package` is what the npm package holds: the command line and the library.
const [part] = process.argv.slice(2);
await Promise.all([part === 'package' ? buildCommandLine() : buildAll(), buildLibrary()]);
