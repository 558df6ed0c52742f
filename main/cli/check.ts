import { createHash } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { CancelledError, messageOf } from '../../shared/errors.ts';
import type { WiringCheck } from '../../shared/procedure/vocabulary.ts';
import { type DisplayUnits, formatDuration } from '../../shared/tank/display.ts';
import { type OpenedHeater, openHeater } from '../heaters/open-heater.ts';
import { recordLeaseFinding } from '../heaters/profile-file.ts';
import { heaterKey } from '../station/lock-opened-heater.ts';
import { EXIT_CODES, printJson, printLine, printNote, printTable } from './output.ts';
import { unitsFrom } from './units-flag.ts';
import {
  addHeaterFlags,
  confirmedItems,
  explainRefusal,
  type HeaterFlags,
  heaterWarning,
  withStation,
} from './with-station.ts';

interface CheckFlags extends HeaterFlags {
  job?: string;
}

/** The same folder each time for one heater, so that the next check hands back what a killed one took over. */
function scratchJobFolder(opened: OpenedHeater): string {
  const key = `${homedir()} ${heaterKey(opened) ?? process.pid}`;
  return join(tmpdir(), `tankfit-check-${createHash('sha256').update(key).digest('hex').slice(0, 24)}`);
}

function printCheck(
  { passed, durationS, items }: WiringCheck,
  name: string,
  { temperature, power }: DisplayUnits,
): void {
  printTable(
    items.map(({ outcome, subject, temperatureC, powerW, message }) => {
      const value = temperatureC !== undefined ? temperature.format(temperatureC) : power.format(powerW);
      return [outcome.toUpperCase(), subject, value, message];
    }),
  );
  printLine(`\n${name}: the wiring check ${passed ? 'passed' : 'failed'} in ${formatDuration(durationS)}.`);
  const untried = items.filter(({ outcome }) => outcome === 'skipped').map(({ subject }) => subject.toLowerCase());
  if (passed && untried.length > 0) printLine(`Not confirmed: ${untried.join(', ')}.`);
  if (passed) printLine('The order of the sensors and switches is verified in the first minutes of a test.');
}

/** False where the profile goes on claiming a lease that is not there. */
async function keepLeaseFinding(
  source: string,
  { profile }: OpenedHeater,
  { leasesHold }: WiringCheck,
): Promise<boolean> {
  if (leasesHold === undefined || leasesHold === !profile.unleased) return true;
  const change = leasesHold ? `"unleased" was removed from ${source}` : `"unleased": true was added to ${source}`;
  try {
    await recordLeaseFinding(source, leasesHold);
    printNote(`${change}.`);
    return true;
  } catch (error) {
    printNote(`Set "unleased": ${!leasesHold} in the profile by hand. ${messageOf(error)}`);
    return leasesHold;
  }
}

async function checkHeater(source: string, opened: OpenedHeater, flags: CheckFlags): Promise<void> {
  const confirmed = confirmedItems('wiring-check', { tank: opened.tank, heater: opened.heater.info }, flags);
  const folder = flags.job ?? scratchJobFolder(opened);
  const [station, check] = await withStation(opened, { folder, units: flags.units }, async (station, interrupted) => {
    interrupted.addEventListener('abort', () => void station.close());
    const result = await station.checkWiring({ confirmed });
    return [station, interrupted.aborted ? null : result] as const;
  }).catch(explainRefusal(flags));
  const status = await station.status();
  const warning = heaterWarning(status, 'run the check again');
  if (warning) printNote(warning);
  if (!flags.job && !status.heaterLeftOff) await rm(folder, { recursive: true, force: true });
  if (!check) throw new CancelledError();

  const isProfileTrue = await keepLeaseFinding(source, opened, check);
  const { id, name, simulated, switching } = opened.heater.info;
  if (flags.json) printJson({ heater: { id, name }, simulated, switching, ...check });
  else printCheck(check, name, unitsFrom(flags));
  if (status.heaterLeftOff) process.exitCode = EXIT_CODES.unreachable;
  else if (!check.passed || !isProfileTrue) process.exitCode = EXIT_CODES.refused;
}

async function run(source: string, flags: CheckFlags): Promise<void> {
  const opened = await openHeater(source, { speed: flags.speed });
  try {
    await checkHeater(source, opened, flags);
  } finally {
    await opened.heater.close();
  }
}

export function register(program: Command): void {
  addHeaterFlags(program.command('check').description("check a heater's sensors, then switch each element briefly"))
    .option('--job <folder>', 'keep the result in this job')
    .addHelpText('after', '\nExits with 3 where the check fails.\n\nExample:\n  tankfit check simulated --yes')
    .action(run);
}
