import * as z from 'zod';
import type { Finding } from '../log/finding.ts';
import type { DisplayUnits } from '../tank/display.ts';

export const SEVERITIES = ['info', 'warning', 'alarm'] as const;
export type Severity = (typeof SEVERITIES)[number];

/** What Help says of a code. None of it depends on values. */
export interface HelpText {
  /** Fixed, so that a search for the words on screen finds it. No full stop. */
  title: string;
  explanation: string;
  nextStep: string;
}

/** A finding keeps the severities of the released model file. */
export interface FindingEntry extends HelpText {
  severity: Finding['severity'];
}

export interface WordingContext {
  units: DisplayUnits;
  /** The probe or element concerned, by its key in a heater profile's `channels`. */
  channel?: string;
}

/** The sentence for one occurrence, with a next step where its values allow a more exact one. */
export type Sentence = string | { message: string; nextStep: string };

export interface NoticeEntry<Values extends z.ZodObject = z.ZodObject> extends HelpText {
  /** The usual one. A notice may carry another. */
  severity: Severity;
  values: Values;
  /** Without it, the explanation is the message. */
  message?(values: z.output<Values>, context: WordingContext): Sentence;
}

/** One entry of the catalogue. `values` is a zod shape, in stored units that the keys name. */
export function entry<Shape extends z.ZodRawShape = Record<never, never>>(
  definition: Omit<NoticeEntry<z.ZodObject<Shape>>, 'values'> & { values?: Shape },
): NoticeEntry<z.ZodObject<Shape>> {
  return { ...definition, values: z.object(definition.values) as z.ZodObject<Shape> };
}

/** Such as "the upper sensor". */
export const sensorName = (channel: string | undefined): string => `the ${channel ?? 'tank'} sensor`;

/** Such as "the upper element", from the channel of its switch or of its meter. */
export function elementName(channel: string | undefined): string {
  const element = /^(.+)(?:Element|Power)$/.exec(channel ?? '')?.[1];
  return element ? `the ${element} element` : 'the heater';
}
