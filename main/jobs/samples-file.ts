import { appendFileSync, closeSync, existsSync, fdatasync, fstatSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { formatSampleRow, parseSamples, type SampleRow, type SampleTable } from '../../shared/job/samples.ts';
import { SIMULATED_COLUMN } from '../../shared/log/log.ts';
import { fileError, readTextFile } from '../system/files.ts';
import { openLineFile } from '../system/line-file.ts';

export const SAMPLES_FILE = 'samples.csv';

/** The controller's log of a live-in test is kept apart from the guided tests', whose clock may be another. */
export const liveInFolder = (jobFolder: string): string => join(jobFolder, 'live-in');

const FLUSH_AT_MOST_EVERY_MS = 900;
const LONGEST_HEADER_BYTES = 4096;
const LARGEST_SAMPLES_BYTES = 128 * 2 ** 20;

export async function readSamples(folder: string): Promise<SampleTable> {
  const path = join(folder, SAMPLES_FILE);
  return parseSamples(existsSync(path) ? await readTextFile(path, LARGEST_SAMPLES_BYTES) : '', path);
}

/**
 * Appends to `samples.csv`. A row is with the system when `append` returns, so killing the program cannot lose it,
 * and is flushed to the disk in the background, so that sampling never waits for one.
 */
export class SampleWriter {
  private readonly path: string;
  private descriptor: number | undefined;
  private isMarked = false;
  private flushing: Promise<void> | undefined;
  private flushedAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    folder: string,
    private readonly columns: string[],
    private readonly simulated = false,
  ) {
    this.path = join(folder, SAMPLES_FILE);
  }

  /** Throws a `UserError` where the row could not be written. It may be offered again. */
  append(row: SampleRow): void {
    try {
      const descriptor = this.descriptor ?? this.open();
      appendFileSync(descriptor, formatSampleRow(this.isMarked ? [...row, 1] : row));
      this.flushSoon(descriptor);
    } catch (error) {
      // Opening it again drops whatever part of the row was written. A network disk may refuse the close too.
      this.close().catch(() => undefined);
      throw fileError('write', this.path, error);
    }
  }

  async close(): Promise<void> {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    this.descriptor = undefined;
    await this.flushing;
    await flush(descriptor);
    closeSync(descriptor);
  }

  private flushSoon(descriptor: number): void {
    if (this.flushing || performance.now() - this.flushedAtMs < FLUSH_AT_MOST_EVERY_MS) return;
    this.flushedAtMs = performance.now();
    this.flushing = flush(descriptor).then(() => {
      this.flushing = undefined;
    });
  }

  private open(): number {
    this.descriptor = openLineFile(this.path);
    // The mark is in the file itself, so that a copy keeps it. A file begun without it goes on without it.
    const names = this.simulated ? [...this.columns, SIMULATED_COLUMN] : this.columns;
    if (fstatSync(this.descriptor).size === 0) appendFileSync(this.descriptor, `${names.join(',')}\n`);
    const head = Buffer.alloc(LONGEST_HEADER_BYTES);
    readSync(this.descriptor, head, 0, head.length, 0);
    this.isMarked = head.includes(SIMULATED_COLUMN);
    return this.descriptor;
  }
}

/** Some network disks cannot flush, and the rows are written either way. */
const flush = (descriptor: number): Promise<void> => promisify(fdatasync)(descriptor).catch(() => undefined);
