import { describe, expect, test } from 'vitest';
import { labelModelFile } from '../../shared/model-file/label-model.ts';
import { fitInService } from '../../shared/refit/fit-in-service.ts';
import { conditionOf, lastingChanges, meteredPowersW } from '../../shared/refit/lasting-change.ts';
import { winsTrial } from '../../shared/refit/record.ts';
import { tryModels } from '../../shared/refit/trial.ts';
import { LoggedHouse, liveIn } from '../support/live-in.ts';
import { NIGHT_TARIFF } from '../support/tariff-cases.ts';
import { randomHouse } from '../support/truth/random-house.ts';

describe("refits in the tests' own house", { timeout: 300_000 }, () => {
  const spec = randomHouse(2);
  const logged = (house, model = null) => new LoggedHouse(house, { model, tariff: NIGHT_TARIFF }, 60).run(12);
  const first = logged(spec);
  const { model: commissioned } = liveIn(first, { hours: 44 });

  test("the live-in test's model predicts the next day better than the label's, and not the reverse", () => {
    const [label, day] = [labelModelFile(first.setup.tank), first.log(24)];
    expect(winsTrial(tryModels(commissioned, label, day), label)).toBe(true);
    expect(winsTrial(tryModels(label, commissioned, day), commissioned)).toBe(false);
  });

  test('a doubled loss and a weaker element are found, and the refit wins its trial', () => {
    const trueElementW = { ...spec.trueElementW, lower: 0.75 * spec.trueElementW.lower };
    const run = logged({ ...spec, trueElementW, tank: { ...spec.tank, UA: 2 * spec.tank.UA } }, commissioned);
    const logs = run.log(72);
    expect(run.decision.notices.map(({ code }) => code)).toContain('drift');
    const { model } = fitInService(logs, run.setup, run.nowS, commissioned);
    const changes = lastingChanges(conditionOf(commissioned), { ...conditionOf(model), powerW: meteredPowersW(logs) });
    expect(changes.map(({ code, channel }) => [code, channel])).toEqual([
      ['loss-risen', undefined],
      ['power-fallen', 'lowerElement'],
    ]);
    expect(winsTrial(tryModels(model, commissioned, run.log(24)), commissioned)).toBe(true);
  });
});
