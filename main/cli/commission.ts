import { type Command, Option } from 'commander';
import { CancelledError, toFailure, UserError } from '../../shared/errors.ts';
import type { HeaterProfile } from '../../shared/heater/profile.ts';
import { recommendedModel } from '../../shared/identify/findings/verdict.ts';
import { roomObstacle } from '../../shared/procedure/guided/quiet-phases.ts';
import { handBackFault, handBackFaultText, isRelayStuck } from '../../shared/procedure/hand-back.ts';
import { PLAN_FACTS, planObstacle } from '../../shared/procedure/plans.ts';
import { everyAlarm, type StartOptions, type TestStatus } from '../../shared/procedure/test-runner.ts';
import {
  ACCURACIES,
  type Accuracy,
  DEFAULT_PLAN,
  type PlanName,
  TEST_PLANS,
  type TestPlan,
} from '../../shared/procedure/vocabulary.ts';
import { describeAlarm } from '../../shared/procedure/wording.ts';
import { formatDuration } from '../../shared/tank/display.ts';
import { textInUnits } from '../../shared/tank/text-in-units.ts';
import { type OpenedHeater, type OpenHeaterOptions, openHeater } from '../heaters/open-heater.ts';
import { loadHeaterProfile } from '../heaters/profile-file.ts';
import { fitJob } from '../jobs/fit-job.ts';
import { isJobFolder, readJob } from '../jobs/job-store.ts';
import { keepAwake } from '../station/keep-awake.ts';
import { practiceAsLeft } from '../station/practice-as-left.ts';
import { rescueHeater } from '../station/rescue-heater.ts';
import type { Station } from '../station/station.ts';
import { SteppedClock } from '../system/clock.ts';
import { runTaskInWorker } from '../workers/run-in-worker.ts';
import { runTaskInline } from '../workers/tasks.ts';
import { fingerprintOption } from './controller-flags.ts';
import { printFitReport } from './fit-report.ts';
import { isOfLink, TestFollower } from './follow-test.ts';
import { isControllerAddress, type LiveInFlags, runLiveIn } from './live-in.ts';
import { EXIT_CODES, printJson, printLine, printNote } from './output.ts';
import { TestNarrator } from './test-narrator.ts';
import { unitsFrom } from './units-flag.ts';
import { addHeaterFlags, confirmedItems, explainRefusal, heaterWarning, withStation } from './with-station.ts';

interface CommissionFlags extends LiveInFlags {
  plan?: TestPlan;
  accuracy: Accuracy;
  skipFlush?: boolean;
  handBack?: boolean;
}

/** Without `--plan`, a test that was cut off keeps its own. */
async function planFor({ job: folder, plan, handBack }: CommissionFlags): Promise<TestPlan> {
  const test = isJobFolder(folder) && !handBack ? (await readJob(folder)).test : null;
  return plan ?? (test?.outcome === 'unfinished' ? test.plan : DEFAULT_PLAN);
}

async function begin(station: Station, options: StartOptions, flags: CommissionFlags): Promise<void> {
  const status = await station.status();
  const { state, plan, reading } = status;
  if (state === 'paused' && plan === options.plan) {
    printNote(`Resuming the ${plan} test that was interrupted. The gap is marked in the log.`);
    await station.command('resume');
    return;
  }
  const obstacle = flags.skipFlush && reading && roomObstacle(status, reading.nodesC);
  if (obstacle) {
    const offer =
      'Leave out --skip-flush and run a hot tap when asked, or use --plan live-in on a controller, which needs no flush.';
    throw new UserError('refused', `${textInUnits(obstacle, unitsFrom(flags))} Nothing was switched. ${offer}`);
  }
  if (state === 'paused') await station.command('stop');
  await station.start(options);
}

