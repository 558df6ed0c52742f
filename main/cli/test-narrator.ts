import { NODE_ROLES } from '../../shared/log/log.ts';
import { everyAlarm, type TestStatus } from '../../shared/procedure/test-runner.ts';
import { describeAlarm, describeInstruction } from '../../shared/procedure/wording.ts';
import { type DisplayUnits, formatDuration } from '../../shared/tank/display.ts';
import { printNote } from './output.ts';

const HEATING_LINE_EVERY_S = 600;
const RESTING_LINE_EVERY_S = 7200;

/** Tells a test's story on standard error: each instruction, alarm and note once, and now and then a reading. */
export class TestNarrator {
  private last: TestStatus | null = null;
  private lastReadingAtS = 0;

  constructor(
    private readonly units: DisplayUnits,
    private readonly offersChoices: boolean,
  ) {}

  tell(status: TestStatus): void {
    const { last, units } = this;
    this.last = status;
    for (const note of status.notes.slice(last?.notes.length ?? status.notes.length)) printNote(`Note: ${note}`);
    for (const alarm of everyAlarm(status)) {
      if (last && everyAlarm(last).some(({ code, sensor }) => code === alarm.code && sensor === alarm.sensor)) continue;
      const { title, text } = describeAlarm(alarm, units);
      printNote(`ALARM: ${title}. ${text}`);
    }
    if (last && status.refits.length > last.refits.length) this.tellRefit(status);
    if (!last || stageOf(last) !== stageOf(status)) this.tellInstruction(status);
    else this.tellReading(status);
  }

  private tellInstruction({ instruction, progress, choices }: TestStatus): void {
    // With nobody to answer, the command hands the heater back at once and says so.
    if (instruction.code === 'paused' && !this.offersChoices) return;
    const { title, text } = describeInstruction(instruction, this.units);
    this.lastReadingAtS = progress?.elapsedS ?? 0;
    printNote(`${title}. ${text}`);
    if (this.offersChoices && choices.length > 0) printNote(`  You may type: ${choices.join(', ')}`);
  }

  private tellReading({ progress, reading, phase, state }: TestStatus): void {
    const everyS = phase === 'rest' ? RESTING_LINE_EVERY_S : HEATING_LINE_EVERY_S;
    if (state !== 'running' || !progress || !reading || progress.elapsedS - this.lastReadingAtS < everyS) return;
    this.lastReadingAtS = progress.elapsedS;
    const temperatures = NODE_ROLES.map((role) => `${role} ${this.units.temperature.format(reading.nodesC[role])}`);
    printNote(
      `  ${formatDuration(progress.elapsedS)}: ${temperatures.join(', ')}; about ${formatDuration(progress.remainingS)} to go`,
    );
  }

  private tellRefit({ refits, accuracyInS }: TestStatus): void {
    const { restS, UA, lossHalfWidth } = refits[refits.length - 1];
    const range = UA.map((value) => this.units.conductance.format(value)).join(' to ');
    const need = accuracyInS ? `; the chosen accuracy needs about ${formatDuration(accuracyInS)} more` : '';
    printNote(
      `  After ${formatDuration(restS)} of rest the loss is ${range} (±${Math.round(100 * lossHalfWidth)}%)${need}`,
    );
  }
}

function stageOf({ instruction, phase }: TestStatus): string {
  return `${phase} ${instruction.code === 'switch' ? JSON.stringify(instruction) : instruction.code}`;
}
