import * as z from 'zod';
import type { DisplayUnits } from '../tank/display.ts';
import { NOTICE_ENTRIES } from './catalogue.ts';
import { type NoticeEntry, SEVERITIES, type Severity } from './entry.ts';

export type NoticeCode = keyof typeof NOTICE_ENTRIES;
type ValuesOf<Code extends NoticeCode> = z.output<(typeof NOTICE_ENTRIES)[Code]['values']>;

/** `values` may be left out only where the entry needs none. */
type WithValues<Code extends NoticeCode> =
  Record<never, never> extends ValuesOf<Code> ? { values?: ValuesOf<Code> } : { values: ValuesOf<Code> };

/** Plain JSON. `channel` is the probe or element at fault, by its key in a heater profile's `channels`. */
export type Notice<Codes extends NoticeCode = NoticeCode> = {
  [Code in Codes]: { code: Code; severity: Severity; channel?: string } & WithValues<Code>;
}[Codes];

/** A notice as it is stored or sent. It takes any code, since a newer controller knows more of them. */
export const noticeSchema = z.object({
  code: z.string(),
  severity: z.enum(SEVERITIES),
  channel: z.string().optional(),
  values: z.record(z.string(), z.unknown()).optional(),
});
export type StoredNotice = z.output<typeof noticeSchema>;

/** A notice with its words, for readers that have no catalogue. */
export const describedNoticeSchema = noticeSchema.extend({
  title: z.string(),
  message: z.string(),
  nextStep: z.string(),
});
export type DescribedNotice = z.output<typeof describedNoticeSchema>;
export type NoticeWording = Pick<DescribedNotice, 'title' | 'message' | 'nextStep'>;

type Particulars<Code extends NoticeCode> = { channel?: string; severity?: Severity } & WithValues<Code>;

/** Makes a notice, with its entry's usual severity unless another is given. */
export function notice<Code extends NoticeCode>(
  code: Code,
  ...[particulars]: Record<never, never> extends ValuesOf<Code> ? [Particulars<Code>?] : [Particulars<Code>]
): Notice<Code> {
  return { code, ...particulars, severity: particulars?.severity ?? NOTICE_ENTRIES[code].severity } as Notice<Code>;
}

/** Never throws: a code or values that this version does not know keep the words that came with them. */
export function describeNotice(given: StoredNotice & Partial<NoticeWording>, units: DisplayUnits): NoticeWording {
  const { code, channel } = given;
  if (!Object.hasOwn(NOTICE_ENTRIES, code)) {
    return {
      title: given.title ?? code,
      message: given.message ?? 'This notice comes from a newer TankFit.',
      nextStep: given.nextStep ?? 'Update this TankFit to read it.',
    };
  }
  const entry: NoticeEntry = NOTICE_ENTRIES[code as NoticeCode];
  const { title, explanation, nextStep } = entry;
  const values = entry.values.safeParse(given.values ?? {});
  if (!values.success) return { title, message: given.message ?? explanation, nextStep };
  const sentence = entry.message?.(values.data, { units, channel }) ?? explanation;
  return typeof sentence === 'string' ? { title, message: sentence.trim(), nextStep } : { title, ...sentence };
}

export const withWording = (given: StoredNotice, units: DisplayUnits): DescribedNotice => ({
  ...given,
  ...describeNotice(given, units),
});

/** Title, message and next step as one paragraph, for logs and the command line. */
export function noticeText(given: StoredNotice, units: DisplayUnits): string {
  const { title, message, nextStep } = describeNotice(given, units);
  return `${title}. ${message} ${nextStep}`;
}

/** The same for as long as one cause stands, whatever its values do. */
export const noticeKey = ({ code, channel }: StoredNotice): string => `${code} ${channel ?? ''}`;
