import { describe, expect, test } from 'vitest';
import { controlMemorySchema } from '../../../shared/control/memory.ts';
import { initialControl, memoryOf } from '../../../shared/control/step.ts';
import { ControlledHouse } from '../../support/control-loop.ts';
import { NIGHT_TARIFF } from '../../support/tariff-cases.ts';
import { randomHouse } from '../../support/truth/random-house.ts';

const EVERYTHING = { zones: true, loss: true };

/** From noon, with the hour at which each stage was entered. */
function follow({ house = {}, hours = 22, before = () => undefined, ...options } = {}) {
  const run = new ControlledHouse(randomHouse(2, house), { model: null, ...options }, 30).run(12);
  run.setup.liveIn = options.liveIn ?? EVERYTHING;
  const stages = [];
  const heated = {};
  run.run(hours, ({ powerW }) => {
    const { stage } = run.state.law.liveIn;
    const hour = (run.readings.timeS - run.house.spec.startS) / 3600;
    if (stages.at(-1)?.stage !== stage) stages.push({ stage, hour });
    heated[stage] ??= new Set();
    for (const element of ['lower', 'upper']) if (powerW[element] > 0) heated[stage].add(element);
    before(run, stage);
  });
  return { run, stages, names: stages.map(({ stage }) => stage), heated };
}

describe('a live-in round', () => {
  test.each([
    ['no tariff', {}],
    ['a night rate', { tariff: NIGHT_TARIFF }],
    ['a night rate and a model', { tariff: NIGHT_TARIFF, model: 'label' }],
  ])('heats each zone in turn at night and rests, with %s and no cold water', (_name, options) => {
    const { run, stages, names, heated } = follow(options);
    expect(names).toEqual(['waiting', 'upper', 'pause', 'lower', 'rest', 'waiting']);
    expect(stages[1].hour).toBeGreaterThan(options.tariff ? 23.99 : 22.5);
    expect(stages[1].hour).toBeLessThan(26);
    expect([...heated.upper]).toEqual(['upper']);
    expect([...heated.lower]).toEqual(['lower']);
    expect(stages[5].hour - stages[4].hour).toBeGreaterThan(3);
    expect(run.house.totals.tapL).toBeGreaterThan(50);
    expect(run.house.totals.coldL).toBe(0);
  });

  test('leaves out what is known already, and the upper step where there is no upper element', () => {
    expect(follow({ liveIn: { zones: false, loss: true } }).names).toEqual(['waiting', 'lower', 'rest', 'waiting']);
    expect(follow({ house: { elements: ['lower'] } }).names).toEqual(['waiting', 'lower', 'rest', 'waiting']);
    const { stages } = follow({ liveIn: { zones: true, loss: false } });
    expect(stages[5].hour - stages[4].hour).toBeLessThan(0.5);
  });

  test('gives way to a boost, and does not run while the household is away', () => {
    const boost = (run, stage) => {
      if (stage === 'pause') run.setup.override = { kind: 'boost', untilS: run.readings.timeS + 3600 };
    };
    expect(follow({ before: boost, hours: 14 }).names).toEqual(['waiting', 'upper', 'pause', 'waiting']);
    expect(follow({ override: { kind: 'away', untilS: 2e9 } }).names).toEqual(['waiting']);
  });

  test('goes on after a restart', () => {
    let restarts = 0;
    const restart = (run, stage) => {
      if (stage !== 'pause' || restarts++ > 0) return;
      run.state = initialControl(controlMemorySchema.parse(JSON.parse(JSON.stringify(memoryOf(run.state)))));
    };
    expect(follow({ before: restart }).names).toEqual(['waiting', 'upper', 'pause', 'lower', 'rest', 'waiting']);
  });
});
