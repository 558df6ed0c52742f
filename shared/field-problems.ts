import type * as z from 'zod';
import type { DisplayUnit, DisplayUnits } from './tank/display.ts';
import { textInUnits } from './tank/text-in-units.ts';
import { capitalised } from './text.ts';

/** A key ends in its stored unit. Longer endings come first. */
const QUANTITY_OF_ENDING = [
  ['WPerK', 'conductance'],
  ['LMin', 'flow'],
  ['M3', 'volume'],
  ['C', 'temperature'],
  ['K', 'difference'],
  ['L', 'litres'],
  ['W', 'watts'],
  ['V', 'volts'],
  ['M', 'length'],
] as const;

const NEEDED = 'This is needed.';
const MOST_PROBLEMS_NAMED = 3;

type Path = readonly PropertyKey[];
/** How a field that `path` names is typed, where its key does not say. */
type UnitAt = (path: string) => DisplayUnit | undefined;

function unitOfKey(key: string, units: DisplayUnits): { stem: string; unit?: DisplayUnit } {
  if (key.endsWith('Share')) {
    const show = (share: number): number => 100 * share;
    const format = (share: number | null | undefined): string => `${show(share ?? 0)} %`;
    return { stem: key, unit: { symbol: '%', show, store: (percent) => percent / 100, format } };
  }
  const found = QUANTITY_OF_ENDING.find(([ending]) => new RegExp(`[a-z]${ending}$`).test(key));
  return found ? { stem: key.slice(0, -found[0].length), unit: units[found[1]] } : { stem: key };
}

/** Rounded towards what is allowed, so that typing the limit as it is shown is accepted. */
function limitText(limit: number, round: (value: number) => number, unit?: DisplayUnit): string {
  if (!unit) return String(limit);
  const shown = unit.show(limit);
  const scale = Math.abs(shown) < 1 ? 1000 : 10;
  return `${round(Number((shown * scale).toPrecision(12))) / scale} ${unit.symbol}`;
}

function sizeProblem(issue: z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall, unit?: DisplayUnit): string {
  const isLow = issue.code === 'too_small';
  const limit = Number(isLow ? issue.minimum : issue.maximum);
  const bound = isLow ? 'At least' : 'At most';
  if (issue.origin === 'string' || issue.origin === 'array') {
    return isLow && limit === 1 ? NEEDED : `${bound} ${limit} ${issue.origin === 'string' ? 'characters' : 'entries'}.`;
  }
  const openBound = isLow ? 'More than' : 'Less than';
  return `${issue.inclusive ? bound : openBound} ${limitText(limit, isLow ? Math.ceil : Math.floor, unit)}.`;
}

const FORMAT_PROBLEMS: Record<string, string> = {
  date: 'Enter a date, with a year of four digits.',
  time: 'Enter a time of day.',
  datetime: 'Enter a date and a time.',
  url: 'Enter a whole address.',
};

function sentenceFor(issue: z.core.$ZodIssue, units: DisplayUnits, unit?: DisplayUnit): string {
  if (issue.message !== '') return `${capitalised(textInUnits(issue.message, units)).replace(/\.$/, '')}.`;
  switch (issue.code) {
    case 'too_small':
    case 'too_big':
      return sizeProblem(issue, unit);
    case 'invalid_type':
      if (issue.expected === 'int') return 'Enter a whole number.';
      return issue.expected === 'number' ? 'Enter a number.' : NEEDED;
    case 'not_multiple_of':
      return `Enter a multiple of ${issue.divisor}.`;
    case 'invalid_value':
      return 'Choose one from the list.';
    case 'invalid_format':
      return FORMAT_PROBLEMS[issue.format] ?? 'This is not written as it has to be.';
    default:
      return 'This cannot be used here.';
  }
}

function problemsOf(schema: z.ZodType, value: unknown, units: DisplayUnits, unitAt?: UnitAt): [Path, string][] {
  // Only a schema's own wording is kept: zod's is left empty.
  const issues = schema.safeParse(value, { error: () => '' }).error?.issues ?? [];
  return issues.map((issue) => {
    const key = issue.path.findLast((part) => typeof part === 'string') ?? '';
    return [issue.path, sentenceFor(issue, units, unitAt?.(issue.path.join('.')) ?? unitOfKey(key, units).unit)];
  });
}

/** What to show under each field of a form, by its dotted path: a sentence in the user's units. Empty if all is well. */
export function fieldProblems(
  schema: z.ZodType,
  value: unknown,
  units: DisplayUnits,
  unitAt?: UnitAt,
): Record<string, string> {
  const problems = problemsOf(schema, value, units, unitAt);
  // Of a field's problems the last is kept: a rule that weighs other fields comes after its plain limits, and is stricter.
  return Object.fromEntries(problems.map(([path, sentence]) => [path.join('.'), sentence]));
}

/** Such as "Periods, row 2, price". */
function fieldName(path: Path, units: DisplayUnits): string {
  const inWords = (part: PropertyKey): string =>
    typeof part === 'number'
      ? `row ${part + 1}`
      : unitOfKey(String(part), units).stem.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  const rowAt = path.findLastIndex((part) => typeof part === 'number');
  return capitalised((rowAt > 0 ? path.slice(rowAt - 1) : path.slice(-1)).map(inWords).join(', '));
}

/** The same where there is no field to stand under: a line for each problem, which names its field. */
export function describeProblems(schema: z.ZodType, value: unknown, units: DisplayUnits): string {
  return problemsOf(schema, value, units)
    .slice(0, MOST_PROBLEMS_NAMED)
    .map(([path, sentence]) => (path.length > 0 ? `${fieldName(path, units)}: ${sentence}` : sentence))
    .join('\n');
}
