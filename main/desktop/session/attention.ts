import { Notification, powerSaveBlocker } from 'electron';
import type { Job } from '../../../shared/job/job.ts';
import { everyAlarm, type TestStatus } from '../../../shared/procedure/test-runner.ts';
import { describeAlarm, describeInstruction, type Wording } from '../../../shared/procedure/wording.ts';
import { DISPLAY_UNITS, type DisplayUnits } from '../../../shared/tank/display.ts';
import { mainWindow } from '../window.ts';

/** A new alarm, or else a new step. */
function news(before: TestStatus, now: TestStatus, units: DisplayUnits): Wording | undefined {
  const alarm = everyAlarm(now).find(({ code }) => !everyAlarm(before).some((known) => known.code === code));
  if (alarm) return describeAlarm(alarm, units);
  const moved =
    now.phase !== before.phase ||
    now.state !== before.state ||
    (now.instruction.code === 'switch' && before.instruction.code !== 'switch');
  return moved && before.state === 'running' ? describeInstruction(now.instruction, units) : undefined;
}

/** What a test asks of the computer and its user: to stay awake, and to come and look. */
export class Attention {
  private last: TestStatus | undefined;
  private blockerId: number | undefined;

  constructor(private readonly runsHere: boolean) {}

  follow(status: TestStatus, job: Job): void {
    if (this.runsHere && (status.heaterLeftOff || status.state === 'running')) {
      this.blockerId ??= powerSaveBlocker.start('prevent-app-suspension');
    } else this.release();
    const wording = this.last && news(this.last, status, DISPLAY_UNITS[job.units]);
    this.last = status;
    if (wording) this.notify(job, wording);
  }

  release(): void {
    if (this.blockerId !== undefined) powerSaveBlocker.stop(this.blockerId);
    this.blockerId = undefined;
  }

  private notify({ name }: Job, { title, text }: Wording): void {
    const window = mainWindow();
    if (!window || window.isFocused()) return;
    window.flashFrame(true);
    if (Notification.isSupported())
      new Notification({ title: `${name}: ${title}`, body: text }).on('click', () => window.show()).show();
  }
}
