import { basename, resolve } from 'node:path';
import type { Command } from 'commander';
import { toFailure, UserError } from '../../shared/errors.ts';
import type { JobConnection } from '../../shared/job/job.ts';
import { checklistFor } from '../../shared/procedure/checklist.ts';
import type { Rig } from '../../shared/procedure/plans.ts';
import type { TestStatus } from '../../shared/procedure/test-runner.ts';
import type { ChecklistId, TestPlan } from '../../shared/procedure/vocabulary.ts';
import type { UnitSystem } from '../../shared/tank/units.ts';
import type { OpenedHeater } from '../heaters/open-heater.ts';
import { createJob, isJobFolder, updateJob } from '../jobs/job-store.ts';
import { lockOpenedHeater } from '../station/lock-opened-heater.ts';
import { Station, type StationOptions } from '../station/station.ts';
import { printJson, printNote } from './output.ts';
import { parseSpeed } from './service-flags.ts';
import { ENDING_SIGNALS } from './signals.ts';
import { unitsFrom, unitsOption } from './units-flag.ts';

export interface HeaterFlags {
  yes?: boolean;
  attended?: boolean;
  speed?: number;
  units?: UnitSystem;
  json?: boolean;
}

export function addHeaterFlags(command: Command, otherHeaters = ''): Command {
  return command
    .argument('<heater>', `a heater profile, or the word "simulated" for the practice tank${otherHeaters}`)
    .option('--yes', 'confirm that the tank is full, and the rest of the checklist (shown if you leave this out)')
    .option('--attended', 'confirm that you stay with the heater: needed where its link has no timer or no switch')
    .option('--speed <times>', 'run this many times faster than real time (simulated heaters only)', parseSpeed)
    .addOption(unitsOption('messages'))
    .option('--json', 'print the result as JSON');
}

export function confirmedItems(purpose: TestPlan | 'wiring-check', rig: Rig, flags: HeaterFlags): ChecklistId[] {
  const items = checklistFor(purpose, rig, unitsFrom(flags));
  const open = items.filter(({ id }) => !(id === 'attended' ? flags.attended : flags.yes));
  if (open.length === 0) return items.map(({ id }) => id);
  const needed = new Set(open.map(({ id }) => (id === 'attended' ? '--attended' : '--yes')));
  const list = open.map(({ statement, why }) => `  - ${statement} ${why}`).join('\n');
  throw new UserError('input', `Nothing was switched. Add ${[...needed].join(' and ')} to confirm that:\n${list}`);
}

/** A refusal that comes before there is any result still gives `--json` its one value. */
export function explainRefusal({ json }: HeaterFlags): (error: unknown) => never {
  return (error) => {
    const { kind, message } = toFailure(error);
    if (json && kind === 'refused') printJson({ refused: message });
    throw error;
  };
}

/** Null where the heater is back at work. `retry` says how to try the hand-back again. */
export function heaterWarning({ heaterLeftOff, handBackNotice, heater }: TestStatus, retry: string): string | null {
  if (!heaterLeftOff) return handBackNotice;
  if (heater.switching === 'manual') return 'AN ELEMENT MAY STILL BE ON. Put the heater back by hand as you found it.';
  const danger =
    heater.switching === 'leased'
      ? 'THE HEATER WAS NOT HANDED BACK. Its timer ends any heat within a minute, and it then stays off: switch it on by hand'
      : 'AN ELEMENT MAY STILL BE ON, since this link has no timer: check it at the breaker';
  return `${danger}, or ${retry} once it answers.`;
}

function connectionOf({ profile }: OpenedHeater): JobConnection {
  return profile.link.kind === 'simulated'
    ? { kind: 'practice' }
    : { kind: 'profile', profile: JSON.parse(JSON.stringify(profile)) };
}

/**
 * Runs `work` with a station in the job at `folder`, made if need be. However it ends, Ctrl+C included, the elements
 * are switched off and the heater is handed back.
 */
export async function withStation<Result>(
  opened: OpenedHeater,
  { units, ...options }: Pick<StationOptions, 'folder' | 'runTask' | 'onChange'> & Pick<HeaterFlags, 'units'>,
  work: (station: Station, interrupted: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { heater, clock, tank } = opened;
  const { folder } = options;
  const lock = lockOpenedHeater(opened);
  for (const warning of opened.warnings ?? []) printNote(`Warning: ${warning}`);
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  for (const signal of ENDING_SIGNALS) process.on(signal, interrupt);
  try {
    if (!isJobFolder(folder))
      await createJob(folder, { name: basename(resolve(folder)).slice(0, 200) || 'Job', tank, units });
    const station = await Station.open({ ...options, heater, clock });
    try {
      // The profile on the command line is the last word on the limit and the wiring.
      await updateJob(folder, () => ({ tank, connection: connectionOf(opened) }));
      return await work(station, interruption.signal);
    } finally {
      await station.close();
    }
  } finally {
    for (const signal of ENDING_SIGNALS) process.off(signal, interrupt);
    lock.release();
  }
}