async function runTest(opened: OpenedHeater, plan: PlanName, flags: CommissionFlags): Promise<TestStatus> {
  const { heater, clock, tank } = opened;
  const obstacle = planObstacle(plan, { tank, heater: heater.info });
  if (obstacle) throw new UserError('refused', `The ${plan} plan cannot run here. ${obstacle}`);
  const confirmed = confirmedItems(plan, { tank, heater: heater.info }, flags);
  const { job: folder, accuracy, units, attended = false, skipFlush = false } = flags;
  const narrator = new TestNarrator(unitsFrom(flags), attended);
  const follower = new TestFollower(clock, { attended, skipFlush });
  let hasBegun = false;
  const onChange = (status: TestStatus): void => {
    if (!hasBegun) return;
    narrator.tell(status);
    follower.onChange(status);
  };
  // Nobody watches the intervals narrow on a fast simulator, and there they change nothing.
  const runTask = accuracy === 'planned' && clock.speed > 1 ? undefined : runTaskInWorker;
  const [station, interrupted] = await withStation(
    opened,
    { folder, units, runTask, onChange },
    async (station, signal) => {
      printNote(
        `${PLAN_FACTS[plan].title} test of ${heater.info.name}${heater.info.simulated ? '. This heater is simulated' : ''}.`,
      );
      await begin(station, { plan, accuracy, confirmed }, flags);
      hasBegun = true;
      const allowSleep = heater.info.simulated
        ? null
        : keepAwake(() => printNote('Keep this computer awake: TankFit cannot.'));
      await follower.follow(station, signal).finally(allowSleep);
      return [station, signal.aborted] as const;
    },
  );
  const status = await station.status();
  if (!interrupted) return status;
  printNote(`${whereThingsStand(status)} ${unsavedWarning(status, folder) ?? 'Every sample is saved.'}`);
  throw new CancelledError();
}

function whereThingsStand(status: TestStatus): string {
  const { state } = status;
  const heater = heaterWarning(status, 'run this command with --hand-back') ?? 'The heater is as it was found.';
  return state === 'paused' ? `${heater} Run the same command again to resume the test.` : heater;
}

function unsavedWarning({ unsaved }: TestStatus, folder: string): string | null {
  if (!unsaved) return null;
  const { rows, durationS, copyPath } = unsaved;
  const remedy = copyPath
    ? `The whole log is in ${copyPath}: make room, copy it into ${folder}, and fit the job.`
    : 'They are lost. Make room, and run the test again.';
  return `THE LAST ${rows} SAMPLES (${formatDuration(durationS)}) ARE NOT IN THE JOB, since its disk refused them. ${remedy}`;
}

function failureOf(status: TestStatus, flags: CommissionFlags): UserError {
  const units = unitsFrom(flags);
  const alarms = everyAlarm(status);
  // The link's alarms promise to keep trying, which a command that is ending cannot.
  const causes = alarms.map((alarm) => {
    const { title, text } = describeAlarm(alarm, units);
    return isOfLink(alarm) ? `${title}.` : `${title}. ${text}`;
  });
  const details = new Set(alarms.filter(isOfLink).flatMap(({ detail }) => detail ?? []));
  const unreachable = alarms.some(isOfLink);
  const lead = status.state === 'finished' ? [] : ['The test did not finish.'];
  return new UserError(
    unreachable ? 'unreachable' : 'refused',
    [...lead, ...causes, ...details, whereThingsStand(status), unsavedWarning(status, flags.job)]
      .filter(Boolean)
      .join(' '),
  );
}

async function report(status: TestStatus, flags: CommissionFlags): Promise<void> {
  const { state, plan, steps, notes, heaterLeftOff, handBackNotice, heater, rows, unsaved } = status;
  const about = {
    job: flags.job,
    simulated: heater.simulated,
    test: { state, plan, steps, alarms: everyAlarm(status), notes, heaterLeftOff, handBackNotice, rows, unsaved },
  };
  // A fit of the part that reached the disk would pass for a fit of the test.
  if (state !== 'finished' || unsaved) {
    if (flags.json) printJson({ oneNode: null, threeNode: null, findings: [], modelPath: null, ...about });
    throw failureOf(status, flags);
  }
  const { result, modelPath } = await fitJob(flags.job, { runTask: runTaskInline });
  const isUsable = recommendedModel(result) !== null;
  if (flags.json) printJson({ ...result, modelPath, ...about });
  else {
    printFitReport(result, unitsFrom(flags));
    printLine(`\nSaved ${modelPath}${isUsable ? '' : ', marked as not deployable'}.`);
  }
  if (heaterLeftOff) throw failureOf(status, flags);
  if (status.handBackNotice) printNote(status.handBackNotice);
  if (!isUsable) process.exitCode = EXIT_CODES.refused;
}

