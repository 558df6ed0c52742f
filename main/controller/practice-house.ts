import { join } from 'node:path';
import * as z from 'zod';
import { DRAW_STEP_S, defaultDraws } from '../../shared/control/draws/draw-profile.ts';
import { localTime } from '../../shared/control/local-time.ts';
import type { Heater } from '../../shared/heater/heater.ts';
import type { OpenHeaterOptions } from '../heaters/open-heater.ts';
import { isPracticeHeater } from '../heaters/practice-heater.ts';
import { SteppedClock } from '../system/clock.ts';
import { StoredFile } from '../system/stored-file.ts';

const HOUSEHOLD_GALLONS = 54;
const SAVE_EVERY_MS = 300_000;

const savedSchema = z.object({ atMs: z.number(), layersC: z.array(z.number()).min(1) });

/**
 * The world around a controller's practice tank: a household that uses hot water, and a tank that is still there
 * after a restart. The simulation stands still while the controller is down.
 */
export class PracticeHouse {
  /** The household's time zone while it may open taps; null during a test. */
  timeZone: string | null = null;

  private readonly file: StoredFile<typeof savedSchema>;
  private readonly draws = defaultDraws(HOUSEHOLD_GALLONS);
  private savedAtMs = Number.NEGATIVE_INFINITY;
  private saving: Promise<void> | null = null;

  constructor(dataFolder: string) {
    this.file = new StoredFile(join(dataFolder, 'practice-tank.json'), savedSchema);
  }

  async heaterOptions(speed: number): Promise<OpenHeaterOptions> {
    const saved = await this.file.read(() => undefined);
    // A fast tank is ahead of real time, and ran on for a while after it was last saved.
    const startMs = saved && saved.atMs > Date.now() ? saved.atMs + 2 * SAVE_EVERY_MS : Date.now();
    return {
      clock: new SteppedClock(speed, startMs),
      practice: { drawLMin: (epochMs) => this.drawLMin(epochMs), ...(saved && { startC: saved.layersC }) },
    };
  }

  saveIfDue(heater: Heater, nowMs: number): void {
    if (!this.saving && nowMs - this.savedAtMs >= SAVE_EVERY_MS) void this.save(heater, nowMs);
  }

  /** Never rejects: the controller reports a full disk itself. */
  async save(heater: Heater, nowMs: number): Promise<void> {
    if (!isPracticeHeater(heater)) return;
    if (this.saving) await this.saving;
    this.savedAtMs = nowMs;
    this.saving = this.file.write({ atMs: nowMs, layersC: [...heater.tankNow().plant.layersC] }).catch(() => undefined);
    await this.saving;
    this.saving = null;
  }

  private drawLMin(epochMs: number): number {
    if (this.timeZone === null) return 0;
    return this.draws[Math.floor(localTime(epochMs / 1000, this.timeZone).secondOfDay / DRAW_STEP_S)];
  }
}
