import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { deviceLinkSchema, LINK_LABELS } from '../../../shared/heater/link.ts';
import { heaterProfileSchema } from '../../../shared/heater/profile.ts';

const DOCS = new URL('../../../docs/links/', import.meta.url);

const examples = readdirSync(DOCS).flatMap((page) =>
  [...readFileSync(new URL(page, DOCS), 'utf8').matchAll(/```json\n(.*?)```/gs)].map(([, text]) => [
    page,
    JSON.parse(text),
  ]),
);

test.each(examples)('the example in %s is valid (%#)', (_, example) => {
  expect(('kind' in example ? deviceLinkSchema : heaterProfileSchema).safeParse(example).error).toBeUndefined();
});

test('every kind of link has an example', () => {
  expect(examples.map(([, { kind }]) => kind)).toEqual(expect.arrayContaining(Object.keys(LINK_LABELS)));
});
