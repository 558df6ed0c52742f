import type { LINK_CALLS } from '../../../shared/api/desktop/links.ts';
import { UserError } from '../../../shared/errors.ts';
import { DeviceWatcher } from '../../heaters/device-watcher.ts';
import { loadHeaterProfile } from '../../heaters/profile-file.ts';
import { chooseFiles, saveAs } from '../dialogs.ts';
import { secretsFromKeyring } from '../keyring.ts';
import type { Handlers } from './handler.ts';

const FILE_KIND = 'Heater profile';

const watcher = new DeviceWatcher({ secrets: secretsFromKeyring });

export const linkHandlers: Handlers<typeof LINK_CALLS> = {
  lookAtDevices: ({ devices }) => watcher.look(devices),
  async loadHeaterProfile() {
    const [path] = await chooseFiles('Load a heater profile', [{ name: FILE_KIND, extensions: ['json'] }]);
    if (path === undefined) return null;
    const profile = await loadHeaterProfile(path);
    if (profile.link.kind !== 'simulated') return profile;
    throw new UserError('input', `${path} describes the practice tank. Choose "Practice tank" above to use it.`);
  },
  saveHeaterProfile: ({ profile, name }) =>
    saveAs(`${name} heater.json`, FILE_KIND, () => `${JSON.stringify(profile, null, 2)}\n`),
};
