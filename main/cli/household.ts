import { type Command, Option } from 'commander';
import { renderANSI } from 'uqr';
import { CERTIFICATE_NOTE, LOOPBACK_NOTE, linkUrl } from '../../shared/household/link.ts';
import { ensureHouseholdLink } from '../controller/client/household-link.ts';
import { clientFor, fingerprintOption } from './controller-flags.ts';
import { printJson, printLine, printNote } from './output.ts';

interface HouseholdFlags {
  at: string;
  fingerprint?: string;
  new?: boolean;
  revoke?: boolean;
  json?: boolean;
}

async function run({ at, fingerprint, new: renew, revoke, json }: HouseholdFlags): Promise<void> {
  const client = clientFor(at, fingerprint);
  if (revoke) {
    await client.call('revokeHouseholdToken', {});
    if (json) printJson({ url: null, token: null });
    return printNote("The household's link no longer works.");
  }
  if (renew) await client.call('issueHouseholdToken', {});
  const link = await ensureHouseholdLink(client, false);
  const url = linkUrl(link);
  if (json) return printJson({ url, token: link.token });
  if (process.stdout.isTTY) process.stdout.write(`${renderANSI(url, { border: 2 })}\n`);
  printLine(url);
  if (link.isLoopback) printNote(LOOPBACK_NOTE);
  if (link.fingerprint) printNote(CERTIFICATE_NOTE);
}

export function register(program: Command): void {
  program
    .command('household')
    .description("show, replace or revoke the link to a controller's page for the household")
    .requiredOption('--at <url>', "the controller's address, as a phone in the house reaches it")
    .addOption(fingerprintOption())
    .option('--new', 'replace the link; the old one stops working')
    .addOption(new Option('--revoke', 'end the link, and make no other').conflicts('new'))
    .option('--json', 'print the link as JSON')
    .addHelpText('after', '\nThe first run makes the link.\n\nExample:\n  tankfit household --at http://127.0.0.1:8471')
    .action(run);
}
