import { Option } from 'commander';
import { UserError } from '../../shared/errors.ts';
import { parseControllerUrl } from '../controller/address.ts';
import { ControllerClient } from '../controller/client/client.ts';
import { TOKEN_VARIABLE } from '../controller/http/token.ts';

export const MQTT_PASSWORD_VARIABLE = 'TANKFIT_MQTT_PASSWORD';

export const fingerprintOption = (): Option =>
  new Option('--fingerprint <sha256>', 'the certificate that an https controller printed').env('TANKFIT_FINGERPRINT');

/** The token comes from the environment only: a flag would show in the list of processes. */
export function clientFor(url: string, fingerprint: string | undefined): ControllerClient {
  parseControllerUrl(url);
  const token = process.env[TOKEN_VARIABLE]?.trim();
  if (!token) {
    throw new UserError(
      'unreachable',
      `The controller needs its token. Set the environment variable ${TOKEN_VARIABLE}.`,
    );
  }
  return new ControllerClient({ url, token, fingerprint });
}