async function handBack(opened: OpenedHeater, flags: CommissionFlags): Promise<void> {
  await readJob(flags.job);
  const station = await withStation(opened, { folder: flags.job }, async (station) => {
    if ((await station.status()).choices.includes('hand-back')) await station.command('hand-back');
    return station;
  });
  const status = await station.status();
  if (flags.json) printJson({ job: flags.job, heaterLeftOff: status.heaterLeftOff });
  if (status.heaterLeftOff) throw failureOf(status, flags);
  printNote(whereThingsStand(status));
}

/** A job that cannot be opened must not keep its heater off. */
async function handBackDespite(error: unknown, opened: OpenedHeater, flags: CommissionFlags): Promise<void> {
  const { kind, message } = toFailure(error);
  const rescue = kind === 'input' ? await rescueHeater(flags.job, opened) : null;
  if (!rescue) throw error;
  const fault = handBackFault(rescue.outcome);
  if (flags.json) printJson({ job: flags.job, heaterLeftOff: false });
  printNote(`The job cannot be opened. ${message}`);
  if (fault && isRelayStuck(rescue.outcome)) throw new UserError('refused', handBackFaultText(fault));
  const guessed =
    "How the heater was found is lost, so it was switched on, under its own thermostats. Check the device's own timers and schedules: those that the test changed could not be put back.";
  printNote(fault ? handBackFaultText(fault) : rescue.isAsFound ? 'The heater is as it was found.' : guessed);
}

/** A practice tank died with the program that ran it, so a job's next run builds it again as it was left. */
async function openOptions(
  { link }: HeaterProfile,
  { job: folder, speed }: CommissionFlags,
): Promise<OpenHeaterOptions> {
  if (link.kind !== 'simulated' || !isJobFolder(folder)) return { speed };
  const { nowMs, startC } = await practiceAsLeft(folder, await readJob(folder));
  return { clock: new SteppedClock(speed, nowMs), practice: startC === undefined ? {} : { startC } };
}

async function run(source: string, flags: CommissionFlags): Promise<void> {
  const plan = isControllerAddress(source) ? (flags.plan ?? 'live-in') : await planFor(flags);
  if (isControllerAddress(source) && (plan !== 'live-in' || flags.handBack)) {
    throw new UserError(
      'input',
      "On a controller this command runs the live-in plan only. Start a guided test there from the app's Test screen.",
    );
  }
  if (plan === 'live-in') return runLiveIn(source, flags);
  const profile = await loadHeaterProfile(source);
  // The practice tank's imaginary wiring carries whatever the plan needs.
  const tank = source === 'simulated' ? { ...profile.tank, simultaneous: plan === 'published' } : profile.tank;
  const opened = await openHeater({ ...profile, tank }, await openOptions(profile, flags));
  const work = flags.handBack
    ? handBack(opened, flags).catch((error: unknown) => handBackDespite(error, opened, flags))
    : runTest(opened, plan, flags).catch(explainRefusal(flags));
  const status = await work.finally(() => opened.heater.close());
  if (status) await report(status, flags);
}

export function register(program: Command): void {
  const command = program
    .command('commission')
    .description('run a test on a heater, fit its models and save them in a job')
    .requiredOption('--job <folder>', 'the job to record in; it is made if need be, and an interrupted test resumes')
    .addOption(
      new Option('--plan <plan>', `the test plan (default: ${DEFAULT_PLAN}, or live-in on a controller)`).choices(
        TEST_PLANS,
      ),
    )
    .addOption(
      new Option('--accuracy <level>', 'end the rest early, once the loss is known this well')
        .choices(ACCURACIES)
        .default('planned'),
    )
    .option('--skip-flush', 'go on at once where the tank does not start evenly cool')
    .option('--hand-back', 'only put the heater back as this job found it, as after a crash')
    .option('--wait', 'live-in: stay until the test has ended, and then fit it')
    .option('--no-automatic', "live-in: the controller's own models wait until you accept them")
    .addOption(fingerprintOption());
  addHeaterFlags(command, "; for the live-in plan, a controller's address")
    .addHelpText(
      'after',
      '\nThe model is saved as model.json in the job. Exits with 3 where the guard stops the test or neither model is usable.' +
        '\n\nExamples:\n  tankfit commission simulated --job practice --plan overnight --yes' +
        '\n  tankfit commission http://127.0.0.1:8471 --job cellar --plan live-in --yes',
    )
    .action(run);
}
