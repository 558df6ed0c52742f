import { type Command, Option } from 'commander';
import { UserError } from '../../shared/errors.ts';
import { deviceLinkSchema, type LinkOf } from '../../shared/heater/link.ts';
import { roundToDecimals } from '../../shared/numerics/basics.ts';
import { parseWith } from '../../shared/parse.ts';
import { tankSpecSchema, WIRINGS, type Wiring } from '../../shared/tank/tank-spec.ts';
import { parsePowerW, parseTemperatureC, parseVolumeM3 } from '../../shared/tank/units.ts';
import { PortTakenError } from '../heaters/simulators/listen.ts';
import { PacedClock, ServedTank, type Simulator } from '../heaters/simulators/served-tank.ts';
import { writeJsonFile } from '../system/files.ts';
import { printLine, printNote } from './output.ts';
import { parsePort, parseSpeed } from './service-flags.ts';
import { untilStopped } from './signals.ts';

const DEFAULT_PORTS = { shelly: 8080, tasmota: 1883, modbus: 5020 };
const ROOM_C = 20;
const CATCH_UP_EVERY_MS = 1000;

interface SimulateFlags {
  as: keyof typeof DEFAULT_PORTS;
  port?: number;
  broker?: string;
  speed: number;
  topic: string;
  username?: string;
  ca?: string;
  password?: boolean;
  volume: string;
  elementPower: string;
  wiring: Wiring;
  start?: string;
  saveProfile?: string;
}

function tankFrom(flags: SimulateFlags): ServedTank {
  const volumeL = roundToDecimals(parseVolumeM3(flags.volume) * 1000, 3);
  const spec = { volumeL, elementW: parsePowerW(flags.elementPower), wiring: flags.wiring, ambientC: ROOM_C };
  const startC = flags.start === undefined ? undefined : parseTemperatureC(flags.start);
  return new ServedTank(new PacedClock(flags.speed), { tank: parseWith(tankSpecSchema, spec, 'The tank'), startC });
}

function shellyPassword({ password }: SimulateFlags): string | undefined {
  const secret = process.env.TANKFIT_SHELLY_PASSWORD;
  if (password && !secret) throw new UserError('input', '--password needs TANKFIT_SHELLY_PASSWORD. Set that variable.');
  return password ? secret : undefined;
}

async function serveOn(port: number, tank: ServedTank, flags: SimulateFlags): Promise<Simulator> {
  if (flags.as === 'modbus')
    return (await import('../heaters/simulators/modbus-simulator.ts')).serveAsModbus(tank, port);
  if (flags.as === 'shelly') {
    return (await import('../heaters/simulators/shelly-simulator.ts')).serveAsShelly(tank, port, shellyPassword(flags));
  }
  const { serveAsTasmota, serveAsTasmotaWithBroker } = await import('../heaters/simulators/tasmota-simulator.ts');
  const { broker, topic, username, ca: caFile } = flags;
  const described = { kind: 'tasmota', url: broker ?? 'mqtt://127.0.0.1', topic, username, caFile };
  const link = parseWith(deviceLinkSchema, described, '--broker and --topic') as LinkOf<'tasmota'>;
  return broker === undefined ? serveAsTasmotaWithBroker(tank, port, topic) : serveAsTasmota(tank, link);
}

async function serve(tank: ServedTank, flags: SimulateFlags): Promise<Simulator> {
  if (flags.broker !== undefined && flags.as !== 'tasmota') {
    throw new UserError('input', `--broker is for --as tasmota. Leave it out with --as ${flags.as}.`);
  }
  if (flags.password && flags.as !== 'shelly') {
    throw new UserError('input', `--password is for --as shelly. Leave it out with --as ${flags.as}.`);
  }
  try {
    return await serveOn(flags.port ?? DEFAULT_PORTS[flags.as], tank, flags);
  } catch (error) {
    if (flags.port === undefined && error instanceof PortTakenError) return serveOn(0, tank, flags);
    throw error;
  }
}

async function simulate(flags: SimulateFlags): Promise<void> {
  const tank = tankFrom(flags);
  const stopped = untilStopped();
  const simulator = await serve(tank, flags);
  // Otherwise the first request after an idle night would wait for all of that night to be simulated.
  const catchUp = setInterval(() => tank.now(), CATCH_UP_EVERY_MS);
  try {
    if (flags.saveProfile !== undefined) await writeJsonFile(flags.saveProfile, simulator.profile);
    printLine(`listening on ${simulator.url}\n${JSON.stringify(simulator.profile)}`);
    printNote('This is a simulated tank, and the line above is its heater profile. Press Ctrl+C to stop.');
    await stopped;
  } finally {
    clearInterval(catchUp);
    await simulator.close();
  }
}

export function register(program: Command): void {
  program
    .command('simulate')
    .description('serve the practice tank as a device on this computer, and print its heater profile')
    .addOption(
      new Option('--as <device>', 'the device to imitate').choices(Object.keys(DEFAULT_PORTS)).makeOptionMandatory(),
    )
    .option('--port <N>', 'the port on 127.0.0.1; 0 takes a free one (default: 8080, 1883 or 5020 if free)', parsePort)
    .option('--broker <URL>', 'tasmota: join this MQTT broker in place of starting one')
    .option('--speed <N>', 'simulated seconds for each real second', parseSpeed, 1)
    .option('--topic <name>', "tasmota: the device's topic", 'tankfit-practice')
    .option('--username <name>', 'tasmota: the user at --broker, whose password is in TANKFIT_MQTT_PASSWORD')
    .option('--ca <file>', "tasmota: the authority that signed --broker's certificate")
    .option('--password', 'shelly: ask clients for the password in TANKFIT_SHELLY_PASSWORD')
    .option('--volume <V>', 'the water in the tank', '189.3L')
    .option('--element-power <P>', "each element's rating", '3000W')
    .addOption(new Option('--wiring <wiring>', 'how the elements are switched').choices(WIRINGS).default('independent'))
    .option('--start <T>', "the water's temperature at the start (default: 20C)")
    .option('--save-profile <file>', 'also write the heater profile to this file')
    .addHelpText(
      'after',
      '\nExample:\n  tankfit simulate --as shelly --speed 300 --save-profile practice.json\n' +
        '  tankfit commission practice.json --job practice --plan quick --yes     (in a second terminal)',
    )
    .action(simulate);
}
