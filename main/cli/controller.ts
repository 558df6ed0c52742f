import type { Command } from 'commander';
import type { ControllerEvent } from '../../shared/api/controller-views.ts';
import { DEFAULT_PORT } from '../controller/address.ts';
import { TOKEN_VARIABLE } from '../controller/http/token.ts';
import { startService } from '../controller/service.ts';
import { printLine, printNote } from './output.ts';
import { parsePort, parseSpeed } from './service-flags.ts';
import { untilStopped } from './signals.ts';

interface ControllerFlags {
  heater: string;
  data: string;
  host: string;
  port: number;
  speed?: number;
  tls?: boolean;
  standby?: boolean;
  tariff?: string;
  newToken?: boolean;
}

const printEvent = ({ atS, message }: ControllerEvent): void =>
  printNote(`${new Date(atS * 1000).toISOString().replace('.000', '')}  ${message}`);

async function run({ data, tariff, newToken, ...flags }: ControllerFlags): Promise<void> {
  const stopped = untilStopped();
  const givenToken = process.env[TOKEN_VARIABLE]?.trim();
  const service = await startService({
    ...flags,
    dataFolder: data,
    tariffPath: tariff,
    givenToken,
    renewToken: newToken,
    onEvent: printEvent,
  });
  try {
    const { freshToken, fingerprint, url } = service;
    if (freshToken) {
      printLine(`token: ${freshToken.token}`);
      await freshToken.keep();
      printNote('Keep this token: it is shown only once. --new-token replaces it.');
    }
    if (fingerprint) printLine(`fingerprint: ${fingerprint}`);
    printLine(`listening on ${url}`);
    await stopped;
  } finally {
    await service.stop();
  }
}

export function register(program: Command): void {
  program
    .command('controller')
    .description('control a heater by thermostat or MPC, run tests on it, and take pushed models')
    .requiredOption('--heater <heater>', 'a heater profile, or "simulated"')
    .requiredOption('--data <folder>', 'where models, settings and logs are kept')
    .option('--port <number>', '0 takes any free port', parsePort, DEFAULT_PORT)
    .option('--host <address>', 'beyond loopback only TLS is spoken', '127.0.0.1')
    .option('--tariff <file>', 'a tariff (JSON) or a price series (CSV), in place of the stored one')
    .option('--tls', 'speak TLS on loopback too')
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
    )
    .action(run);
}
