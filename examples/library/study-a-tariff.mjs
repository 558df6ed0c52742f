// node examples/library/study-a-tariff.mjs
import { labelModel, study } from 'tankfit';

const { runs, baselines } = study({
  model: labelModel({ volumeL: 200, elementW: 3000 }),
  tariff: {
    kind: 'time-of-use',
    basePricePerKWh: 0.32,
    periods: [{ start: '00:00', end: '07:00', pricePerKWh: 0.12 }],
  },
  people: 3,
  days: 9,
});
for (const { controller, savingPercent, coldPercent } of [...runs, ...baselines]) {
  console.log(`${controller}: saves ${savingPercent?.toFixed(0)}%, with ${coldPercent.toFixed(1)}% cold water`);
}
