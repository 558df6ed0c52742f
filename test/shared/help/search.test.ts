import { describe, expect, it } from 'vitest';
import { helpPages } from '../../../scripts/build/help.ts';
import { helpSearch } from '../../../shared/help/search.ts';
import { sliceLog } from '../../../shared/log/log.ts';
import { describeNotice, notice } from '../../../shared/notices/notice.ts';
import { TOPICS } from '../../../shared/notices/topics.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';
import { fitLogs, simulatedLogs, tankLog } from '../../support/tank-log.ts';

const search = helpSearch(await helpPages());
const anchorsFor = (query) => search(query).map(({ section }) => section.anchor);

describe("Help's search", () => {
  it('finds every entry of the catalogue by its title, with its next step', () => {
    const missed = TOPICS.filter(({ id, title, nextStep }) => {
      const hit = search(title)
        .slice(0, 3)
        .find(({ section }) => section.anchor === id);
      return !hit?.section.text.includes(nextStep);
    });
    expect(missed.map(({ id }) => id)).toEqual([]);
  });

  it('finds a warning by a few of its words', () => {
    expect(anchorsFor('Neither element ran')[0]).toBe('finding-element-never-ran');
    expect(anchorsFor('The tank has drifted')[0]).toBe('notice-drift');
    expect(anchorsFor('while switched of')[0]).toBe('notice-power-when-off');
  });

  it('finds a whole sentence from the screen, whatever its figures and names', async () => {
    const alarm = notice('over-temperature', { channel: 'upper', values: { temperatureC: 66 } });
    expect(anchorsFor(describeNotice(alarm, DISPLAY_UNITS.us).message)[0]).toBe('notice-over-temperature');
    const logs = [
      ...(await simulatedLogs('logs/stratified_lower_rest.csv')),
      tankLog([{ minutes: 300 }], { startC: 50 }),
      sliceLog(tankLog(), 0, 180),
    ];
    const findings = logs.flatMap((log) => fitLogs(log, 'ols', { volumeFromLabel: true }).findings);
    expect(new Set(findings.map(({ code }) => code)).size).toBeGreaterThan(4);
    const missed = findings.filter(({ code, message }) => !anchorsFor(message).slice(0, 2).includes(`finding-${code}`));
    expect(missed.map(({ message }) => message)).toEqual([]);
  });

  it("finds the manual's sections too, and nothing for nonsense", () => {
    expect(search('Add an exporter')[0]).toMatchObject({ page: { path: 'architecture.md' } });
    expect([search('zxqv plorp'), search('(['), search('')]).toEqual([[], [], []]);
  });
});
