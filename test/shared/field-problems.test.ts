import { expect, test } from 'vitest';
import * as z from 'zod';
import { describeProblems, fieldProblems } from '../../shared/field-problems.ts';
import { DISPLAY_UNITS } from '../../shared/tank/display.ts';
import { tankSpecSchema } from '../../shared/tank/tank-spec.ts';
import { textInUnits } from '../../shared/tank/text-in-units.ts';

const { us, metric } = DISPLAY_UNITS;

test("a limit is worded in the user's unit, and is accepted when typed as it is shown", () => {
  const problems = fieldProblems(tankSpecSchema, { volumeL: 1, limitC: 80, heightM: 9 }, us);
  expect(problems).toEqual({
    volumeL: 'At least 1.4 gal.',
    elementW: 'Enter a number.',
    limitC: 'At most 149 °F without a mixing valve.',
    heightM: 'At most 196.8 in.',
  });
  const typed = { volumeL: us.litres.store(1.4), limitC: us.temperature.store(149), heightM: us.length.store(196.8) };
  expect(fieldProblems(tankSpecSchema, { ...typed, elementW: 4500 }, us)).toEqual({});
});

test("a schema's own wording is kept, in the user's units", () => {
  const schema = z.object({ band: z.number().refine(() => false, 'the top must be 5 K above 40 °C') });
  expect(fieldProblems(schema, { band: 1 }, us)).toEqual({ band: 'The top must be 9 °F above 104 °F.' });
});

test('without a form, a problem names its field in words', () => {
  const schema = z.object({
    settings: z.object({ topCapShare: z.number().max(1) }),
    periods: z.array(z.object({ startHour: z.int(), flowLMin: z.number().positive() })),
  });
  const value = { settings: { topCapShare: 1.5 }, periods: [{ startHour: 1.5, flowLMin: 0 }] };
  expect(describeProblems(schema, value, metric).split('\n')).toEqual([
    'Top cap share: At most 100 %.',
    'Periods, row 1, start hour: Enter a whole number.',
    'Periods, row 1, flow: More than 0 L/min.',
  ]);
});

test('a metric sentence is rounded or converted, and names are left alone', () => {
  const sentence = 'Heating "Flat 2 Left" (189 L, 1.9 W/K) to 46.111111 °C.';
  expect(textInUnits(sentence, metric)).toBe('Heating "Flat 2 Left" (189 L, 1.9 W/K) to 46.1 °C.');
  expect(textInUnits(sentence, us)).toBe('Heating "Flat 2 Left" (49.9 gal, 3.6 Btu/h·°F) to 115 °F.');
});
