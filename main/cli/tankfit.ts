import { Command, CommanderError } from 'commander';
import { type Failure, toFailure } from '../../shared/errors.ts';
import { APP_VERSION } from '../../shared/version.ts';
import { COMMANDS } from './commands.ts';
import { EXIT_CODES, printNote } from './output.ts';

const program = new Command('tankfit')
  .description('Commissions electric water heaters: tests a tank, fits its thermal models and installs them.')
  .version(APP_VERSION)
  .showHelpAfterError('Add --help to see the options and an example.')
  .exitOverride();

// Only the named command is loaded, so that `fit` does not wait for an MQTT client.
const named = process.argv[2] ?? '';
const loaders = Object.hasOwn(COMMANDS, named) ? [COMMANDS[named]] : Object.values(COMMANDS);

// A reader such as `head` may close the pipe early, which must not end a test before its hand-back.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  for (const load of loaders) (await load()).register(program);
  await program.parseAsync(process.argv);
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_CODES.input;
  } else {
    const { kind, message }: Failure = toFailure(error);
    printNote(kind === 'internal' ? `tankfit: unexpected fault: ${message}` : `tankfit: ${message}`);
    process.exitCode = EXIT_CODES[kind];
  }
}
