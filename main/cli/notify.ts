import { type Command, Option } from 'commander';
import {
  DESTINATION_LABELS,
  type OutboxChange,
  type OutboxView,
  outboxChangeSchema,
  type TestOutcome,
} from '../../shared/api/outbox.ts';
import { UserError } from '../../shared/errors.ts';
import { parseWith } from '../../shared/parse.ts';
import { clientFor, fingerprintOption, MQTT_PASSWORD_VARIABLE } from './controller-flags.ts';
import { printJson, printLine, printTable } from './output.ts';

const TOKEN_VARIABLE = 'TANKFIT_WEBHOOK_TOKEN';

interface NotifyFlags {
  to: string;
  fingerprint?: string;
  webhook?: string;
  ntfy?: string;
  heartbeat?: string;
  every?: string;
  mqtt?: string;
  username?: string;
  topic?: string;
  caFile?: string;
  homeAssistant?: string | true;
  test?: boolean;
  json?: boolean;
}

function changeFrom(flags: NotifyFlags): OutboxChange {
  const { ntfy, every, username, topic, caFile, homeAssistant } = flags;
  if (!flags.mqtt && (username ?? topic ?? caFile))
    throw new UserError('input', '--username, --topic and --ca-file go with --mqtt.');
  if (!flags.heartbeat && every) throw new UserError('input', '--every goes with --heartbeat.');
  const part = (url: string | undefined, more: object): unknown =>
    url === 'none' ? null : url === undefined ? undefined : { url, ...more };
  const password = (username && process.env[MQTT_PASSWORD_VARIABLE]) || undefined;
  const parts = Object.entries({
    webhook: part(ntfy ?? flags.webhook, {
      format: ntfy ? 'ntfy' : 'json',
      token: process.env[TOKEN_VARIABLE] || undefined,
    }),
    heartbeat: part(flags.heartbeat, { everyS: every && Number(every) }),
    mqtt: part(flags.mqtt, { username, password, topic, caFile }),
    homeAssistant:
      homeAssistant === 'none'
        ? null
        : homeAssistant && (homeAssistant === true ? {} : { discoveryPrefix: homeAssistant }),
  });
  return parseWith(
    outboxChangeSchema,
    Object.fromEntries(parts.filter(([, value]) => value !== undefined)),
    'The flags',
  );
}

function printOutbox({ webhook, heartbeat, mqtt, homeAssistant }: OutboxView): void {
  const stateOf = (part: { problem: string | null; waiting?: number } | null): string =>
    `${part?.waiting ? `${part.waiting} waiting. ` : ''}${part?.problem ?? ''}`;
  printTable([
    ['Webhook', webhook ? `${webhook.address} (${webhook.format})` : 'none', stateOf(webhook)],
    ['Heartbeat', heartbeat ? `${heartbeat.address}, every ${heartbeat.everyS} s` : 'none', stateOf(heartbeat)],
    ['MQTT', mqtt ? `${mqtt.address}, under ${mqtt.topic}` : 'none', stateOf(mqtt)],
    ['Home Assistant', homeAssistant ? `discovery under ${homeAssistant.discoveryPrefix}` : 'none', ''],
  ]);
}

async function run(flags: NotifyFlags): Promise<void> {
  const change = changeFrom(flags);
  const client = clientFor(flags.to, flags.fingerprint);
  const view = await (Object.keys(change).length > 0
    ? client.call('changeOutbox', { body: change })
    : client.call('outbox', {}));
  const tests: TestOutcome[] = flags.test ? await client.call('testOutbox', {}) : [];
  if (flags.json) printJson({ ...view, tests });
  else printOutbox(view);
  for (const { destination, problem } of tests)
    if (!problem && !flags.json) printLine(`${DESTINATION_LABELS[destination]}: the test was accepted.`);
  const problems = new Set([...tests.map(({ problem }) => problem), change.mqtt && view.mqtt?.problem].filter(Boolean));
  if (problems.size > 0) throw new UserError('unreachable', `${[...problems].join(' ')} The settings are kept.`);
}

export function register(program: Command): void {
  program
    .command('notify')
    .description("set where a controller's warnings and alarms go, and add it to Home Assistant")
    .requiredOption('--to <url>', "a controller's address; alone, it shows the settings")
    .addOption(fingerprintOption())
    .option('--webhook <url>', 'post each notice there as JSON')
    .addOption(new Option('--ntfy <url>', "the same in ntfy's form, to a topic's address").conflicts('webhook'))
    .option('--heartbeat <url>', "call a monitor's address for as long as the controller runs")
    .option('--every <seconds>', 'between heartbeats; 300 unless given')
    .option('--mqtt <url>', 'publish notices, availability and a heartbeat on this broker')
    .option('--username <name>', "the broker's user")
    .option('--topic <topic>', 'what the topics start with; tankfit/ and an id unless given')
    .option('--ca-file <path>', "on the controller: the authority of the broker's certificate")
    .option('--home-assistant [prefix]', 'announce the heater through that broker, by MQTT discovery')
    .option('--test', 'send a test to each, and say whether it was accepted')
    .option('--json', 'print one JSON value')
    .addHelpText(
      'after',
      `
"none" in place of an address or the prefix removes that part. A webhook's bearer token is read from
${TOKEN_VARIABLE}, the broker's password from ${MQTT_PASSWORD_VARIABLE}, and the controller's token from TANKFIT_TOKEN.

Example:
  tankfit notify --to http://127.0.0.1:8471 --mqtt mqtt://127.0.0.1:1883 --home-assistant --test`,
    )
    .action(run);
}
