import type { Finding } from '../finding.ts';

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 12;

/** Collects the findings about one file, or one group of joined files, and puts its name before each. */
export class Notes {
  constructor(
    readonly file: string,
    readonly findings: Finding[],
  ) {}

  add(severity: Finding['severity'], code: string, text: string, nextStep: string, line?: number): Finding {
    const finding = { code, severity, message: `${this.at(line)}: ${text}`, nextStep };
    this.findings.push(finding);
    return finding;
  }

  at(line?: number): string {
    return line === undefined ? this.file : `${this.file}, line ${line}`;
  }
}

export const quoted = (text: string): string =>
  `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;

export const listed = (names: string[]): string =>
  names.slice(0, LONGEST_LIST).map(quoted).join(', ') + (names.length > LONGEST_LIST ? ' and more' : '');

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
