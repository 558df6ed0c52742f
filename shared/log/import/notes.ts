import type { IMPORT_ENTRIES } from '../../notices/entries/import.ts';
import type { PRICE_FILE_ENTRIES } from '../../notices/entries/price-files.ts';
import type { Finding } from '../finding.ts';
import { originalName } from '../portable-name.ts';

/** A probe's fault is one finding, whether the importer or the fit notices it. */
type NoteCode = keyof typeof IMPORT_ENTRIES | keyof typeof PRICE_FILE_ENTRIES | 'sensor-fault';

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 12;

/** Collects the findings about one file, or one group of joined files, and puts its name before each. */
export class Notes {
  constructor(
    private readonly files: string[],
    readonly findings: Finding[],
  ) {}

  add(severity: Finding['severity'], code: NoteCode, text: string, nextStep: string, line?: number): Finding {
    const finding = { code, severity, message: `${this.at(line, this.files.map(baseName))}: ${text}`, nextStep };
    this.keep(finding);
    return finding;
  }

  /** Nothing is said twice. */
  keep(finding: Finding): void {
    if (!this.findings.some(({ message }) => message === finding.message)) this.findings.push(finding);
  }

  /** Errors give the whole path. Findings travel on in model files and reports, so they give the name alone. */
  at(line?: number, names: string[] = this.files): string {
    return `${names.join(' + ')}${line === undefined ? '' : `, line ${line}`}`;
  }
}

export const baseName = (file: string): string => originalName(file.replace(/^.*[\\/]/, ''));
export const fileStem = (file: string): string => baseName(file).replace(/\.\w{1,4}$/, '');

/** The files' names, told apart by their order where two are alike. Unlike a folder, that holds for a job's copies too. */
export function fileLabels(files: string[]): string[] {
  const names = files.map(baseName);
  return names.map((name, index) =>
    names.indexOf(name) === names.lastIndexOf(name)
      ? name
      : `${name}#${names.slice(0, index + 1).filter((other) => other === name).length}`,
  );
}

export const quoted = (text: string): string =>
  `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;

export const listed = (names: string[]): string =>
  names.slice(0, LONGEST_LIST).map(quoted).join(', ') + (names.length > LONGEST_LIST ? ' and more' : '');

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
