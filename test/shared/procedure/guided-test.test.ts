import { describe, expect, it } from 'vitest';
import { checklistFor } from '../../../shared/procedure/checklist.ts';
import { estimatePlans } from '../../../shared/procedure/plans.ts';
import { ALARM_CODES } from '../../../shared/procedure/vocabulary.ts';
import { describeAlarm, describeInstruction } from '../../../shared/procedure/wording.ts';
import { DISPLAY_UNITS } from '../../../shared/tank/display.ts';
import { dryRun, guardConfig } from '../../support/dry-run.ts';
import { randomTank } from '../../support/truth/random-tank.ts';

const seeds = (from, count) => Array.from({ length: count }, (_, index) => from + index);
const reachedRest = ({ test }) => test.phases.at(-1).phase === 'rest';

describe('fault-free runs on random tanks, half of them with stirring and slow buoyancy', () => {
  it.each([
    ['overnight', { everyS: 0, stepW: 1 }, 5000],
    ['overnight', { everyS: 60, stepW: 100 }, 5100],
    ['quick', { everyS: 10, stepW: 50 }, 5200],
    ['published', { everyS: 0, stepW: 1 }, 5300],
    ['published-one-node', { everyS: 30, stepW: 10 }, 5400],
  ])('%s with a meter of %o reaches its rest without an alarm', (plan, meter, from) => {
    for (const seed of seeds(from, 24)) {
      const run = dryRun(randomTank(seed), plan, { meter });
      expect([seed, run.alarms, reachedRest(run)]).toEqual([seed, [], true]);
    }
  });

  it.each([
    [1000, 0.303],
    [5500, 0.114],
  ])('%d W in %d m³ with 1 °F probes stays under the limit', (elementW, volumeM3) => {
    for (const seed of seeds(5500, 4)) {
      const base = randomTank(seed);
      const [V_l, V_m, V_u] = [base.V_l, base.V_m, base.V_u].map((zone) => (zone * volumeM3) / base.volumeM3);
      const run = dryRun({ ...base, V_l, V_m, V_u, volumeM3, elementW, grade: '1 °F', startC: 24 }, 'overnight');
      expect([run.alarms, reachedRest(run)]).toEqual([[], true]);
      expect(run.hottestC).toBeLessThan(55);
    }
  });

  it.each([[['upper']], [['lower', 'upper']]])(
    '%o alone watch the lower element heat the whole tank',
    (nodeSensors) => {
      for (const seed of seeds(5600, 6)) {
        const run = dryRun(randomTank(seed), 'overnight', { nodeSensors, restS: 0 });
        const phases = run.test.phases.map(({ phase }) => phase);
        expect([seed, run.alarms, phases]).toEqual([seed, [], ['start-check', 'baseline', 'heat-lower', 'rest']]);
      }
    },
  );

  it('stops, and says why, on a tank that stays too hot to heat', () => {
    const { test } = dryRun({ ...randomTank(2), startC: 54 }, 'quick');
    expect([test.mode, test.heatingS, test.notes.at(-1).code]).toEqual(['stopped', 0, 'no-room-to-heat']);
  });

  it('heats for an hour at most in the quick plan', () => {
    const { test } = dryRun({ ...randomTank(2), elementW: 1000 }, 'quick');
    expect(test.heatingS).toBeGreaterThan(3500);
    expect(test.heatingS).toBeLessThanOrEqual(3600);
  });
});

describe('the first minutes of heating verify the order', () => {
  it.each([
    ['top and bottom probes', 'overnight', { order: [2, 1, 0] }],
    ['middle and top probes', 'overnight', { order: [0, 2, 1] }],
    ['bottom and middle probes', 'overnight', { order: [1, 0, 2] }],
    ['relays', 'overnight', { swapRelays: true }],
    ['relays', 'published-one-node', { swapRelays: true }],
  ])('swapped %s stop the %s plan', (_, plan, mistake) => {
    for (const seed of seeds(5600, 12)) {
      const { test, alarms } = dryRun(randomTank(seed), plan, mistake);
      expect([seed, test.mode]).toEqual([seed, 'stopped']);
      expect(alarms.join()).toMatch(mistake.swapRelays ? /-swapped/ : /sensors-swapped/);
    }
  });
});

describe('plans', () => {
  const available = (options) =>
    estimatePlans(guardConfig(options)).flatMap(({ plan, obstacle }) => (obstacle ? [] : [plan]));

  it('offers only what the wiring can do', () => {
    const always = ['quick', 'overnight', 'full'];
    expect(available({})).toEqual([...always, 'published-one-node']);
    expect(available({ tank: { simultaneous: true } })).toEqual([...always, 'published', 'published-one-node']);
    expect(available({ tank: { wiring: 'interlocked', simultaneous: true } })).toEqual(always);
    expect(available({ tank: { wiring: 'single-relay' } })).toEqual(always);
    expect(available({ heater: { elements: ['lower'] } })).toEqual([...always, 'published-one-node']);
    expect(available({ heater: { nodeSensors: ['lower'] } })).toEqual([]);
    expect(available({ heater: { nodeSensors: ['upper'] }, tank: { wiring: 'interlocked' } })).toEqual([]);
  });

  it('estimates the heating from the volume and the power', () => {
    const [quick, overnight] = estimatePlans(guardConfig(), 20);
    expect(quick.totalS).toBe(600 + 3600 + 1800);
    expect(overnight.heatingS).toBeCloseTo((0.8 * 189.3 * 4181.3 * 30) / 4500, -1);
  });

  it('asks for attendance only where the device has no timer', () => {
    const ids = (switching) =>
      checklistFor('quick', guardConfig({ heater: { switching } }), DISPLAY_UNITS.us).map(({ id }) => id);
    expect(ids('leased')).not.toContain('attended');
    expect(ids('unleased')).toContain('attended');
    expect(ids('leased')).toEqual(
      expect.arrayContaining(['tank-full', 'relief-valve', 'scalding', 'thermostats-in-series']),
    );
  });
});

describe('wording', () => {
  it("is in the user's units", () => {
    const flush = { code: 'flush', cause: 'stratified', flushL: 302.8, spreadK: 10 };
    expect(describeInstruction(flush, DISPLAY_UNITS.us)).toMatchObject({ title: 'Run about 80 gal from a hot tap' });
    expect(
      describeAlarm({ code: 'over-temperature', sensor: 'upper', temperatureC: 55 }, DISPLAY_UNITS.us).text,
    ).toContain('131.0 °F');
  });

  it.each(ALARM_CODES)('of %s holds no hole where a detail is missing', (code) => {
    expect(Object.values(describeAlarm({ code }, DISPLAY_UNITS.metric)).join()).not.toMatch(/undefined|NaN/);
  });
});
