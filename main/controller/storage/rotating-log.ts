import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError } from '../../system/files.ts';
import { appendLine } from '../../system/line-file.ts';

export interface RotatingLogOptions {
  folder: string;
  /** `samples.csv` gives `samples-000001.csv` and so on. */
  name: string;
  /** The first line of every file. */
  header: string;
  bytesPerFile: number;
  filesKept: number;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Lines in numbered files, the oldest dropped. Numbers, not dates, so that a wrong clock can delete nothing. */
export class RotatingLog {
  private readonly numbers: number[];

  /** Never throws: a faulty disk is reported by the first append, and does not stop a start. */
  constructor(private readonly options: RotatingLogOptions) {
    const names = namesIn(options.folder);
    this.numbers = names
      .map((name) => Number(/-(\d+)\./.exec(name)?.[1]))
      .filter((number, index) => names[index] === this.nameOf(number))
      .sort((first, second) => first - second);
  }

  append(line: string): void {
    const { folder, header, bytesPerFile } = this.options;
    if (this.numbers.length === 0 || this.newestBytes() >= bytesPerFile) {
      try {
        if (!existsSync(folder)) mkdirSync(folder);
        this.startFile();
      } catch (error) {
        throw fileError('write', folder, error);
      }
    }
    appendLine(this.newestPath(), this.newestBytes() <= header.length ? `${header}\n${line}` : line);
  }

  /** Up to `count` whole lines, oldest first. */
  async lastLines(count: number): Promise<string[]> {
    let lines: string[] = [];
    for await (const earlier of this.filesNewestFirst()) {
      lines = earlier.concat(lines);
      if (lines.length >= count) break;
    }
    return lines.slice(-count);
  }

  /** Each file's whole lines, oldest first within it. */
  async *filesNewestFirst(): AsyncGenerator<string[]> {
    for (const number of this.numbers.toReversed()) {
      const text = await readFile(this.pathOf(number), 'utf8').catch(() => '');
      yield text.split('\n').slice(1, -1);
    }
  }

  private startFile(): void {
    this.numbers.push((this.numbers.at(-1) ?? 0) + 1);
    const dropped = this.numbers.splice(0, Math.max(0, this.numbers.length - this.options.filesKept));
    for (const number of dropped) rmSync(this.pathOf(number), { force: true });
  }

  private nameOf(number: number): string {
    return this.options.name.replace('.', `-${String(number).padStart(6, '0')}.`);
  }

  private pathOf(number: number): string {
    return join(this.options.folder, this.nameOf(number));
  }

  private newestPath(): string {
    return this.pathOf(this.numbers.at(-1) ?? 0);
  }

  private newestBytes(): number {
    return statSync(this.newestPath(), { throwIfNoEntry: false })?.size ?? 0;
  }
}
