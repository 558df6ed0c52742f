import { describe, expect, it } from 'vitest';
import { NOTICE_ENTRIES } from '../../../shared/notices/catalogue.ts';
import { describeNotice, notice, noticeSchema } from '../../../shared/notices/notice.ts';
import { TOPICS } from '../../../shared/notices/topics.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';

const { metric, us } = DISPLAY_UNITS;

describe('the catalogue', () => {
  it('has each code in one area only', () => {
    const codes = TOPICS.map(({ id }) => id);
    expect(codes.filter((code, index) => codes.indexOf(code) !== index)).toEqual([]);
  });

  it.each(Object.keys(NOTICE_ENTRIES))('words %s even without its values', (code) => {
    const { title, message, nextStep } = describeNotice({ code, severity: 'info' }, metric);
    expect(title).toMatch(/[^.]$/);
    expect(nextStep).toMatch(/\.$/);
    expect(message).toMatch(/\w/);
    expect(message).not.toMatch(/undefined|NaN/);
  });
});

describe('a notice', () => {
  const hot = notice('over-temperature', { channel: 'upper', values: { temperatureC: 55 } });

  it("survives JSON, and is worded in the reader's units", () => {
    const stored = noticeSchema.parse(JSON.parse(JSON.stringify(hot)));
    expect(stored).toEqual({ code: 'over-temperature', severity: 'alarm', channel: 'upper', values: hot.values });
    expect(describeNotice(stored, us).message).toBe('The upper sensor read 131.0 °F, so the heat was stopped.');
    expect(describeNotice(stored, metric).message).toContain('55.0 °C');
  });

  it('from a newer version keeps the words that came with it', () => {
    const words = { title: 'New', message: 'Something new.', nextStep: 'Look.' };
    expect(describeNotice({ code: 'constructor', severity: 'warning', ...words }, metric)).toEqual(words);
    expect(describeNotice({ ...hot, values: { temperatureC: 'hot' }, ...words }, metric).message).toBe(words.message);
  });
});
