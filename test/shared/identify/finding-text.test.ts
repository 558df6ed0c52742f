import { expect, it } from 'vitest';
import { findingText } from '../../../shared/identify/findings/finding-text.ts';
import { inBothUnits } from '../../../shared/identify/findings/wording.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';

it.each([
  ['temperature', -10, '-10 °C', '14 °F'],
  ['difference', 10, '10 K', '18 °F'],
  ['volume', 1.893, '1893 L', '500 gal'],
  ['conductance', 2, '2 W/K', '4 Btu/h·°F'],
])("gives a %s in the user's units alone, without flags", (quantity, value, metric, us) => {
  const text = `It is ${inBothUnits(quantity, value, 0)} (twice). Set it (--map "a=b (c)").`;
  expect(findingText(text, DISPLAY_UNITS.metric)).toBe(`It is ${metric} (twice). Set it.`);
  expect(findingText(text, DISPLAY_UNITS.us)).toBe(`It is ${us} (twice). Set it.`);
});

it("converts the gate's metric figures, and leaves a file's name alone", () => {
  const text = 'In 200 L.csv a loss of 100 W/K would cool 189.3 L within an hour, and U is negative (-0.5 W/K).';
  expect(findingText(text, DISPLAY_UNITS.metric)).toBe(text);
  expect(findingText(text, DISPLAY_UNITS.us)).toBe(
    'In 200 L.csv a loss of 190 Btu/h·°F would cool 50 gal within an hour, and U is negative (-0.948 Btu/h·°F).',
  );
});
