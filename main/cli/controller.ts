import type { Command } from 'commander';
import type { ControllerEvent } from '../../shared/api/controller-views.ts';
import { messageOf, UserError } from '../../shared/errors.ts';
import { DEFAULT_PORT } from '../controller/address.ts';
import type { OpenApi } from '../controller/http/open-api.ts';
import { TOKEN_VARIABLE } from '../controller/http/token.ts';
import { startService } from '../controller/service.ts';
import { printLine, printNote } from './output.ts';
import { addPriceFlags, type PriceFlags, priceTermsFrom } from './price-flags.ts';
import { parsePort, parseSpeed } from './service-flags.ts';
import { untilStopped } from './signals.ts';

interface ControllerFlags extends PriceFlags {
  heater: string;
  data: string;
  host: string;
  port: number;
  speed?: number;
  tls?: boolean;
  standby?: boolean;
  tariff?: string;
  newToken?: boolean;
  cert?: string;
  key?: string;
}

const printEvent = ({ atS, message }: ControllerEvent): void =>
  printNote(`${new Date(atS * 1000).toISOString().replace('.000', '')}  ${message}`);

async function announce({ freshToken, fingerprint, url }: OpenApi): Promise<void> {
  if (freshToken) {
    printLine(`token: ${freshToken.token}`);
    await freshToken.keep().then(
      () => printNote('Keep this token: it is shown only once. --new-token replaces it.'),
      (error: unknown) => printNote(`This token lasts only until the controller stops. ${messageOf(error)}`),
    );
  }
  if (fingerprint) printLine(`fingerprint: ${fingerprint}`);
  printLine(`listening on ${url}`);
}

async function run({ data, tariff, newToken, cert, key, ...flags }: ControllerFlags): Promise<void> {
  if (!cert !== !key) throw new UserError('input', 'A certificate of your own needs both --cert and --key.');
  const stopped = untilStopped();
  const givenToken = process.env[TOKEN_VARIABLE]?.trim();
  const service = await startService({
    ...flags,
    dataFolder: data,
    tariffPath: tariff,
    priceTerms: priceTermsFrom(flags),
    ownCertificate: cert && key ? { certPath: cert, keyPath: key } : undefined,
    givenToken,
    renewToken: newToken,
    onEvent: printEvent,
  });
  try {
    const api = await Promise.race([service.api, stopped.then(() => null)]);
    if (api) await announce(api);
    await stopped;
  } finally {
    await service.stop();
  }
}

export function register(program: Command): void {
  const command = program
    .command('controller')
    .description('heat a tank when it is cheap, run tests on it, and take pushed models')
    .requiredOption('--heater <heater>', 'a heater profile, or "simulated"')
    .requiredOption('--data <folder>', 'where models, settings and logs are kept')
    .option('--port <number>', '0 takes any free port', parsePort, DEFAULT_PORT)
    .option('--host <address>', 'beyond loopback only TLS is spoken', '127.0.0.1')
    .option('--tariff <file>', "a tariff or a seller's prices, in place of the stored ones; read again when it changes")
    .option('--tls', 'speak TLS on loopback too')
    .option('--cert <file>', 'speak TLS with a certificate of your own (PEM, with its chain)')
    .option('--key <file>', "that certificate's private key (PEM)")
    .option('--standby', 'leave a new heater alone until a test has finished or a model is pushed')
    .option('--new-token', 'replace the token that the controller made')
    .option('--speed <times>', 'run a simulated heater this many times faster', parseSpeed)
    .addHelpText(
      'after',
      `
It heats as soon as it starts. The tank must be full, with its own thermostats and cut-out in series.
The token is read from ${TOKEN_VARIABLE}. Without that, one is made at the first start and shown once.

Example:
  tankfit controller --heater simulated --data controller-data`,
    );
  addPriceFlags(command).action(run);
}
