import { appendFile, mkdir, readdir, readFile, rm, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError } from '../../system/files.ts';

export interface RotatingLogOptions {
  folder: string;
  /** `samples.csv` gives `samples-000001.csv` and so on. */
  name: string;
  /** The first line of every file. */
  header: string;
  bytesPerFile: number;
  filesKept: number;
}

/** Lines in numbered files, the oldest dropped. Numbers, not dates, so that a wrong clock can delete nothing. */
export class RotatingLog {
  private numbers: number[] = [];
  /** The newest file's size; undefined until it has been checked for a torn last line. */
  private bytes: number | undefined;

  private constructor(private readonly options: RotatingLogOptions) {}

  static async open(options: RotatingLogOptions): Promise<RotatingLog> {
    const log = new RotatingLog(options);
    try {
      await mkdir(options.folder, { recursive: true });
      const names = await readdir(options.folder);
      log.numbers = names
        .map((name) => Number(/-(\d+)\./.exec(name)?.[1]))
        .filter((number, index) => names[index] === log.nameOf(number))
        .sort((first, second) => first - second);
    } catch (error) {
      throw fileError('write', options.folder, error);
    }
    return log;
  }

  /** Await each call before the next. */
  async append(line: string): Promise<void> {
    try {
      this.bytes ??= await this.dropTornLine();
      if (this.numbers.length === 0 || this.bytes >= this.options.bytesPerFile) await this.startFile();
      const text = `${this.bytes === 0 ? `${this.options.header}\n` : ''}${line}\n`;
      await appendFile(this.newestPath(), text);
      this.bytes += Buffer.byteLength(text);
    } catch (error) {
      this.bytes = undefined;
      throw fileError('write', this.options.folder, error);
    }
  }

  /** Up to `count` whole lines, oldest first. */
  async lastLines(count: number): Promise<string[]> {
    let lines: string[] = [];
    for (const number of this.numbers.toReversed()) {
      if (lines.length >= count) break;
      const text = await readFile(this.pathOf(number), 'utf8').catch(() => '');
      lines = text.split('\n').slice(1, -1).concat(lines);
    }
    return lines.slice(-count);
  }

  private async dropTornLine(): Promise<number> {
    const content = await readFile(this.newestPath()).catch(() => Buffer.alloc(0));
    const wholeBytes = content.lastIndexOf('\n') + 1;
    if (wholeBytes < content.length) await truncate(this.newestPath(), wholeBytes);
    return wholeBytes;
  }

  private async startFile(): Promise<void> {
    this.numbers.push((this.numbers.at(-1) ?? 0) + 1);
    this.bytes = 0;
    const dropped = this.numbers.splice(0, Math.max(0, this.numbers.length - this.options.filesKept));
    for (const number of dropped) await rm(this.pathOf(number), { force: true });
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
}
