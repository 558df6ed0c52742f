import { type Command, Option } from 'commander';
import {
  PRICE_SOURCE_LABELS,
  type PriceFeedView,
  type PriceSource,
  type PriceSourceKind,
  priceSourceSchema,
} from '../../shared/api/price-feed.ts';
import { localMidnightS, timeZoneSchema } from '../../shared/control/local-time.ts';
import { describeCharges, describeSeries } from '../../shared/control/tariff/describe-series.ts';
import type { PriceReading } from '../../shared/control/tariff/read-tariff.ts';
import { UserError } from '../../shared/errors.ts';
import { parseWith } from '../../shared/parse.ts';
import type { ControllerClient } from '../controller/client/client.ts';
import { clientFor, fingerprintOption, MQTT_PASSWORD_VARIABLE } from './controller-flags.ts';
import { printJson, printLine } from './output.ts';
import { addPriceFlags, chargesFrom, loadPrices, type PriceFlags, priceOptionsFrom } from './price-flags.ts';

const TOKEN_VARIABLE = 'TANKFIT_PRICE_TOKEN';
const NEED_A_TOKEN: PriceSourceKind[] = ['entsoe', 'tibber', 'home-assistant'];
const READ_AS_FILES: PriceSourceKind[] = ['home-assistant', 'mqtt', 'file'];

interface SourceFlags {
  url?: string;
  tariffCode?: string;
  entity?: string[];
  topic?: string;
  username?: string;
  caFile?: string;
  path?: string;
}

interface PricesFlags extends PriceFlags, SourceFlags {
  to?: string;
  fingerprint?: string;
  source?: PriceSourceKind | 'none';
  fetch?: boolean;
  timeZone?: string;
  json?: boolean;
}

function sourceFrom(kind: PriceSourceKind, flags: PricesFlags): PriceSource {
  const { url, tariffCode, entity: entities, topic, username, caFile, path } = flags;
  const token = NEED_A_TOKEN.includes(kind) ? process.env[TOKEN_VARIABLE] : undefined;
  if (NEED_A_TOKEN.includes(kind) && !token)
    throw new UserError(
      'input',
      `${PRICE_SOURCE_LABELS[kind]} needs a token. Set the environment variable ${TOKEN_VARIABLE}.`,
    );
  const password = (username && process.env[MQTT_PASSWORD_VARIABLE]) || undefined;
  const reading = priceOptionsFrom(flags);
  const given = {
    kind,
    url,
    tariffCode,
    entities,
    topic,
    username,
    password,
    caFile,
    path,
    token,
    ...(READ_AS_FILES.includes(kind) ? { reading } : reading),
  };
  const named = Object.entries(given).filter(([, value]) => value !== undefined);
  return parseWith(priceSourceSchema, Object.fromEntries(named), `--source ${kind} (see --help for its flags)`);
}

function printReading({ tariff, timeZone: fileZone }: PriceReading, timeZone: string | undefined): void {
  const zone = timeZone ?? fileZone ?? 'UTC';
  if (tariff.kind === 'series') printLine(`${describeSeries(tariff, zone)} Dates are in ${zone}.`);
  else
    printLine(
      `A time-of-use tariff: ${tariff.basePricePerKWh} ${tariff.currency} per kWh outside its ${tariff.periods.length} period(s).`,
    );
}

function printFeed({ source, charges, currency, pricesUntilS }: PriceFeedView, timeZone: string): void {
  printLine(`Source: ${source?.name ?? 'none'}`);
  if (charges) printLine(`Charges: ${describeCharges(charges)}`);
  const until =
    pricesUntilS &&
    new Date(1000 * pricesUntilS).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short', timeZone });
  printLine(
    until ? `Prices in ${currency} are known until ${until} (${timeZone}).` : 'No price series covers the present.',
  );
}

