import { mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { messageOf, UserError } from '../../shared/errors.ts';
import type { HeaterInfo, Reading } from '../../shared/heater/heater.ts';
import type { Recording } from '../../shared/job/job.ts';
import {
  formatSampleRow,
  isGapRow,
  type SampleRow,
  type SampleTable,
  sampleColumns,
} from '../../shared/job/samples.ts';
import { roundToDecimals } from '../../shared/numerics/basics.ts';
import type { TestState } from '../../shared/procedure/guided/state.ts';
import type { Rig } from '../../shared/procedure/plans.ts';
import { followIdleW, isSplitInferred, loggedPowers, sampleRow } from '../../shared/procedure/sample-row.ts';
import { MOST_ROWS_A_CALL, type UnsavedSamples } from '../../shared/procedure/test-runner.ts';
import { type GuardConfig, STALE_S } from '../../shared/safety/config.ts';
import type { GuardState } from '../../shared/safety/guard.ts';
import { heatingW } from '../../shared/safety/switches.ts';
import { isThermostatOpen } from '../../shared/safety/verdicts.ts';
import { SAMPLES_FILE, SampleWriter } from '../jobs/samples-file.ts';

/** A marker row follows the last sample this closely, which is how long that sample's power holds. */
const MARKER_AFTER_S = 0.001;
/** Where the clock is behind the log, the gap's true length is unknown and is recorded as this. */
const UNKNOWN_GAP_S = 1;
/** The fit is told that the power is assumed once this much heating has gone unmeasured. */
const MOST_UNMEASURED_S = 60;

/** Appends every sample to the job as it arrives. Rows that the disk refuses wait in memory, in order. */
export class Recorder {
  /** Why the last row is not on disk. */
  problem: string | null = null;

  private readonly rows: SampleRow[];
  private readonly writer: SampleWriter;
  private written: number;
  private copyPath: string | null = null;
  private offsetS = 0;
  private idleW = 0;
  private unmeasuredS = 0;

  constructor(
    folder: string,
    private readonly stored: SampleTable,
    private about: Recording | null,
    private readonly heater: HeaterInfo,
  ) {
    this.rows = stored.rows;
    this.written = stored.rows.length;
    this.writer = new SampleWriter(folder, sampleColumns(heater), heater.simulated);
  }

  get columns(): string[] {
    return this.stored.columns.length > 0 ? this.stored.columns : sampleColumns(this.heater);
  }

  get recording(): Recording | null {
    return this.about;
  }

  get rowCount(): number {
    return this.rows.length;
  }

  get unsaved(): UnsavedSamples | null {
    const { rows, written, copyPath } = this;
    if (written === rows.length) return null;
    const durationS = Number(rows[rows.length - 1][0]) - Number(rows[Math.max(0, written - 1)][0]);
    return { rows: rows.length - written, durationS, copyPath };
  }

  table(fromRow = 0, mostRows: number = MOST_ROWS_A_CALL): SampleTable {
    const firstRow = Math.max(0, Math.min(Math.floor(fromRow) || 0, this.rows.length));
    return { columns: this.columns, firstRow, rows: this.rows.slice(firstRow, firstRow + mostRows) };
  }

  get fitsHeater(): boolean {
    return this.columns.join() === sampleColumns(this.heater).join();
  }

  /** Readies the log for this heater's samples. What an earlier run left is set apart by a gap. */
  begin(rig: Rig, nowMs: number): void {
    if (!this.fitsHeater) {
      throw new UserError(
        'input',
        'This job was recorded with other sensors. Start a new job, or restore its profile.',
      );
    }
    this.about ??= {
      originEpochMs: nowMs,
      powerSource: rig.heater.metering === 'none' ? 'assumed' : 'measured',
      powerSplitInferred: false,
      unpowered: [],
      tankSensors: rig.heater.tankSensors,
    };
    if (isSplitInferred(rig)) this.about = { ...this.about, powerSplitInferred: true };
    this.markGap();
  }

  /** The log's time, which never runs backwards even where the clock does. */
  timeS(nowMs: number): number {
    const clockS = (nowMs - (this.about?.originEpochMs ?? nowMs)) / 1000;
    const lastS = this.rows.at(-1)?.[0] ?? 0;
    if (clockS + this.offsetS < lastS - 3 * MARKER_AFTER_S) this.offsetS = lastS + UNKNOWN_GAP_S - clockS;
    return Math.max(lastS, roundToDecimals(clockS + this.offsetS, 3));
  }

  record(timeS: number, reading: Reading | null, config: GuardConfig, guard: GuardState, test: TestState): void {
    const lastS = this.rows.at(-1)?.[0] ?? null;
    const isSilent = guard.silentSinceS !== null && guard.timeS - guard.silentSinceS >= STALE_S;
    if (guard.afterGap || isSilent) this.markGap();
    if (reading && timeS > (this.rows.at(-1)?.[0] ?? Number.NEGATIVE_INFINITY)) {
      this.idleW = followIdleW(config, this.idleW, reading);
      this.rows.push(sampleRow(this.columns, timeS, reading, loggedPowers(config, guard, reading, test, this.idleW)));
      this.followProvenance(config, guard, timeS, timeS - (lastS ?? timeS));
    }
    this.flush();
  }

  /** One marker row is a gap with the heater still in our hands; two mean that anything may have happened in it. */
  markGap(markers: 1 | 2 = 1): void {
    const lastSample = this.rows.findLastIndex((row) => !isGapRow(row));
    while (lastSample >= 0 && this.rows.length - 1 - lastSample < markers) {
      const atS = roundToDecimals(Number(this.rows[this.rows.length - 1][0]) + MARKER_AFTER_S, 4);
      this.rows.push(this.columns.map((_, column) => (column === 0 ? atS : null)));
    }
    this.flush();
  }

  async close(): Promise<void> {
    this.flush();
    await this.writer.close();
    if (this.unsaved) this.copyPath = await this.copyElsewhere().catch(() => null);
  }

  /** The last chance for rows that the job's disk has refused: the temporary folder is often on another. */
  private async copyElsewhere(): Promise<string> {
    const path = join(await mkdtemp(join(tmpdir(), 'tankfit-unsaved-')), SAMPLES_FILE);
    await writeFile(path, [`${this.columns.join(',')}\n`, ...this.rows.map(formatSampleRow)].join(''));
    return path;
  }

  private followProvenance(config: GuardConfig, guard: GuardState, timeS: number, stepS: number): void {
    if (!this.about) return;
    if (guard.switches.some((state) => state.measuredW === null && heatingW(config, state) > 0))
      this.unmeasuredS += stepS;
    if (this.unmeasuredS > MOST_UNMEASURED_S) this.about = { ...this.about, powerSource: 'assumed' };
    const stall = guard.health.responses.find(
      (each) => each.failure?.atS === guard.timeS && isThermostatOpen(each),
    )?.failure;
    if (!stall) return;
    const span = { startS: timeS - (stall.atS - stall.fromS), endS: timeS + MARKER_AFTER_S };
    this.about = { ...this.about, unpowered: [...this.about.unpowered, span] };
  }

  /** Offers the disk every row that it has not taken yet. */
  flush(): void {
    try {
      for (; this.written < this.rows.length; this.written++) this.writer.append(this.rows[this.written]);
      this.problem = null;
    } catch (error) {
      this.problem = messageOf(error);
    }
  }
}
