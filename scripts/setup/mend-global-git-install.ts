import { lstatSync, mkdirSync, realpathSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';

// While `npm install -g git+…` builds a package, it links the global folder to its own temporary clone, and later
// unpacks through that link and deletes the clone. An empty folder in the link's place gets the files.
const { npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
if (prefix && name && basename(process.cwd()).startsWith('git-clone')) {
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  const isLink = lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink && realpathSync(installed) === realpathSync('.')) {
    rmSync(installed);
    mkdirSync(installed);
  }
}