async function act(client: ControllerClient, file: string | undefined, flags: PricesFlags): Promise<void> {
  const source = flags.source === 'none' ? null : flags.source && sourceFrom(flags.source, flags);
  const charges = chargesFrom(flags);
  const { timeZone, nowS } = await client.call('status', {});
  let view: PriceFeedView;
  if (file !== undefined) {
    const zone = flags.timeZone ?? timeZone;
    const reading = await loadPrices(file, flags, { timeZone: zone, zeroS: localMidnightS(nowS, zone) });
    const held = (await client.call('priceFeed', {})).currency;
    const currency = reading.namesCurrency || !held ? reading.tariff.currency : held;
    const tariff = { ...reading.tariff, currency };
    view = await client.call('addPrices', { body: { tariff } });
    if (!flags.json) printReading({ ...reading, tariff }, timeZone);
  } else if (source !== undefined || charges) {
    view = await client.call('changePriceFeed', { body: { source, charges } });
  } else {
    view = await client.call(flags.fetch ? 'fetchPrices' : 'priceFeed', {});
  }
  if (flags.json) printJson(view);
  else printFeed(view, timeZone);
  if (view.problem && (source || flags.fetch))
    throw new UserError('unreachable', `${view.problem} The source is set, and the controller keeps asking.`);
  if (view.problem && !flags.json) printLine(view.problem);
}

async function run(file: string | undefined, flags: PricesFlags): Promise<void> {
  const timeZone = parseWith(timeZoneSchema.optional(), flags.timeZone, '--time-zone');
  const { url, tariffCode, entity, topic, username, caFile, path } = flags;
  if (!flags.source && [url, tariffCode, entity, topic, username, caFile, path].some(Boolean))
    throw new UserError('input', 'Those flags describe a source. Name its kind with --source.');
  if (file !== undefined && (flags.source || flags.fetch))
    throw new UserError('input', 'Give a file or a source, not both.');
  if (flags.to !== undefined) return act(clientFor(flags.to, flags.fingerprint), file, flags);
  if (file === undefined) throw new UserError('input', 'Name a file of prices, or a controller with --to.');
  const zone = timeZone ?? 'UTC';
  const reading = await loadPrices(file, flags, { timeZone: zone, zeroS: localMidnightS(Date.now() / 1000, zone) });
  if (flags.json) printJson(reading.tariff);
  else printReading(reading, timeZone);
}

export function register(program: Command): void {
  const command = program
    .command('prices')
    .description("check a file of prices, send it to a controller, or set where a controller's prices come from")
    .argument('[file]', "a tariff, or a seller's prices as CSV, JSON or XML")
    .option('--to <url>', "a controller's address; alone, it shows the controller's prices")
    .addOption(fingerprintOption())
    .addOption(
      new Option('--source <kind>', 'where new prices come from (see below)').choices([
        ...Object.keys(PRICE_SOURCE_LABELS),
        'none',
      ]),
    )
    .option('--url <url>', "Home Assistant's or the broker's address, or one in place of the seller's")
    .option('--tariff-code <code>', "Octopus Energy's, such as E-1R-AGILE-24-10-01-C")
    .option('--entity <id>', 'a price entity in Home Assistant (repeatable)', (id, earlier: string[] = []) => [
      ...earlier,
      id,
    ])
    .option('--topic <topic>', 'the MQTT topic that carries the prices')
    .option('--username <name>', "the broker's user")
    .option('--ca-file <path>', "on the controller: the authority of the broker's certificate")
    .option('--path <path>', 'on the controller: the file to watch')
    .option('--fetch', 'ask the source now')
    .option('--time-zone <zone>', "of times that name none; the controller's, or UTC, unless given")
    .option('--json', "print the tariff, or the controller's answer, as JSON");
  addPriceFlags(command)
    .addHelpText(
      'after',
      `
Sources, and what each needs:
  entsoe               --price-area, a token        octopus         --tariff-code
  nord-pool            --price-area, --currency     tibber          a token
  energi-data-service  --price-area, --currency     home-assistant  --url, --entity, a token
  awattar              --price-area AT or DE        mqtt            --url, --topic
  file                 --path
A source's token is read from ${TOKEN_VARIABLE}, a broker's password from ${MQTT_PASSWORD_VARIABLE}, and the
controller's token from TANKFIT_TOKEN. --fee, --network-charge and --vat replace all three of the stored charges.

Examples:
  tankfit prices tomorrow.csv --to http://127.0.0.1:8471
  tankfit prices --to http://127.0.0.1:8471 --source nord-pool --price-area SE3 --currency SEK --vat 25`,
    )
    .action(run);
}
